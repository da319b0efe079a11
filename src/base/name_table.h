/* Numbers names from 0 in the order first seen. A zeroed table is empty. */
#ifndef CMBSIM_BASE_NAME_TABLE_H
#define CMBSIM_BASE_NAME_TABLE_H

#include "base/list.h"
#include "base/text.h"

#define NAME_NONE UINT32_MAX

struct name_table {
    LIST(char) characters; /* every name, each ended by a NUL */
    u32_list offsets;      /* of each name in `characters` */
    struct name_slot *slots;
    size_t slot_count; /* a power of two */
};

/* The name's number, which is new if the name is. NAME_NONE when out of memory. */
uint32_t name_table_intern(struct name_table *table, struct text name);

/* NAME_NONE if the name is not in the table. */
uint32_t name_table_find(const struct name_table *table, struct text name);

static inline const char *name_table_name(const struct name_table *table, uint32_t number)
{
    return table->characters.items + table->offsets.items[number];
}

/* Frees the hash index, after which the table can only turn numbers into names. */
void name_table_freeze(struct name_table *table);

void name_table_release(struct name_table *table);

#endif
