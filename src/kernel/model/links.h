/* What follows from a model's links. */
#ifndef CMBSIM_KERNEL_MODEL_LINKS_H
#define CMBSIM_KERNEL_MODEL_LINKS_H

#include "kernel/model/model.h"

/* Gives each process its run of links. Call it once, before links_least_delay. */
void links_index(cmbsim_model *model);

/* TICK_NEVER if there is no link. */
tick_t links_least_delay(const cmbsim_model *model, uint32_t from, uint32_t to);

/* Gives each process its thread and its distance from the cut, and declares the links that cross.
 * Call it before links_index. False when out of memory. */
bool links_divide(cmbsim_model *model, struct lockstep *lockstep);

#endif
