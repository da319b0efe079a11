/* The results of `compare`. `subject` names the circuit. */
#ifndef CMBSIM_REPORT_COMPARISON_REPORT_H
#define CMBSIM_REPORT_COMPARISON_REPORT_H

#include "analysis/comparison.h"
#include "report/json.h"

void comparison_write_table(struct output_file *file, const struct comparison *comparison);
void comparison_write_csv(struct output_file *file, const struct comparison *comparison,
                          struct text subject);

/* False when out of memory. */
bool comparison_write_page(struct output_file *file, const struct comparison *comparison,
                           struct text subject);

/* NULL when out of memory. */
json_t *comparison_to_json(const struct comparison *comparison);

#endif
