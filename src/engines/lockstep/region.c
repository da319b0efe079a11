#include "engines/lockstep/region.h"

#include <stdlib.h>

/* Adds the part's own nets, and then whatever they read: as a member if this thread can compute
 * it, and otherwise as a ghost. */
static bool gather(struct region *region, const struct circuit *whole,
                   const struct partition *partition, unsigned part)
{
    for (uint32_t net = 0; net < whole->net_count; net++)
        if (partition->owner[net] == part)
            net_set_add(region->members, net);
    u32_list unexplored = {0};
    bool ok = true;
    for (uint32_t own = whole->first_register; ok && own < whole->net_count; own++) {
        ok = partition->owner[own] != part || LIST_PUSH(&unexplored, own);
        while (ok && unexplored.count) {
            uint32_t net = unexplored.items[--unexplored.count];
            FOR_EACH_FANIN (source, whole, net) {
                if (net_set_has(region->members, *source))
                    continue;
                bool is_copied = *source < whole->first_register ||
                                 (*source >= whole->first_gate && partition->copies_gates);
                net_set_add(is_copied ? region->members : region->ghosts, *source);
                ok = ok && (!is_copied || LIST_PUSH(&unexplored, *source));
            }
        }
    }
    free(unexplored.items);
    net_set_index(region->members, whole->net_count);
    net_set_index(region->ghosts, whole->net_count);
    return ok;
}

/* Members keep their order, with the ghosts put in before the flip-flops. */
uint32_t region_net(const struct region *region, uint32_t whole_net)
{
    if (!net_set_has(region->members, whole_net))
        return region->first_ghost + net_set_count_below(region->ghosts, whole_net);
    uint32_t place = net_set_count_below(region->members, whole_net);
    uint32_t ghosts = region->circuit.first_register - region->first_ghost;
    return place < region->first_ghost ? place : place + ghosts;
}

static bool number_nets(struct region *region, const struct circuit *whole)
{
    struct circuit *circuit = &region->circuit;
    uint32_t ghosts = net_set_count_below(region->ghosts, whole->net_count);
    circuit->input_count = net_set_count_below(region->members, whole->input_count);
    region->first_ghost = net_set_count_below(region->members, whole->first_register);
    circuit->first_register = region->first_ghost + ghosts;
    circuit->first_gate = net_set_count_below(region->members, whole->first_gate) + ghosts;
    circuit->net_count = net_set_count_below(region->members, whole->net_count) + ghosts;
    region->whole_net = ARENA_ARRAY(&circuit->arena, uint32_t, circuit->net_count);
    circuit->fanin_start = ARENA_ARRAY(&circuit->arena, uint32_t, (size_t)circuit->net_count + 1);
    if (circuit->arena.failed)
        return false;
    for (uint32_t net = 0; net < whole->net_count; net++)
        if (net_set_has(region->members, net) || net_set_has(region->ghosts, net))
            region->whole_net[region_net(region, net)] = net;
    for (uint32_t net = circuit->first_register; net < circuit->net_count; net++)
        circuit->fanin_start[net + 1] =
            circuit->fanin_start[net] + circuit_fanin_count(whole, region->whole_net[net]);
    return true;
}

static bool copy_gates(struct region *region, const struct circuit *whole,
                       const struct timing *timing)
{
    struct circuit *circuit = &region->circuit;
    region->timing = *timing;
    region->timing.delay = ARENA_ARRAY(&circuit->arena, uint32_t, circuit->net_count);
    circuit->type = ARENA_ARRAY(&circuit->arena, uint8_t, circuit->net_count);
    circuit->fanin =
        ARENA_ARRAY(&circuit->arena, uint32_t, circuit->fanin_start[circuit->net_count]);
    circuit->table = ARENA_ARRAY(&circuit->arena, uint8_t, circuit->net_count);
    circuit->initial = ARENA_ARRAY(&circuit->arena, uint8_t, circuit->first_gate);
    circuit->function =
        ARENA_ARRAY(&circuit->arena, uint32_t, whole->function ? circuit->net_count : 0);
    circuit->tables = whole->tables;
    circuit->functions = whole->functions;
    if (circuit->arena.failed)
        return false;
    uint32_t pins = 0;
    for (uint32_t net = 0; net < circuit->net_count; net++) {
        uint32_t original = region->whole_net[net];
        region->timing.delay[net] = timing->delay[original];
        /* A ghost keeps its type, and with that a flip-flop's initial value. */
        circuit->type[net] = whole->type[original];
        circuit->table[net] = whole->table[original];
        if (whole->type[original] == GATE_DFF)
            circuit->initial[net] = whole->initial[original];
        if (whole->function)
            circuit->function[net] = whole->function[original];
        if (net >= circuit->first_register)
            FOR_EACH_FANIN (source, whole, original)
                circuit->fanin[pins++] = region_net(region, *source);
    }
    return circuit_link_fanout(circuit);
}

bool region_build(struct region *region, const struct circuit *whole, const struct timing *timing,
                  const struct partition *partition, unsigned part)
{
    *region = (struct region){0};
    region->members = net_set_new(whole->net_count, &region->circuit.arena);
    region->ghosts = net_set_new(whole->net_count, &region->circuit.arena);
    return !region->circuit.arena.failed && gather(region, whole, partition, part) &&
           number_nets(region, whole) && copy_gates(region, whole, timing);
}

void region_release(struct region *region)
{
    region->circuit.functions = (struct name_table){0}; /* they are the whole circuit's */
    circuit_release(&region->circuit);
}
