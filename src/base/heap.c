#include "base/heap.h"

static bool precedes(struct heap_entry a, struct heap_entry b)
{
    return a.key < b.key || (a.key == b.key && a.item < b.item);
}

bool heap_push(heap_t *heap, uint64_t key, uint32_t item)
{
    if (!LIST_RESERVE(heap, 1))
        return false;
    struct heap_entry entry = {key, item};
    size_t hole = heap->count++;
    while (hole > 0 && precedes(entry, heap->items[(hole - 1) / 2])) {
        heap->items[hole] = heap->items[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    heap->items[hole] = entry;
    return true;
}

struct heap_entry heap_pop(heap_t *heap)
{
    struct heap_entry least = heap->items[0];
    struct heap_entry last = heap->items[--heap->count];
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; child = 2 * hole + 1) {
        if (child + 1 < heap->count && precedes(heap->items[child + 1], heap->items[child]))
            child++;
        if (!precedes(heap->items[child], last))
            break;
        heap->items[hole] = heap->items[child];
        hole = child;
    }
    heap->items[hole] = last;
    return least;
}
