/* Virtual processors: one thread drives the workers in turn, by a modelled clock. The LPs, queues,
 * lists and deadlock resolution are the real ones. Only waiting is replaced: the driver knows who
 * is idle, and stands in for the barrier. */
#ifndef CMBSIM_ENGINES_CMB_VIRTUAL_H
#define CMBSIM_ENGINES_CMB_VIRTUAL_H

#include "engines/cmb/worker.h"

/* In place of running the team. */
bool virtual_run(struct cmb *cmb);

/* Tells the driver of an activation; `step` needs no states. */
void virtual_note_activation(struct worker *worker, struct trace_step step, size_t evaluations);

#endif
