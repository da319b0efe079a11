/* Growable arrays of any type. A zeroed list is empty; free(list.items) ends it. */
#ifndef CMBSIM_BASE_LIST_H
#define CMBSIM_BASE_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef LIST(uint32_t) u32_list;

/* Both give false, and leave the list as it was, when out of memory. */
#define LIST_RESERVE(list, extra)                                                                  \
    ((list)->capacity - (list)->count >= (extra) ||                                                \
     list_grow(&(list)->items, &(list)->capacity, (list)->count + (extra),                         \
               sizeof(__typeof__(*(list)->items))))
#define LIST_PUSH(list, ...)                                                                       \
    (LIST_RESERVE(list, 1) && ((list)->items[(list)->count++] = (__VA_ARGS__), true))

bool list_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size);

#endif
