#include "base/arena.h"

#include "base/compiler.h"
#include "base/huge_pages.h"

#include <stdint.h>
#include <stdlib.h>

struct arena_chunk {
    struct arena_chunk *next;
};

void *arena_array(struct arena *arena, size_t count, size_t size)
{
    const size_t padding = sizeof(struct arena_chunk) + (size_t)2 * CACHE_LINE;
    struct arena_chunk *chunk = NULL;
    if (size == 0 || count <= (SIZE_MAX - padding) / size)
        chunk = calloc(1, count * size + padding);
    if (!chunk) {
        arena->failed = true;
        return NULL;
    }
    prefer_huge_pages(chunk, count * size + padding);
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    char *start = (char *)(chunk + 1);
    return start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE) % CACHE_LINE;
}

void arena_release(struct arena *arena)
{
    while (arena->chunks) {
        struct arena_chunk *next = arena->chunks->next;
        free(arena->chunks);
        arena->chunks = next;
    }
    arena->failed = false;
}
