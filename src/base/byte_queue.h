/* A first-in, first-out queue of bytes. Zeroed, it is empty; free(bytes.items) ends it. */
#ifndef CMBSIM_BASE_BYTE_QUEUE_H
#define CMBSIM_BASE_BYTE_QUEUE_H

#include "base/list.h"

#include <string.h>

struct byte_queue {
    LIST(uint8_t) bytes;
    size_t taken;
};

static inline size_t byte_queue_size(const struct byte_queue *queue)
{
    return queue->bytes.count - queue->taken;
}

/* False when out of memory. */
static inline bool byte_queue_add(struct byte_queue *queue, const void *bytes, size_t size)
{
    if (queue->taken > byte_queue_size(queue)) {
        memmove(queue->bytes.items, queue->bytes.items + queue->taken, byte_queue_size(queue));
        queue->bytes.count -= queue->taken;
        queue->taken = 0;
    }
    if (!LIST_RESERVE(&queue->bytes, size + 1))
        return false;
    memcpy(queue->bytes.items + queue->bytes.count, bytes, size);
    queue->bytes.count += size;
    return true;
}

/* Valid until the next addition. There must be that many. */
static inline const uint8_t *byte_queue_take(struct byte_queue *queue, size_t size)
{
    queue->taken += size;
    return queue->bytes.items + queue->taken - size;
}

#endif
