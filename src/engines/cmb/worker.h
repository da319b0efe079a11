/* The state of one run: what the threads share, and what each keeps to itself. */
#ifndef CMBSIM_ENGINES_CMB_WORKER_H
#define CMBSIM_ENGINES_CMB_WORKER_H

#include "base/stopwatch.h"
#include "engines/cmb/activation.h"
#include "engines/cmb/network.h"
#include "engines/cmb/probe.h"
#include "engines/cmb/window.h"
#include "kernel/team.h"

enum cmb_counter {
    CMB_ACTIVATIONS,
    CMB_WASTED_ACTIVATIONS,
    CMB_EVENTS_SENT,
    CMB_NULL_MESSAGES,
    CMB_DEADLOCKS,
    CMB_SWEEPS,
    CMB_STEALS,
    CMB_BLOCKS_TAKEN,
    CMB_BLOCKS_STAGED,
    CMB_POOL_BYTES,
    /* Only with profiling. */
    CMB_TIME_EVALUATING,
    CMB_TIME_IN_QUEUES,
    CMB_TIME_WAITING,
    CMB_TIME_RESOLVING,
    CMB_TIME_IN_WINDOWS,
    /* Only on virtual processors. */
    CMB_EVALUATIONS,
    CMB_MODELLED_TIME,
    CMB_MODELLED_EVALUATING,
    CMB_MODELLED_QUEUES,
    CMB_MODELLED_WAITING,
    CMB_MODELLED_RESOLVING,
    CMB_COUNTER_COUNT,
};

struct cmb {
    const struct simulation *simulation;
    struct cmb_options options;
    unsigned threads;
    struct network network;
    struct pool pools[BLOCK_SIZES];
    struct activation_lists lists;
    /* Thread 0 writes these two between barriers, while the others wait. */
    struct window window;
    struct probes probes;
    tick_t *least_next_event; /* by LP; see lne.h */
    struct worker *workers;
    struct machine *machine; /* of virtual processors; NULL with real threads */
    struct arena arena;
};

/* Private to one thread, except that thread 0 reads all of them between windows. */
struct worker {
    _Alignas(CACHE_LINE) struct cmb *cmb;
    struct team_member *member;
    unsigned id;
    struct block_store blocks;
    struct activation_tally tally;
    u32_list deferred; /* bands that a virtual processor lists when its sweep ends */
    u32_list lne_list;
    size_t lne_earliest; /* how many at the front of the list have its least time */
    tick_t known_until;  /* every channel is known for earlier times; the same in all threads */
    uint64_t counts[CMB_COUNTER_COUNT];
    bool is_profiled;
    uint64_t lap_start;
};

/* Books the time since the last call. */
static inline void profile_lap(struct worker *worker, enum cmb_counter spent_on)
{
    if (UNLIKELY(worker->is_profiled)) {
        uint64_t now = stopwatch_nanoseconds();
        worker->counts[spent_on] += now - worker->lap_start;
        worker->lap_start = now;
    }
}

#endif
