#include "engines/division.h"

#include "engines/trial.h"

#include <stdlib.h>

/* Without feedback, cmb pipelines windows through blocks of ranks. With it, and in lockstep, what
 * counts is that threads wait for one another once a cycle, not at every level. */
static enum partition_method suitable_method(const struct simulation *simulation)
{
    bool pipelines = simulation->options.engine == ENGINE_CMB &&
                     circuit_register_count(simulation->circuit) == 0;
    return pipelines ? PARTITION_BLOCK : PARTITION_CONES;
}

bool divide_circuit(const struct simulation *simulation, struct partition *partition,
                    struct statistics *statistics)
{
    const struct engine_options *options = &simulation->options;
    enum partition_method method =
        options->partition == PARTITION_AUTO ? suitable_method(simulation) : options->partition;
    bool uses_weights =
        options->threads > 1 && method != PARTITION_CYCLIC && method != PARTITION_RANDOM;
    uint32_t *work = uses_weights ? trial_measure_work(simulation) : NULL;
    *partition = (struct partition){
        .method = method,
        .parts = options->threads,
        .weight = work,
        .copies_gates = method == PARTITION_CONES && options->engine == ENGINE_LOCKSTEP,
    };
    bool ok = partition_make(partition, simulation->circuit, simulation->diagnostics);
    const struct setting settings[] = {
        {"partition", partition_method_names[method], 0},
        {"weights", work ? "activity" : "equal", 0},
        {"cut_nets", NULL, partition->cut_nets},
        {"copied_gates", NULL, (double)partition->copied_gates},
        {"balance", NULL, partition->balance},
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        statistics_add_setting(statistics, settings[i]);
    partition->weight = NULL;
    free(work);
    return ok;
}
