/* LNE lists. Each thread lists the LPs that it has left holding events, with the time of each
 * one's least next event (LNE), so that resolving a deadlock needs no scan of all LPs.
 *
 * A list is private to its thread. An LP is on one list at most; whichever thread runs it keeps
 * its time up to date, and lists are scanned only at a standstill, when no LP runs. */
#ifndef CMBSIM_ENGINES_CMB_LNE_H
#define CMBSIM_ENGINES_CMB_LNE_H

#include "engines/cmb/worker.h"

/* After an activation. `time` is TICK_NEVER if the LP holds nothing. */
void lne_note(struct worker *worker, flag_t flag, uint32_t lp, tick_t time);

/* The least time on this thread's list. Drops the LPs that hold nothing any more. */
tick_t lne_scan(struct worker *worker);

/* Activates the LPs that had that time at the last scan. */
void lne_activate_earliest(struct worker *worker);

#endif
