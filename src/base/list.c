#include "base/list.h"

#include "base/compiler.h"
#include "base/huge_pages.h"

#include <stdlib.h>
#include <string.h>

bool list_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size)
{
    size_t grown = MAX(needed, *capacity + *capacity / 2 + 16);
    if (grown > SIZE_MAX / item_size)
        return false;
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, grown * item_size);
    if (!items)
        return false;
    prefer_huge_pages(items, grown * item_size);
    memcpy(items_address, &items, sizeof items);
    *capacity = grown;
    return true;
}
