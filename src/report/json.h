/* JSON output, built with Jansson. */
#ifndef CMBSIM_REPORT_JSON_H
#define CMBSIM_REPORT_JSON_H

#include "base/output_file.h"

#include <jansson.h>

/* Jansson's integers are signed. Past their range, the nearest real number stands in. */
json_t *json_count(uint64_t count);

/* JSON must be UTF-8. Text that is not is taken as Latin-1. */
json_t *json_text(const char *text);

/* Jansson takes over a value even when it cannot add it, so failures can be gathered. Returns the
 * value that was being built, or frees it and returns NULL. */
json_t *json_unless(int failed, json_t *value);

/* Writes the value and a newline, and frees it. NULL stands for having run out of memory. */
bool json_write(struct output_file *file, json_t *value, struct diagnostics *diagnostics);

#endif
