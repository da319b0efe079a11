/* A run's statistics: as JSON for scripts, and as a few lines for people. */
#ifndef CMBSIM_REPORT_STATISTICS_REPORT_H
#define CMBSIM_REPORT_STATISTICS_REPORT_H

#include "engines/statistics.h"
#include "report/json.h"

/* NULL when out of memory. */
json_t *statistics_to_json(const struct statistics *statistics);

void statistics_write_summary(struct output_file *file, const struct statistics *statistics);

/* A number with thousands separators. Use `.text` within the same expression. */
struct grouped {
    char text[28];
};

struct grouped group_digits(uint64_t number);

#endif
