#include "kernel/future_queue.h"

/* The later root becomes the first child of the earlier. */
static struct parcel *meld(struct parcel *a, struct parcel *b)
{
    if (!a || !b)
        return a ? a : b;
    struct parcel *root = b->time < a->time ? b : a;
    struct parcel *other = root == a ? b : a;
    other->next = root->child;
    root->child = other;
    return root;
}

struct parcel *future_queue_add_parcel(struct future_queue *queue, unsigned destination,
                                       tick_t time, struct freelist *parcels)
{
    struct parcel *parcel = freelist_take(parcels);
    if (!parcel)
        return NULL;
    parcel->next = parcel->child = NULL;
    parcel->time = time;
    parcel->destination = destination;
    parcel->used = 0;
    queue->earliest = meld(queue->earliest, parcel);
    queue->last_added[destination] = parcel;
    return parcel;
}

/* Melding the children in pairs first is what keeps the heap shallow. */
struct parcel *future_queue_take(struct future_queue *queue)
{
    struct parcel *taken = queue->earliest;
    struct parcel *pairs = NULL;
    for (struct parcel *child = taken->child, *rest; child; child = rest) {
        rest = child->next ? child->next->next : NULL;
        struct parcel *pair = meld(child, child->next);
        pair->next = pairs;
        pairs = pair;
    }
    queue->earliest = NULL;
    for (struct parcel *rest; pairs; pairs = rest) {
        rest = pairs->next;
        queue->earliest = meld(queue->earliest, pairs);
    }
    if (queue->last_added[taken->destination] == taken)
        queue->last_added[taken->destination] = NULL;
    return taken;
}
