#include "circuit/shape.h"

#include "base/compiler.h"

#include <stdlib.h>

static struct degree measure_degree(const uint32_t *start, uint32_t first, uint32_t end)
{
    struct degree degree = {.greatest_net = first};
    for (uint32_t net = first; net < end; net++) {
        if (start[net + 1] - start[net] > degree.greatest) {
            degree.greatest = start[net + 1] - start[net];
            degree.greatest_net = net;
        }
    }
    degree.mean = end > first ? (double)(start[end] - start[first]) / (end - first) : 0;
    return degree;
}

bool shape_measure(const struct circuit *circuit, struct shape *shape)
{
    uint32_t nets = circuit->net_count;
    *shape =
        (struct shape){.fanin = measure_degree(circuit->fanin_start, circuit->first_gate, nets),
                       .fanout = measure_degree(circuit->fanout_start, 0, nets)};
    for (uint32_t net = 0; net < nets; net++)
        shape->type_count[circuit->type[net]]++;
    for (size_t i = 0; i < circuit->loops.count; i++)
        shape->loop_gates += circuit->loops.items[i].end - circuit->loops.items[i].first;

    uint32_t *level = calloc((size_t)nets + 1, sizeof *level);
    if (!level)
        return false;
    for (uint32_t net = circuit->first_gate; net < nets; net++) {
        uint32_t deepest = 0;
        FOR_EACH_FANIN (source, circuit, net)
            deepest = MAX(deepest, level[*source]);
        level[net] = deepest + 1;
        shape->depth = MAX(shape->depth, level[net]);
    }
    free(level);
    return true;
}
