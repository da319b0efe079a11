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

/* For heaps of other entries: defines sift_in and sift_out on a LIST, ordered by `precedes`. */
#define HEAP_FUNCTIONS(list_type, entry_type, precedes)                                            \
    static bool sift_in(list_type *heap, entry_type entry)                                         \
    {                                                                                              \
        if (!LIST_RESERVE(heap, 1))                                                                \
            return false;                                                                          \
        size_t hole = heap->count++;                                                               \
        for (; hole > 0 && precedes(entry, heap->items[(hole - 1) / 2]); hole = (hole - 1) / 2)    \
            heap->items[hole] = heap->items[(hole - 1) / 2];                                       \
        heap->items[hole] = entry;                                                                 \
        return true;                                                                               \
    }                                                                                              \
                                                                                                   \
    static entry_type sift_out(list_type *heap)                                                    \
    {                                                                                              \
        entry_type least = heap->items[0];                                                         \
        entry_type last = heap->items[--heap->count];                                              \
        size_t hole = 0;                                                                           \
        for (size_t child = 1; child < heap->count; hole = child, child = 2 * hole + 1) {          \
            child +=                                                                               \
                child + 1 < heap->count && precedes(heap->items[child + 1], heap->items[child]);   \
            if (!precedes(heap->items[child], last))                                               \
                break;                                                                             \
            heap->items[hole] = heap->items[child];                                                \
        }                                                                                          \
        heap->items[hole] = last;                                                                  \
        return least;                                                                              \
    }

#endif
