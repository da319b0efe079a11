/* An arena owns a set of arrays and frees them together. It remembers a failed allocation, so a
 * caller can ask for many arrays and check once. A zeroed arena is ready for use. */
#ifndef CMBSIM_BASE_ARENA_H
#define CMBSIM_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

struct arena {
    struct arena_chunk *chunks;
    bool failed;
};

/* Zeroed, and on cache lines of its own. Large arrays are untouched pages, which land in the
 * memory of the thread that first writes them. NULL when out of memory. */
void *arena_array(struct arena *arena, size_t count, size_t size);

#define ARENA_ARRAY(arena, type, count) ((type *)arena_array((arena), (count), sizeof(type)))

void arena_release(struct arena *arena);

#endif
