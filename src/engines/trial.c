#include "engines/trial.h"

#include "engines/event_loop/event_loop.h"

#include <stdlib.h>

enum {
    RUN_PER_TRIAL = 64, /* the trial takes about this small a share of the run */
    LEAST_VECTORS = 4,
    MOST_VECTORS = 256,
    MOST_EVENTS_PER_NET = 32, /* enough to tell, and an end to oscillators */
    WORK_PER_CHANGE = 4,      /* of a net, or of one of its gate's inputs */
    WORK_PER_CLOCK_EDGE = 2,
};

/* Counts each net's changes, leaving out the first cycle, in which all leave x. Returns the number
 * of cycles that it began. */
static size_t count_changes(const struct simulation *simulation, struct event_loop *loop,
                            size_t vectors, uint32_t *changes)
{
    const struct stimulus *stimulus = simulation->stimulus;
    tick_t period = simulation->timing->period;
    uint64_t most_events = (uint64_t)MOST_EVENTS_PER_NET * simulation->circuit->net_count;
    size_t cycle = 0;
    for (bool ok = true; ok && cycle < vectors; cycle++) {
        tick_t start = cycle * period;
        ok = (cycle == 0 || event_loop_clock_edge(loop, start)) &&
             event_loop_apply(loop, start, stimulus->preview + cycle * stimulus->width);
        for (tick_t time; ok && (time = wheel_next_time(&loop->wheel)) < start + period;) {
            ok = event_loop_tick(loop, time) && loop->events < most_events;
            for (size_t i = 0; ok && cycle > 0 && i < loop->changes.count; i++)
                changes[change_net(loop->changes.items[i])]++;
        }
    }
    return cycle;
}

struct trial trial_run(const struct simulation *simulation)
{
    const struct circuit *circuit = simulation->circuit;
    uint64_t wanted = stimulus_expected_count(simulation->stimulus) / RUN_PER_TRIAL;
    wanted = MIN(MIN(wanted, MOST_VECTORS), simulation->stimulus->limit);
    if (wanted < LEAST_VECTORS)
        return (struct trial){0};
    size_t vectors = stimulus_preview(simulation->stimulus, wanted);

    struct event_loop loop;
    uint32_t *changes = calloc(circuit->net_count, sizeof *changes);
    uint32_t *work = NULL;
    if (event_loop_init(&loop, circuit, simulation->timing) && changes)
        work = calloc(circuit->net_count, sizeof *work);
    size_t cycles = work ? count_changes(simulation, &loop, MIN(vectors, wanted), changes) : 0;
    uint64_t events = 0;
    for (uint32_t net = 0; work && net < circuit->net_count; net++) {
        uint64_t count = changes[net];
        events += count;
        if (net >= circuit->first_gate)
            FOR_EACH_FANIN (source, circuit, net)
                count += changes[*source];
        uint64_t edges = circuit->type[net] == GATE_DFF ? cycles : 0;
        work[net] =
            (uint32_t)MIN(1 + WORK_PER_CHANGE * count + WORK_PER_CLOCK_EDGE * edges, UINT32_MAX);
    }
    event_loop_release(&loop);
    free(changes);
    return (struct trial){work, cycles > 1 ? events / (cycles - 1) : 0};
}
