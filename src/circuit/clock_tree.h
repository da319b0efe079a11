/* Finds the one clock of a netlist that names its clocks, and takes it out of the netlist. */
#ifndef CMBSIM_CIRCUIT_CLOCK_TREE_H
#define CMBSIM_CIRCUIT_CLOCK_TREE_H

#include "circuit/builder.h"

/* Marks the clock input, and the buffers that pass it on, as `carries_clock`. Reports what the
 * implicit clock cannot stand for: several clocks, a gated one, or a clock that is used as data. */
void clock_tree_remove(struct builder *builder);

#endif
