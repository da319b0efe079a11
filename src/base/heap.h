/* A binary min-heap of 32-bit items. Equal keys leave in the order of their items.
 * A zeroed heap is empty; free(heap.items) ends it. */
#ifndef CMBSIM_BASE_HEAP_H
#define CMBSIM_BASE_HEAP_H

#include "base/list.h"

struct heap_entry {
    uint64_t key;
    uint32_t item;
};

typedef LIST(struct heap_entry) heap_t;

/* False when out of memory. */
bool heap_push(heap_t *heap, uint64_t key, uint32_t item);

/* The heap must not be empty. */
struct heap_entry heap_pop(heap_t *heap);

/* UINT64_MAX when the heap is empty. */
static inline uint64_t heap_least_key(const heap_t *heap)
{
    return heap->count ? heap->items[0].key : UINT64_MAX;
}

#endif
