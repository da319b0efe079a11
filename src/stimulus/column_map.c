#include "stimulus/column_map.h"

#include <stdlib.h>

#define NO_BUS UINT32_MAX

struct named_bus {
    struct bus bus;
    uint32_t next_with_name;
};

static bool enter(struct column_map *map, struct bus bus)
{
    uint32_t name = name_table_intern(&map->names, bus.name);
    if (name == NAME_NONE ||
        (name == map->first_with_name.count && !LIST_PUSH(&map->first_with_name, NO_BUS)) ||
        !LIST_PUSH(&map->buses, (struct named_bus){bus, NO_BUS}))
        return false;
    uint32_t *last = &map->first_with_name.items[name];
    while (*last != NO_BUS)
        last = &map->buses.items[*last].next_with_name;
    *last = (uint32_t)map->buses.count - 1;
    return true;
}

static bool index_names(struct column_map *map)
{
    uint32_t ports = map->circuit->input_count + map->circuit->output_count;
    bool ok = (map->is_named = calloc((size_t)ports + 1, sizeof *map->is_named));
    for (uint32_t port = 0; ok && port < ports; port++)
        ok = enter(map, (struct bus){text_of(port_name(map->circuit, port)), port, 1, false});
    for (uint32_t port = 0; ok && port < ports;) {
        struct bus bus = bus_at(map->circuit, port);
        ok = bus.width == 1 || enter(map, bus);
        port += bus.width;
    }
    return ok;
}

enum naming column_map_add(struct column_map *map, struct text name, uint32_t first_port,
                           struct spelling *spelling)
{
    if (!map->is_named && !index_names(map))
        return NAMING_OUT_OF_MEMORY;
    uint32_t number = name_table_find(&map->names, name);
    /* In CSV, a name that looks like a formula has a quote in front. */
    if (number == NAME_NONE && name.length > 1 && name.start[0] == '\'')
        number = name_table_find(&map->names, (struct text){name.start + 1, name.length - 1});
    enum naming outcome = NAMING_UNKNOWN;
    for (uint32_t at = number == NAME_NONE ? NO_BUS : map->first_with_name.items[number];
         at != NO_BUS; at = map->buses.items[at].next_with_name) {
        struct bus bus = map->buses.items[at].bus;
        bool is_taken = false;
        for (uint32_t bit = 0; bit < bus.width; bit++)
            is_taken |= map->is_named[bus_port(bus, bit)];
        outcome = is_taken ? NAMING_REPEATED : outcome;
        if (is_taken || bus.first_port < first_port)
            continue;
        for (uint32_t bit = bus.width; bit-- > 0;) {
            map->is_named[bus_port(bus, bit)] = true;
            if (!LIST_PUSH(&map->ports, bus_port(bus, bit)))
                return NAMING_OUT_OF_MEMORY;
        }
        return NAMING_DONE;
    }
    *spelling = (struct spelling){.typed = name};
    for (uint32_t port = first_port; port < map->circuit->input_count + map->circuit->output_count;
         port++)
        spelling_consider(spelling, port_name(map->circuit, port));
    return outcome;
}

void column_map_release(struct column_map *map)
{
    free(map->ports.items);
    free(map->buses.items);
    free(map->first_with_name.items);
    free(map->is_named);
    name_table_release(&map->names);
}
