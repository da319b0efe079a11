/* Puts a step of the cmb engine's trace into words. An event is written value@time. */
#ifndef CMBSIM_ANALYSIS_NARRATION_H
#define CMBSIM_ANALYSIS_NARRATION_H

#include "base/string_builder.h"
#include "circuit/circuit.h"
#include "engines/trace.h"

struct narrator {
    const struct circuit *circuit;
    unsigned processors;
    struct string_builder words;
};

/* A few sentences on one line, valid until the next call. NULL when out of memory. */
const char *narrate(struct narrator *narrator, const struct trace_step *step);

#endif
