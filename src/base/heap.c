#include "base/heap.h"

static bool precedes(struct heap_entry a, struct heap_entry b)
{
    return a.key < b.key || (a.key == b.key && a.item < b.item);
}

HEAP_FUNCTIONS(heap_t, struct heap_entry, precedes)

bool heap_push(heap_t *heap, uint64_t key, uint32_t item)
{
    return sift_in(heap, (struct heap_entry){key, item});
}

struct heap_entry heap_pop(heap_t *heap)
{
    return sift_out(heap);
}
