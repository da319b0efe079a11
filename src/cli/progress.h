/* A progress bar on standard error, if that is a terminal and the run is long. */
#ifndef CMBSIM_CLI_PROGRESS_H
#define CMBSIM_CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

struct progress {
    bool is_enabled;
    double start, next_draw;
};

struct progress progress_start(bool is_wanted);

/* `share` is from 0 to 1, or negative if unknown. */
void progress_update(struct progress *progress, uint64_t vectors, double share);

/* Erases the bar, if there can be one, before other text is printed. */
void progress_clear_line(void);

#endif
