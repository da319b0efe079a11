/* The page that plays back traces. It gets the engine's states as data, and only draws them. */
#ifndef CMBSIM_REPORT_EXPLAIN_PAGE_H
#define CMBSIM_REPORT_EXPLAIN_PAGE_H

#include "circuit/timing.h"
#include "engines/trace.h"
#include "report/json.h"

/* NULL when out of memory. */
json_t *explain_step_to_json(const struct circuit *circuit, const struct trace_step *step,
                             const char *words);

/* `runs` is an array of {title, processors, steps}, and is freed. */
bool explain_write_page(struct output_file *file, const struct circuit *circuit,
                        const struct timing *timing, json_t *runs, struct text subject,
                        struct diagnostics *diagnostics);

#endif
