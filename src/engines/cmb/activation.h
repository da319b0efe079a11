/* Activation: how an LP that may have work comes to run, and how the team finds that none has.
 *
 * Activating an LP sets its flag and requests its band. A band's `requests` counts the requests
 * that no finished sweep has answered. Whoever raises it from zero puts the band on a list, so it
 * is on one list at most and runs on one thread at most. The runner subtracts what it saw before
 * its sweep, and lists the band again if more came meanwhile. Every change to `requests` is
 * acquire and release; that hands a band's LPs from one owner to the next. */
#ifndef CMBSIM_ENGINES_CMB_ACTIVATION_H
#define CMBSIM_ENGINES_CMB_ACTIVATION_H

#include "engines/cmb/fifo.h"
#include "engines/cmb/network.h"

#include "base/heap.h"

struct cmb;
struct worker;

/* One thread's bands that are ready to run. Any thread adds or takes one under the lock. The two
 * flags let idle threads look without it (relaxed: they then take the lock). */
struct ready_list {
    _Alignas(CACHE_LINE) struct spin_lock lock;
    atomic_bool has_band, has_band_to_steal;
    heap_t bands;
    uint64_t arrivals;
};

struct activation_lists {
    /* Low half: the number of idle threads. High half: the bands on lists, as far as threads have
     * reported, which each does as it goes idle. With every thread idle that is exact, so the
     * word equals the team size only if no work is left anywhere. Acquire and release. */
    _Alignas(CACHE_LINE) _Atomic uint64_t idle;
    /* How often that has happened. The thread that sees it stores (release); all load (acquire). */
    _Alignas(CACHE_LINE) _Atomic uint64_t standstills;
    struct ready_list *own; /* by thread, for the steal and static schedulers */
    struct fifo central;    /* for the fifo scheduler */
};

/* A thread's private part of the above. */
struct activation_tally {
    uint64_t unreported_bands; /* listed minus taken, modulo 2^32 */
    uint64_t standstills;
    unsigned next_to_wake;
};

/* A band that this thread has taken. */
struct claim {
    uint32_t band;
    unsigned requests;
};

/* False when out of memory. */
bool activation_init(struct cmb *cmb);

void activate_band(struct worker *worker, uint32_t band);
void activate_lp(struct worker *worker, flag_t flag);
void activate_row(struct worker *worker, uint32_t row);

/* Sets the flags of readers that another thread may own. */
void activate_far_readers(struct worker *worker, const flag_t *readers, const flag_t *end);

static ALWAYS_INLINE void activate_readers(struct worker *worker, const struct network *network,
                                           const struct lp *lp)
{
    const flag_t *reader = network->readers + lp->first_reader;
    const flag_t *near_end = reader + lp->near_readers;
    const flag_t *end = network->readers + lp[1].first_reader;
    for (; reader < near_end; reader++)
        network->active[*reader / ROW_LPS] |= (uint64_t)1 << *reader % ROW_LPS;
    if (reader < end)
        activate_far_readers(worker, reader, end);
}

/* Waits for a band. False, in every thread, once all are idle and no band is ready. */
bool activation_take(struct worker *worker, struct claim *claim);
void activation_finish(struct worker *worker, struct claim claim);

/* Two steps of the above, for virtual processors, which must not wait. */
bool activation_try_take(struct worker *worker, struct claim *claim);
void activation_list_band(struct worker *worker, uint32_t id);

#endif
