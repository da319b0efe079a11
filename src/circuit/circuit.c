#include "circuit/circuit.h"

#include <stdlib.h>

bool circuit_link_fanout(struct circuit *circuit)
{
    uint32_t pins = circuit->fanin_start[circuit->net_count];
    uint32_t *start = ARENA_ARRAY(&circuit->arena, uint32_t, (size_t)circuit->net_count + 2);
    circuit->fanout = ARENA_ARRAY(&circuit->arena, uint32_t, pins);
    if (circuit->arena.failed)
        return false;
    /* Counted two places up and filled one place up, which leaves the starts in place. */
    for (uint32_t pin = 0; pin < pins; pin++)
        start[circuit->fanin[pin] + 2]++;
    for (uint32_t net = 0; net < circuit->net_count; net++)
        start[net + 2] += start[net + 1];
    for (uint32_t net = 0; net < circuit->net_count; net++)
        FOR_EACH_FANIN (source, circuit, net)
            circuit->fanout[start[*source + 1]++] = net;
    circuit->fanout_start = start;
    return true;
}

void circuit_release(struct circuit *circuit)
{
    arena_release(&circuit->arena);
    free(circuit->loops.items);
    free(circuit->name_text);
    *circuit = (struct circuit){0};
}
