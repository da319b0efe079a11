/* Delay files: `default D`, `type TYPE D` and `net NAME D`, one rule per line. */
#ifndef CMBSIM_CIRCUIT_DELAY_FILE_H
#define CMBSIM_CIRCUIT_DELAY_FILE_H

#include "base/diagnostics.h"
#include "circuit/timing.h"

/* Sets the delays that the file's rules cover, and analyzes the timing again. */
bool delay_file_apply(const char *path, const struct circuit *circuit, struct timing *timing,
                      struct diagnostics *diagnostics);

#endif
