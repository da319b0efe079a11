/* Figures that describe a circuit's structure. */
#ifndef CMBSIM_CIRCUIT_SHAPE_H
#define CMBSIM_CIRCUIT_SHAPE_H

#include "circuit/circuit.h"

struct degree {
    double mean;
    uint32_t greatest;
    uint32_t greatest_net;
};

struct shape {
    uint32_t type_count[GATE_TYPE_COUNT];
    uint32_t depth; /* gates on the longest path without a flip-flop, once through any loop */
    uint32_t loop_gates;
    struct degree fanin;  /* of the gates */
    struct degree fanout; /* of all nets */
};

/* False when out of memory. */
bool shape_measure(const struct circuit *circuit, struct shape *shape);

#endif
