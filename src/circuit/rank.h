/* Puts declared nets in the order that circuit.h promises. */
#ifndef CMBSIM_CIRCUIT_RANK_H
#define CMBSIM_CIRCUIT_RANK_H

#include "circuit/builder.h"

/* Fills `order` with the declared nets, and sets the circuit's net counts and loops.
 * False when out of memory. */
bool rank_nets(const struct builder *builder, uint32_t *order, struct circuit *circuit);

#endif
