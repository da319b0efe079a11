/* The result proper: one line per vector, one character per output. */
#ifndef CMBSIM_REPORT_ROWS_H
#define CMBSIM_REPORT_ROWS_H

#include "base/output_file.h"

bool rows_write(struct output_file *file, const uint8_t *rows, size_t count, size_t width);

#endif
