/* The definition of a simulation, computed for every net at every tick, with no events and no
 * code in common with the engines. */
#ifndef CMBSIM_TESTS_STRESS_TICK_MODEL_H
#define CMBSIM_TESTS_STRESS_TICK_MODEL_H

#include "random_case.h"

struct waveform {
    uint8_t at[CASE_MAX_TICKS][CASE_MAX_NETS];
};

void tick_model_run(const struct random_case *test, struct waveform *wave);

#endif
