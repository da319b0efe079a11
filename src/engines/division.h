/* How a parallel engine gets its partition. */
#ifndef CMBSIM_ENGINES_DIVISION_H
#define CMBSIM_ENGINES_DIVISION_H

#include "engines/engine.h"

/* One part per thread, by the method asked for or else the one that suits the engine, weighted by
 * a trial run if the run is long enough. Notes the outcome in the statistics. */
bool divide_circuit(const struct simulation *simulation, struct partition *partition,
                    struct statistics *statistics);

#endif
