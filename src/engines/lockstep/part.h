/* One thread's running part of the circuit, as the kernel's lockstep loop sees it. Private to its
 * thread, except that thread 0 reads `samples` and `watched` between batches. */
#ifndef CMBSIM_ENGINES_LOCKSTEP_PART_H
#define CMBSIM_ENGINES_LOCKSTEP_PART_H

#include "engines/change_log.h"
#include "engines/event_loop/event_loop.h"
#include "engines/lockstep/border.h"
#include "kernel/lockstep.h"

/* The vectors that the threads are working through. Thread 0 writes it while the others wait. */
struct batch {
    uint8_t *vectors;
    uint64_t first; /* the number of the first one in the whole run */
    size_t count, capacity;
};

struct output_tap {
    uint32_t net, column;
};

struct part {
    _Alignas(CACHE_LINE) const struct simulation *simulation;
    const struct region *region;
    const struct border *borders; /* of all threads */
    const struct border *border;
    const struct batch *batch;
    struct lockstep_thread *lockstep;

    struct event_loop loop;
    uint64_t cycles_begun, cycles_sampled;
    uint8_t *vector;  /* the region's own inputs */
    heap_t tentative; /* changes of inertial gates that cross, by time */
    uint64_t local_messages;

    LIST(struct output_tap) taps; /* the outputs that it owns */
    uint8_t *samples;             /* a row of those per vector of the batch */
    struct change_log watched;
    struct arena arena;
};

/* Set the fields above `loop` first. False when out of memory; release the part in any case. */
bool part_init(struct part *part, const struct partition *partition, unsigned thread);
void part_release(struct part *part);

/* Samples the outputs of the cycle last begun, which must be over, unless that is done. */
void part_finish_cycle(struct part *part);

extern const struct lockstep_ops part_ops;

#endif
