/* Channel clocks and NULL messages. A channel's clock says that its net is known for all earlier
 * times. A NULL message is no more than a store to that clock, promising more than the last event
 * did. The LP's owner stores the clock (release) and its readers load it (acquire). */
#ifndef CMBSIM_ENGINES_CMB_CLOCK_H
#define CMBSIM_ENGINES_CMB_CLOCK_H

#include "engines/cmb/worker.h"

/* The time before which the LP's input events are safe. */
tick_t clock_least_input(const struct worker *worker, uint32_t lp);

/* Moves the clock of an LP that has just sent `sent` events and can send no other before
 * `promise`, as far as the NULL message mode lets it. True if its readers must be activated. */
bool clock_advance(struct worker *worker, uint32_t lp, size_t sent, tick_t promise);

#endif
