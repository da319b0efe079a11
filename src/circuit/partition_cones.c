/* Partitioning by input cones. The apexes are the flip-flops and the gates that nothing reads, and
 * an apex's cone is all the gates that feed it within one cycle. Apexes are lined up so that those
 * near each other in the circuit are near each other in the line, and each part takes the next
 * cones until it is full. A gate in several parts' cones belongs to the first of them. */
#include "circuit/partition.h"

#include <stdlib.h>
#include <string.h>

/* The parts' capacity is found by trying: it depends on how much the cones overlap. */
#define MAX_TRIES 6
#define CLOSE_ENOUGH 1.02

struct cones {
    struct partition *partition;
    const struct circuit *circuit;
    uint32_t *apexes;
    size_t apex_count;
    uint32_t *last_part; /* by net: one more than the last part that took it or read it, or 0 */
    uint32_t *stack;
    bool *is_cut;
};

static bool is_apex(const struct circuit *circuit, uint32_t net)
{
    return net < circuit->first_gate || circuit_fanout_count(circuit, net) == 0;
}

/* A depth-first walk against the signals, through flip-flops too. An apex joins the line when all
 * that feeds it is done, so each feedback structure is one stretch of the line. */
static void line_up_from(struct cones *cones, uint32_t root, uint32_t *pins_done)
{
    const struct circuit *circuit = cones->circuit;
    size_t depth = 0;
    cones->stack[depth++] = root;
    cones->last_part[root] = 1;
    while (depth > 0) {
        uint32_t net = cones->stack[depth - 1];
        if (pins_done[net] == circuit_fanin_count(circuit, net)) {
            if (is_apex(circuit, net) || net == root)
                cones->apexes[cones->apex_count++] = net;
            depth--;
            continue;
        }
        uint32_t source = circuit->fanin[circuit->fanin_start[net] + pins_done[net]++];
        if (source >= circuit->first_register && !cones->last_part[source]) {
            cones->last_part[source] = 1;
            cones->stack[depth++] = source;
        }
    }
}

/* The second round picks up combinational loops that nothing outside them reads. */
static void line_up_apexes(struct cones *cones)
{
    const struct circuit *circuit = cones->circuit;
    for (unsigned round = 0; round < 2; round++)
        for (uint32_t net = circuit->first_register; net < circuit->net_count; net++)
            if (!cones->last_part[net] && (round == 1 || is_apex(circuit, net)))
                line_up_from(cones, net, cones->partition->owner);
}

/* Returns the weight that the cone adds to the part. */
static uint64_t take_cone(struct cones *cones, uint32_t apex, uint32_t part)
{
    const struct circuit *circuit = cones->circuit;
    struct partition *partition = cones->partition;
    if (apex >= circuit->first_gate && cones->last_part[apex])
        return 0;
    uint64_t weight = partition_weight(partition, apex);
    partition->owner[apex] = part;
    cones->is_cut[apex] |= cones->last_part[apex] && cones->last_part[apex] != part + 1;
    cones->last_part[apex] = part + 1;
    size_t depth = 0;
    for (cones->stack[depth++] = apex; depth > 0;) {
        uint32_t net = cones->stack[--depth];
        FOR_EACH_FANIN (source, circuit, net) {
            uint32_t earlier = cones->last_part[*source];
            if (*source < circuit->first_register || earlier == part + 1)
                continue;
            cones->last_part[*source] = part + 1;
            if (*source < circuit->first_gate) {
                cones->is_cut[*source] |= earlier != 0;
                continue;
            }
            if (earlier && !partition->copies_gates)
                continue;
            if (!earlier)
                partition->owner[*source] = part;
            partition->copied_gates += earlier != 0;
            weight += partition_weight(partition, *source);
            cones->stack[depth++] = *source;
        }
    }
    return weight;
}

/* The last part takes all that is left. */
static void fill_parts(struct cones *cones, uint64_t capacity, uint64_t *load)
{
    struct partition *partition = cones->partition;
    memset(cones->last_part, 0, cones->circuit->net_count * sizeof *cones->last_part);
    memset(cones->is_cut, 0, cones->circuit->first_gate * sizeof *cones->is_cut);
    memset(load, 0, partition->parts * sizeof *load);
    partition->copied_gates = 0;
    uint32_t part = 0;
    for (size_t i = 0; i < cones->apex_count; i++) {
        load[part] += take_cone(cones, cones->apexes[i], part);
        part += load[part] >= capacity && part + 1 < partition->parts;
    }
}

static void balance_parts(struct cones *cones, uint64_t *load)
{
    const struct partition *partition = cones->partition;
    uint64_t total = 0;
    for (uint32_t net = cones->circuit->first_register; net < cones->circuit->net_count; net++)
        total += partition_weight(partition, net);
    uint64_t capacity = total / partition->parts;
    uint64_t too_little = capacity;
    uint64_t too_much = total;
    uint64_t best_capacity = capacity;
    uint64_t best_heaviest = UINT64_MAX;
    for (unsigned try = 0; try < MAX_TRIES; try++) {
        fill_parts(cones, capacity, load);
        uint64_t heaviest = 0;
        uint64_t sum = 0;
        for (unsigned part = 0; part < partition->parts; part++) {
            heaviest = MAX(heaviest, load[part]);
            sum += load[part];
        }
        uint64_t mean = sum / partition->parts;
        if (heaviest < best_heaviest && (double)heaviest <= CLOSE_ENOUGH * (double)mean)
            return;
        if (heaviest < best_heaviest) {
            best_heaviest = heaviest;
            best_capacity = capacity;
        }
        *(load[partition->parts - 1] == heaviest ? &too_little : &too_much) = capacity;
        capacity = mean > too_little && mean < too_much ? mean : (too_little + too_much) / 2;
    }
    fill_parts(cones, best_capacity, load);
}

bool partition_by_cones(struct partition *partition, const struct circuit *circuit, uint64_t *load)
{
    struct arena scratch = {0};
    struct cones cones = {.partition = partition, .circuit = circuit};
    cones.apexes = ARENA_ARRAY(&scratch, uint32_t, circuit->net_count);
    cones.last_part = ARENA_ARRAY(&scratch, uint32_t, circuit->net_count);
    cones.stack = ARENA_ARRAY(&scratch, uint32_t, circuit->net_count);
    cones.is_cut = ARENA_ARRAY(&scratch, bool, circuit->net_count);
    bool ok = !scratch.failed;
    if (ok) {
        line_up_apexes(&cones);
        balance_parts(&cones, load);
        for (uint32_t net = circuit->first_register; net < circuit->first_gate; net++)
            partition->cut_nets += cones.is_cut[net];
    }
    arena_release(&scratch);
    return ok;
}
