/* Reads a netlist into a circuit. */
#ifndef CMBSIM_PARSERS_NETLIST_H
#define CMBSIM_PARSERS_NETLIST_H

#include "base/diagnostics.h"
#include "circuit/circuit.h"

bool netlist_load(const char *path, struct circuit *circuit, struct diagnostics *diagnostics);

/* From memory; `name` is for messages. */
bool netlist_parse(const char *name, struct text source, struct circuit *circuit,
                   struct diagnostics *diagnostics);

#endif
