#include "engines/choice.h"

#include "engines/cmb/cmb.h"
#include "kernel/cpus.h"
#include "kernel/team.h"

enum {
    GATES_PER_THREAD = 500, /* fewer do not repay the traffic between cores */
    BATCH_VECTORS = 256,    /* a shorter run does not repay cmb's set-up */
};

/* cmb wins where it can take many vectors in one activation: where nothing feeds back. */
static bool cmb_pays(const struct simulation *simulation)
{
    const struct circuit *circuit = simulation->circuit;
    uint64_t vectors = simulation->stimulus->total;
    return circuit_register_count(circuit) == 0 && circuit->loops.count == 0 &&
           circuit_gate_count(circuit) >= GATES_PER_THREAD &&
           (vectors == 0 || vectors >= BATCH_VECTORS) &&
           simulation->timing->period <= CMB_LAST_TICK / MAX(vectors, UINT32_MAX);
}

void choose_engine(struct simulation *simulation)
{
    struct engine_options *options = &simulation->options;
    if (options->engine == ENGINE_AUTO && options->partition != PARTITION_AUTO)
        options->engine = cmb_pays(simulation) ? ENGINE_CMB : ENGINE_LOCKSTEP;
    if (options->engine == ENGINE_AUTO)
        options->engine = cmb_pays(simulation) ? ENGINE_CMB : ENGINE_SEQ;
    if (options->engine == ENGINE_SEQ) {
        options->threads = 1;
    } else if (options->threads == 0) {
        unsigned cpus = cpus_available();
        options->threads = CLAMP(circuit_gate_count(simulation->circuit) / GATES_PER_THREAD, 1,
                                 MIN(cpus, TEAM_MAX_SIZE));
    }
}
