/* Writes a circuit as Verilog-2001. With its test bench it behaves, tick for tick, as cmbsim does.
 */
#ifndef CMBSIM_REPORT_VERILOG_H
#define CMBSIM_REPORT_VERILOG_H

#include "base/output_file.h"
#include "circuit/timing.h"

/* The test bench comes with a wrapper whose ports are buses. False when out of memory. */
bool verilog_write(struct output_file *file, const struct circuit *circuit,
                   const struct timing *timing, struct text name, bool with_testbench);

#endif
