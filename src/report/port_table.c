#include "report/port_table.h"

#include "report/markup.h"

#include <inttypes.h>
#include <stdlib.h>

static uint32_t digits_of(struct bus bus)
{
    return (bus.width + 3) / 4;
}

/* The separator, and the padding that right-aligns `length` characters. */
static void begin_cell(const struct port_table *table, size_t column, size_t length)
{
    struct bus bus = table->columns.items[column];
    if (table->is_csv)
        output_write(table->file, ",", column > 0);
    else
        output_format(table->file, "%s%*s",
                      bus.first_port == table->circuit->input_count ? " | " : " ",
                      (int)(MAX(bus.name.length, digits_of(bus)) - length), "");
}

bool port_table_begin(struct port_table *table)
{
    const struct circuit *circuit = table->circuit;
    output_string(table->file, table->is_csv ? "" : "vector");
    for (uint32_t port = 0; port < circuit->input_count + circuit->output_count;) {
        struct bus bus = table->is_csv
                             ? (struct bus){text_of(port_name(circuit, port)), port, 1, false}
                             : bus_at(circuit, port);
        if (!LIST_PUSH(&table->columns, bus))
            return false;
        begin_cell(table, table->columns.count - 1, bus.name.length);
        if (table->is_csv)
            markup_write_csv_field(table->file, bus.name);
        else
            output_write(table->file, bus.name.start, bus.name.length);
        port += bus.width;
    }
    output_string(table->file, "\n");
    return true;
}

bool port_table_add_vector(struct port_table *table, const uint8_t *vector)
{
    return byte_queue_add(&table->vectors, vector, table->circuit->input_count);
}

/* A digit with an unknown bit is x. */
static void write_value(const struct port_table *table, struct bus bus, const uint8_t *vector,
                        const uint8_t *row)
{
    uint32_t inputs = table->circuit->input_count;
    for (uint32_t digit = digits_of(bus); digit-- > 0;) {
        unsigned nibble = 0;
        for (uint32_t bit = 4 * digit; bit < MIN(4 * digit + 4, bus.width); bit++) {
            uint32_t port = bus_port(bus, bit);
            unsigned value = port < inputs ? vector[port] : row[port - inputs];
            nibble |= value == LOGIC_X ? 16 : value << bit % 4;
        }
        output_write(table->file, &"0123456789abcdefx"[MIN(nibble, 16)], 1);
    }
}

bool port_table_write_rows(struct port_table *table, const uint8_t *rows, size_t count)
{
    for (size_t row = 0; row < count; row++, table->rows++) {
        const uint8_t *vector = byte_queue_take(&table->vectors, table->circuit->input_count);
        if (!table->is_csv)
            output_format(table->file, "%6" PRIu64, table->rows);
        for (size_t column = 0; column < table->columns.count; column++) {
            begin_cell(table, column, digits_of(table->columns.items[column]));
            write_value(table, table->columns.items[column], vector,
                        rows + row * table->circuit->output_count);
        }
        output_string(table->file, "\n");
    }
    return output_ok(table->file);
}

void port_table_release(struct port_table *table)
{
    free(table->columns.items);
    free(table->vectors.bytes.items);
}
