#include "engines/cmb/deadlock.h"

#include "engines/cmb/lne.h"

tick_t deadlock_resolve(struct worker *worker, tick_t window_end)
{
    tick_t own = lne_scan(worker);
    tick_t earliest = barrier_min(worker->member, own);
    if (earliest < window_end) {
        worker->counts[CMB_DEADLOCKS]++;
        worker->known_until = earliest + 1;
        if (own == earliest)
            lne_activate_earliest(worker);
    }
    profile_lap(worker, earliest < window_end ? CMB_TIME_RESOLVING : CMB_TIME_WAITING);
    return earliest;
}
