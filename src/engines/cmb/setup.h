/* Before and after the simulation proper. */
#ifndef CMBSIM_ENGINES_CMB_SETUP_H
#define CMBSIM_ENGINES_CMB_SETUP_H

#include "engines/cmb/worker.h"

/* False when out of memory; release the run in any case. */
bool setup_run(struct cmb *cmb, const struct simulation *simulation);

/* Every thread: opens the channels of its own LPs, so that their memory is first touched by the
 * thread that will use it, and connects their pins. False, in all, when out of memory. */
bool setup_worker(struct worker *worker);

bool setup_collect_statistics(struct cmb *cmb, struct statistics *statistics);
void setup_release(struct cmb *cmb);

#endif
