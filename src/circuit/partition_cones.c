/* Partitioning by input cones. The apexes are the flip-flops and the gates that nothing reads, and
 * an apex's cone is all the gates that feed it within one cycle. Apexes are lined up so that those
 * near each other in the circuit are near each other in the line, and each part takes the next
 * cones until it is full. A gate in several parts' cones belongs to the first of them. */
#include "circuit/partition.h"

#include "base/sort.h"

#include <stdlib.h>
#include <string.h>

/* The parts' capacity is found by trying: it depends on how much the cones overlap. */
#define MAX_TRIES 6
#define MAX_TRIES_UNWEIGHTED 2 /* the run was too short for a trial, so it is for this too */
#define CLOSE_ENOUGH 1.02

struct cones {
    struct partition *partition;
    const struct circuit *circuit;
    uint32_t *apexes;
    size_t apex_count;
    uint32_t *last_part; /* by net: one more than the last part that took it or read it, or 0 */
    uint32_t *stack;
    bool *is_cut;
    uint64_t overlap; /* how often a cone met a net that an earlier part had */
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
            cones->overlap += earlier != 0;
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
    partition->copied_gates = cones->overlap = 0;
    uint32_t part = 0;
    for (size_t i = 0; i < cones->apex_count; i++) {
        load[part] += take_cone(cones, cones->apexes[i], part);
        part += load[part] >= capacity && part + 1 < partition->parts;
    }
}

struct outcome {
    uint64_t heaviest, sum;
    uint64_t time; /* for all parts, on the CPUs that there are */
};

static struct outcome try_capacity(struct cones *cones, uint64_t capacity, uint64_t *load)
{
    struct outcome outcome = {0};
    fill_parts(cones, capacity, load);
    for (unsigned part = 0; part < cones->partition->parts; part++) {
        outcome.heaviest = MAX(outcome.heaviest, load[part]);
        outcome.sum += load[part];
    }
    outcome.time = MAX(outcome.heaviest, outcome.sum / MAX(cones->partition->cpus, 2));
    return outcome;
}

/* The walk goes astray along long wires. The order of rank, which follows the file in keeping
 * modules together, is then the better line. */
static bool choose_line(struct cones *cones, uint64_t capacity, uint64_t *load,
                        struct arena *scratch)
{
    const struct circuit *circuit = cones->circuit;
    uint32_t *walked = cones->apexes;
    uint32_t *ranked = ARENA_ARRAY(scratch, uint32_t, cones->apex_count);
    uint32_t *place = cones->stack; /* borrowed */
    if (!ranked)
        return false;
    for (size_t i = 0; i < cones->apex_count; i++) {
        uint32_t net = ranked[i] = walked[i];
        place[net] = net < circuit->first_gate ? circuit->fanin[circuit->fanin_start[net]] : net;
    }
    if (!sort_by_key(ranked, cones->apex_count, place))
        return false;
    fill_parts(cones, capacity, load);
    uint64_t walked_overlap = cones->overlap;
    cones->apexes = ranked;
    fill_parts(cones, capacity, load);
    if (walked_overlap < cones->overlap)
        cones->apexes = walked;
    return true;
}

static void balance_parts(struct cones *cones, uint64_t *load)
{
    const struct partition *partition = cones->partition;
    uint64_t total = partition_total_weight(partition, cones->circuit);
    uint64_t capacity = total / partition->parts;
    uint64_t too_little = capacity;
    uint64_t too_much = total;
    uint64_t best_capacity = capacity;
    uint64_t best_time = UINT64_MAX;
    for (unsigned try = 0; try < (partition->weight ? MAX_TRIES : MAX_TRIES_UNWEIGHTED); try++) {
        struct outcome outcome = try_capacity(cones, capacity, load);
        uint64_t mean = outcome.sum / partition->parts;
        if (outcome.time < best_time) {
            best_time = outcome.time;
            best_capacity = capacity;
            if ((double)outcome.heaviest <= CLOSE_ENOUGH * (double)mean && best_time <= total)
                return;
        }
        *(load[partition->parts - 1] == outcome.heaviest ? &too_little : &too_much) = capacity;
        capacity = mean > too_little && mean < too_much ? mean : (too_little + too_much) / 2;
    }
    /* If cones overlap so much that the copies cost more than the CPUs gain, one part takes all. */
    fill_parts(cones, best_time <= total ? best_capacity : UINT64_MAX, load);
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
        ok = choose_line(&cones, partition_total_weight(partition, circuit) / partition->parts,
                         load, &scratch);
    }
    if (ok) {
        balance_parts(&cones, load);
        for (uint32_t net = circuit->first_register; net < circuit->first_gate; net++)
            partition->cut_nets += cones.is_cut[net];
    }
    arena_release(&scratch);
    return ok;
}
