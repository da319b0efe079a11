#include "base/name_table.h"

#include "base/huge_pages.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

/* Open addressing. The slot keeps the hash, so that growing and most misses never read a name. */
struct name_slot {
    uint32_t hash;
    uint32_t number_plus_one;
};

/* Names that differ only in their last character come together in a file, so they get neighbouring
 * slots. A collision jumps over such a family. */
#define PROBE_STEP 11

static uint32_t hash_of(struct text name)
{
    uint64_t hash = name.length;
    for (size_t i = 0; i + 1 < name.length; i++)
        hash = hash * 0x100000001b3U + (unsigned char)name.start[i];
    return (uint32_t)random_mix(hash) +
           (name.length ? (unsigned char)name.start[name.length - 1] : 0);
}

static struct name_slot *probe(const struct name_table *table, struct text name, uint32_t hash)
{
    for (size_t i = hash;; i += PROBE_STEP) {
        struct name_slot *slot = &table->slots[i & (table->slot_count - 1)];
        if (!slot->number_plus_one ||
            (slot->hash == hash &&
             text_equals(name, name_table_name(table, slot->number_plus_one - 1))))
            return slot;
    }
}

static bool grow_index(struct name_table *table)
{
    size_t count = table->slot_count ? 2 * table->slot_count : 256;
    struct name_slot *slots = calloc(count, sizeof *slots);
    if (!slots)
        return false;
    prefer_huge_pages(slots, count * sizeof *slots);
    for (size_t old = 0; old < table->slot_count; old++) {
        if (!table->slots[old].number_plus_one)
            continue;
        size_t i = table->slots[old].hash;
        while (slots[i & (count - 1)].number_plus_one)
            i += PROBE_STEP;
        slots[i & (count - 1)] = table->slots[old];
    }
    free(table->slots);
    table->slots = slots;
    table->slot_count = count;
    return true;
}

uint32_t name_table_intern(struct name_table *table, struct text name)
{
    if (table->offsets.count >= table->slot_count / 8 * 5 && !grow_index(table))
        return NAME_NONE;
    uint32_t hash = hash_of(name);
    struct name_slot *slot = probe(table, name, hash);
    if (!slot->number_plus_one) {
        size_t offset = table->characters.count;
        if (offset > UINT32_MAX || !LIST_RESERVE(&table->characters, name.length + 1) ||
            !LIST_PUSH(&table->offsets, (uint32_t)offset))
            return NAME_NONE;
        memcpy(table->characters.items + offset, name.start, name.length);
        table->characters.items[offset + name.length] = '\0';
        table->characters.count += name.length + 1;
        *slot = (struct name_slot){hash, (uint32_t)table->offsets.count};
    }
    return slot->number_plus_one - 1;
}

uint32_t name_table_find(const struct name_table *table, struct text name)
{
    return table->slots ? probe(table, name, hash_of(name))->number_plus_one - 1 : NAME_NONE;
}

void name_table_freeze(struct name_table *table)
{
    free(table->slots);
    table->slots = NULL;
    table->slot_count = 0;
}

void name_table_release(struct name_table *table)
{
    free(table->slots);
    free(table->characters.items);
    free(table->offsets.items);
    *table = (struct name_table){0};
}
