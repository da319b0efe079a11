/* The messages that a thread has sent to others and that are not due yet, in the order of time.
 * It is a pairing heap of parcels: the earliest is the root, and adding one takes constant time.
 * Most messages do not even do that, since they join the last parcel for their destination.
 * Private to the sender. */
#ifndef CMBSIM_KERNEL_FUTURE_QUEUE_H
#define CMBSIM_KERNEL_FUTURE_QUEUE_H

#include "kernel/parcel.h"
#include "kernel/pool.h"

struct future_queue {
    struct parcel *earliest;
    struct parcel **last_added; /* by destination; all NULL at first */
};

struct parcel *future_queue_add_parcel(struct future_queue *queue, unsigned destination,
                                       tick_t time, struct freelist *parcels);

/* Room for a message of up to PARCEL_CAPACITY bytes. NULL when out of memory. */
static inline void *future_queue_add(struct future_queue *queue, unsigned destination, tick_t time,
                                     size_t size, struct freelist *parcels)
{
    struct parcel *parcel = queue->last_added[destination];
    if (!parcel || parcel->time != time || parcel->used + size > PARCEL_CAPACITY)
        parcel = future_queue_add_parcel(queue, destination, time, parcels);
    if (!parcel)
        return NULL;
    parcel->used += (uint32_t)size;
    return parcel->messages + parcel->used - size;
}

static inline tick_t future_queue_earliest(const struct future_queue *queue)
{
    return queue->earliest ? queue->earliest->time : TICK_NEVER;
}

/* The queue must not be empty. */
struct parcel *future_queue_take(struct future_queue *queue);

#endif
