/* Logical processes. An LP is one gate or flip-flop, with no clock but those of its inputs. When
 * it runs, it consumes every event that is safe, which is every event earlier than all its input
 * clocks: nothing older can arrive any more. */
#ifndef CMBSIM_ENGINES_CMB_LP_H
#define CMBSIM_ENGINES_CMB_LP_H

#include "engines/cmb/worker.h"

/* Runs the band's activated LPs, in rank order. With floors, all that is earlier than `floor` is
 * safe for all of them; without, each looks at its own input clocks. */
void lp_sweep(struct worker *worker, const struct band *band, tick_t floor);

/* Lookahead: an LP that has consumed all that is before `safe` sends nothing before this. */
tick_t lp_next_possible_send(const struct cmb *cmb, uint32_t lp, tick_t safe);

/* The earliest tick whose inputs the LP must know to get on; TICK_NEVER if it holds nothing.
 * The caller must own the LP. */
tick_t lp_least_next_event(struct worker *worker, uint32_t lp);

#endif
