#include "engines/cmb/deadlock.h"

#include "engines/cmb/lne.h"

void deadlock_break(struct worker *worker, tick_t own, tick_t earliest)
{
    worker->counts[CMB_DEADLOCKS]++;
    worker->known_until = earliest + 1;
    if (own == earliest)
        lne_activate_earliest(worker);
}

tick_t deadlock_resolve(struct worker *worker, tick_t window_end)
{
    tick_t own = lne_scan(worker);
    struct minima all =
        barrier_minima(worker->member, (struct minima){{own, !worker->blocks.ran_out}});
    /* Without memory a list may have missed an LP, and its minimum is not safe: end the window. */
    tick_t earliest = all.value[1] ? all.value[0] : TICK_NEVER;
    if (earliest < window_end)
        deadlock_break(worker, own, earliest);
    profile_lap(worker, earliest < window_end ? CMB_TIME_RESOLVING : CMB_TIME_WAITING);
    return earliest;
}
