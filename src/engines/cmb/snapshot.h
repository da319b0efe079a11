/* Copies the engine's state for a tracer. It only looks: nothing is consumed or freed. */
#ifndef CMBSIM_ENGINES_CMB_SNAPSHOT_H
#define CMBSIM_ENGINES_CMB_SNAPSHOT_H

#include "engines/cmb/channel.h"
#include "engines/trace.h"

#include "base/arena.h"

struct cmb;

struct snapshots {
    struct trace_state states[2]; /* before and after, in turns */
    unsigned latest;
    cursor_t *reported_tail; /* by LP */
    bool *is_listed;         /* by band */
    bool failed;
    struct arena arena;
};

/* After the channels are open. Sets `failed` when out of memory. */
void snapshots_init(struct snapshots *snapshots, const struct cmb *cmb);

/* Completes the step with the states before and after it, and gives it to the tracer. Does nothing
 * if there is no tracer, or after a failure, which it reports. */
void snapshots_report(struct snapshots *snapshots, const struct cmb *cmb, struct trace_step step);

void snapshots_release(struct snapshots *snapshots);

#endif
