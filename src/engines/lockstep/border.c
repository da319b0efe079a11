#include "engines/lockstep/border.h"

#include "base/heap.h"

#include <stdlib.h>

/* Counts the readers two places up, or files them one place up, which leaves the starts right. */
static void visit_ghosts(struct border *border, const struct region *regions,
                         const struct partition *partition, unsigned part)
{
    for (uint32_t thread = 0; thread < partition->parts; thread++) {
        const struct region *other = &regions[thread];
        for (uint32_t ghost = other->first_ghost; ghost < other->circuit.first_register; ghost++) {
            if (partition->owner[other->whole_net[ghost]] != part)
                continue;
            uint32_t net = region_net(&regions[part], other->whole_net[ghost]);
            border->has_gates |= net >= regions[part].circuit.first_gate;
            if (border->readers)
                border->readers[border->reader_start[net + 1]++] =
                    (struct remote_reader){thread, ghost};
            else
                border->reader_start[net + 2]++;
        }
    }
}

static bool list_readers(struct border *border, const struct region *regions,
                         const struct partition *partition, unsigned part)
{
    uint32_t nets = regions[part].circuit.net_count;
    if (!(border->reader_start = ARENA_ARRAY(&border->arena, uint32_t, (size_t)nets + 2)))
        return false;
    visit_ghosts(border, regions, partition, part);
    for (uint32_t net = 0; net < nets; net++)
        border->reader_start[net + 2] += border->reader_start[net + 1];
    border->readers =
        ARENA_ARRAY(&border->arena, struct remote_reader, border->reader_start[nets + 1]);
    if (border->readers)
        visit_ghosts(border, regions, partition, part);
    return border->readers != NULL;
}

/* Dijkstra's algorithm, backwards from the gates that cross. The heap holds gates, each with the
 * least delay from its own change on, which is 0 for those. */
static bool measure_distances(struct border *border, const struct region *region)
{
    const struct circuit *circuit = &region->circuit;
    heap_t open = {0};
    bool ok = (border->distance = ARENA_ARRAY(&border->arena, tick_t, circuit->net_count));
    for (uint32_t net = 0; ok && net < circuit->net_count; net++) {
        border->distance[net] = TICK_NEVER;
        if (net >= circuit->first_gate && border_crosses(border, net))
            ok = heap_push(&open, 0, net);
    }
    while (ok && open.count) {
        struct heap_entry gate = heap_pop(&open);
        tick_t distance = gate.key + region->timing.delay[gate.item];
        FOR_EACH_FANIN (source, circuit, gate.item) {
            if (distance >= border->distance[*source])
                continue;
            border->distance[*source] = distance;
            if (*source >= circuit->first_gate && !border_crosses(border, *source))
                ok = ok && heap_push(&open, distance, *source);
        }
    }
    free(open.items);
    return ok;
}

bool border_build(struct border *border, const struct region *regions,
                  const struct partition *partition, unsigned part)
{
    const struct region *region = &regions[part];
    const struct circuit *circuit = &region->circuit;
    *border = (struct border){.cycle_distance = TICK_NEVER};
    if (!list_readers(border, regions, partition, part) ||
        (border->has_gates && !measure_distances(border, region)))
        return false;
    for (uint32_t net = 0; net < circuit->input_count; net++)
        border->cycle_distance = MIN(border->cycle_distance, border_distance(border, net));
    for (uint32_t net = circuit->first_register; net < circuit->first_gate; net++) {
        tick_t onward = border_crosses(border, net) ? 0 : border_distance(border, net);
        border->cycle_distance =
            MIN(border->cycle_distance, tick_add(onward, region->timing.delay[net]));
    }
    return true;
}

void border_release(struct border *border)
{
    arena_release(&border->arena);
}
