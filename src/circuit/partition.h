/* Divides a circuit's nets among threads. */
#ifndef CMBSIM_CIRCUIT_PARTITION_H
#define CMBSIM_CIRCUIT_PARTITION_H

#include "circuit/circuit.h"

/* Sets part[net] for every net. Gates go in equal runs of consecutive ranks, and a flip-flop goes
 * with the gate that feeds it. */
void partition_blocks(const struct circuit *circuit, unsigned parts, uint32_t *part);

#endif
