/* Writes a circuit as a netlist. verilog.h has the fourth format. */
#ifndef CMBSIM_REPORT_NETLIST_WRITER_H
#define CMBSIM_REPORT_NETLIST_WRITER_H

#include "base/output_file.h"
#include "circuit/circuit.h"

/* Names for the nets that a writer adds, or cannot call by their own: they start with more
 * underscores than any net's does. */
struct own_names {
    char prefix[CIRCUIT_MAX_NAME + 2];
};

void own_names_choose(struct own_names *names, const struct circuit *circuit);

/* `initial_state` is for the flip-flops that state none; x leaves it open. */
void bench_write(struct output_file *file, const struct circuit *circuit, uint8_t initial_state);
void blif_write(struct output_file *file, const struct circuit *circuit, uint8_t initial_state,
                struct text name);
void dot_write(struct output_file *file, const struct circuit *circuit);

#endif
