/* Inputs and outputs under their names: as a table for people, with buses in hex, or as CSV with a
 * column per bit, which reads back as vectors with their expected outputs. */
#ifndef CMBSIM_REPORT_PORT_TABLE_H
#define CMBSIM_REPORT_PORT_TABLE_H

#include "base/byte_queue.h"
#include "base/output_file.h"
#include "circuit/bus.h"

/* Set the first three, and leave the rest zero. */
struct port_table {
    struct output_file *file;
    const struct circuit *circuit;
    bool is_csv;

    LIST(struct bus) columns;
    struct byte_queue vectors; /* whose rows have not come yet */
    uint64_t rows;
};

/* Both are false when out of memory. */
bool port_table_begin(struct port_table *table);
bool port_table_add_vector(struct port_table *table, const uint8_t *vector);

bool port_table_write_rows(struct port_table *table, const uint8_t *rows, size_t count);
void port_table_release(struct port_table *table);

#endif
