#include "circuit/partition.h"

void partition_blocks(const struct circuit *circuit, unsigned parts, uint32_t *part)
{
    uint32_t gates = circuit_gate_count(circuit);
    for (uint32_t net = 0; net < circuit->first_gate; net++)
        part[net] = 0;
    for (uint32_t gate = 0; gate < gates; gate++)
        part[circuit->first_gate + gate] = (uint32_t)((uint64_t)gate * parts / gates);
    for (uint32_t net = circuit->first_register; net < circuit->first_gate; net++)
        part[net] = part[circuit->fanin[circuit->fanin_start[net]]];
}
