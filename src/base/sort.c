#include "base/sort.h"

#include "base/arena.h"
#include "base/compiler.h"

#include <string.h>

bool sort_by_key(uint32_t *items, size_t count, const uint32_t *key)
{
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = MAX(largest, key[items[i]]);
    if (largest == 0)
        return true;

    struct arena scratch = {0};
    uint32_t *start = ARENA_ARRAY(&scratch, uint32_t, (size_t)largest + 2);
    uint32_t *sorted = ARENA_ARRAY(&scratch, uint32_t, count);
    bool ok = !scratch.failed;
    if (ok) {
        for (size_t i = 0; i < count; i++)
            start[key[items[i]] + 1]++;
        for (size_t k = 0; k < largest; k++)
            start[k + 1] += start[k];
        for (size_t i = 0; i < count; i++)
            sorted[start[key[items[i]]]++] = items[i];
        memcpy(items, sorted, count * sizeof *items);
    }
    arena_release(&scratch);
    return ok;
}
