/* A sweep is executed when it begins, and its processor is then busy for what it cost. The bands
 * that it requested are listed when it ends, and no sweep begins before those that feed it have
 * ended, so nothing is used before it exists in modelled time. */
#include "engines/cmb/virtual.h"

#include "engines/cmb/cmb.h"
#include "engines/cmb/deadlock.h"
#include "engines/cmb/floor.h"
#include "engines/cmb/lne.h"
#include "engines/cmb/setup.h"
#include "engines/cmb/snapshot.h"

#include <stdlib.h>

/* The cost model, which docs/analysis.md repeats. Stimulus and results are free. */
enum {
    COST_EVALUATION = 10,
    COST_ACTIVATION = 5,
    COST_NULL_MESSAGE = 1,
    COST_TAKING_A_BAND = 5,
    COST_STEAL = 20,
    COST_LNE_ENTRY = 1,
    COST_BARRIER_ROUND = 20,
};

struct processor {
    struct claim claim;
    bool is_busy, is_in_idle_list;
    tick_t least_next_event;
};

struct machine {
    struct cmb *cmb;
    struct processor *processors;
    uint64_t now;
    heap_t busy;    /* processors, by the end of their sweeps */
    uint32_t *idle; /* all that are, and some that no longer are */
    size_t idle_count;
    uint64_t *sweep_end; /* by band */
    struct random random;
    struct snapshots snapshots;
};

void virtual_note_activation(struct worker *worker, struct trace_step step, size_t evaluations)
{
    worker->counts[CMB_EVALUATIONS] += evaluations;
    snapshots_report(&worker->cmb->machine->snapshots, worker->cmb, step);
}

static uint64_t evaluating_cost(const uint64_t *counts)
{
    return COST_EVALUATION * counts[CMB_EVALUATIONS];
}

static uint64_t queue_cost(const uint64_t *counts)
{
    return COST_ACTIVATION * counts[CMB_ACTIVATIONS] +
           COST_NULL_MESSAGE * counts[CMB_NULL_MESSAGES] + COST_TAKING_A_BAND * counts[CMB_SWEEPS] +
           COST_STEAL * counts[CMB_STEALS];
}

static uint64_t inputs_exist_from(const struct machine *machine, const struct band *band)
{
    uint64_t time = machine->now;
    for (uint32_t i = band->first_source; i < band->end_source; i++)
        time = MAX(time, machine->sweep_end[machine->cmb->network.band_sources[i]]);
    return time;
}

/* False if the processor is busy, or finds no work. */
static bool begin_sweep(struct machine *machine, unsigned id)
{
    struct cmb *cmb = machine->cmb;
    struct worker *worker = &cmb->workers[id];
    struct processor *processor = &machine->processors[id];
    uint64_t evaluating = evaluating_cost(worker->counts);
    uint64_t in_queues = queue_cost(worker->counts);
    if (processor->is_busy || !activation_try_take(worker, &processor->claim))
        return false;
    const struct band *band = &cmb->network.bands[processor->claim.band];
    tick_t floor = band->floor;
    if (!machine->snapshots.failed)
        cmb_run_band(worker, processor->claim.band);
    if (band->floor > floor)
        snapshots_report(
            &machine->snapshots, cmb,
            (struct trace_step){.kind = TRACE_FLOOR, .processor = id, .time = band->floor});

    evaluating = evaluating_cost(worker->counts) - evaluating;
    in_queues = queue_cost(worker->counts) - in_queues;
    worker->counts[CMB_MODELLED_EVALUATING] += evaluating;
    worker->counts[CMB_MODELLED_QUEUES] += in_queues;
    uint64_t end = inputs_exist_from(machine, band) + evaluating + in_queues;
    if (cmb->options.is_shuffled) /* any time from none to very long */
        end =
            machine->now + random_below(&machine->random, 1U << random_below(&machine->random, 12));
    machine->sweep_end[processor->claim.band] = end;
    processor->is_busy = true;
    heap_push(&machine->busy, end, id);
    return true;
}

static void become_idle(struct machine *machine, unsigned id)
{
    if (!machine->processors[id].is_in_idle_list)
        machine->idle[machine->idle_count++] = id;
    machine->processors[id].is_in_idle_list = true;
}

/* Lists the bands that a processor has requested. They go to their homes first, if those are idle,
 * and then to any idle processor that can take them. */
static void hand_out_work(struct machine *machine, unsigned from)
{
    struct cmb *cmb = machine->cmb;
    struct worker *worker = &cmb->workers[from];
    u32_list requested = worker->deferred;
    worker->deferred = (u32_list){0};
    for (size_t i = 0; i < requested.count; i++)
        activation_list_band(worker, requested.items[i]);
    for (size_t i = 0; i < requested.count; i++)
        begin_sweep(machine, cmb->network.bands[requested.items[i]].home);
    free(requested.items);
    if (!begin_sweep(machine, from) && !machine->processors[from].is_busy)
        become_idle(machine, from);
    while (machine->idle_count > 0) {
        unsigned id = machine->idle[machine->idle_count - 1];
        if (!machine->processors[id].is_busy && !begin_sweep(machine, id))
            break;
        machine->processors[id].is_in_idle_list = false;
        machine->idle_count--;
    }
}

static void run_until_standstill(struct machine *machine)
{
    struct cmb *cmb = machine->cmb;
    /* All that the barrier's work requested is there before anybody starts. */
    for (unsigned id = 0; id < cmb->threads; id++) {
        u32_list *requested = &cmb->workers[id].deferred;
        for (size_t i = 0; i < requested->count; i++)
            activation_list_band(&cmb->workers[id], requested->items[i]);
        requested->count = 0;
    }
    for (unsigned id = 0; id < cmb->threads; id++)
        if (!begin_sweep(machine, id))
            become_idle(machine, id);
    while (machine->busy.count) {
        struct heap_entry ended = heap_pop(&machine->busy);
        machine->now = ended.key;
        machine->processors[ended.item].is_busy = false;
        activation_finish(&cmb->workers[ended.item], machine->processors[ended.item].claim);
        hand_out_work(machine, ended.item);
    }
}

static tick_t resolve_deadlock(struct machine *machine)
{
    struct cmb *cmb = machine->cmb;
    uint64_t cost = 0;
    tick_t earliest = TICK_NEVER;
    bool is_well = !machine->snapshots.failed;
    for (unsigned id = 0; id < cmb->threads; id++) {
        cost = MAX(cost, COST_LNE_ENTRY * cmb->workers[id].lne_list.count);
        machine->processors[id].least_next_event = lne_scan(&cmb->workers[id]);
        earliest = MIN(earliest, machine->processors[id].least_next_event);
        is_well &= !cmb->workers[id].blocks.ran_out;
    }
    for (unsigned reach = 1; reach < cmb->threads; reach *= 2)
        cost += COST_BARRIER_ROUND;
    machine->now += cost;
    if (!is_well || earliest >= cmb->window.end)
        return is_well ? earliest : TICK_NEVER;
    for (unsigned id = 0; id < cmb->threads; id++) {
        deadlock_break(&cmb->workers[id], machine->processors[id].least_next_event, earliest);
        cmb->workers[id].counts[CMB_MODELLED_RESOLVING] += cost;
    }
    snapshots_report(&machine->snapshots, cmb,
                     (struct trace_step){.kind = TRACE_DEADLOCK, .time = earliest});
    return earliest;
}

static void run_windows(struct machine *machine)
{
    struct cmb *cmb = machine->cmb;
    for (tick_t earliest = 0; !machine->snapshots.failed;) {
        window_advance(&cmb->workers[0], earliest);
        if (cmb->window.is_over)
            return;
        for (unsigned id = 0; id < cmb->threads; id++)
            window_enter(&cmb->workers[id]);
        snapshots_report(&machine->snapshots, cmb,
                         (struct trace_step){.kind = TRACE_WINDOW, .time = cmb->window.start});
        do
            run_until_standstill(machine);
        while ((earliest = resolve_deadlock(machine)) < cmb->window.end);
    }
}

static void book_time(const struct machine *machine)
{
    for (unsigned id = 0; id < machine->cmb->threads; id++) {
        uint64_t *counts = machine->cmb->workers[id].counts;
        counts[CMB_MODELLED_TIME] = machine->now;
        counts[CMB_MODELLED_WAITING] = machine->now - counts[CMB_MODELLED_EVALUATING] -
                                       counts[CMB_MODELLED_QUEUES] - counts[CMB_MODELLED_RESOLVING];
    }
}

bool virtual_run(struct cmb *cmb)
{
    struct machine machine = {.cmb = cmb, .random = {cmb->options.schedule_seed}};
    machine.processors = ARENA_ARRAY(&cmb->arena, struct processor, cmb->threads);
    machine.idle = ARENA_ARRAY(&cmb->arena, uint32_t, cmb->threads);
    machine.sweep_end = ARENA_ARRAY(&cmb->arena, uint64_t, cmb->network.band_count);
    machine.busy =
        (heap_t){ARENA_ARRAY(&cmb->arena, struct heap_entry, cmb->threads), 0, cmb->threads};
    bool ok = !cmb->arena.failed;
    for (unsigned id = 0; ok && id < cmb->threads; id++)
        ok = setup_open_channels(&cmb->workers[id]);
    if (!ok)
        return fail_memory(cmb->simulation->diagnostics);
    for (unsigned id = 0; id < cmb->threads; id++)
        setup_connect_pins(&cmb->workers[id]);

    cmb->machine = &machine;
    snapshots_init(&machine.snapshots, cmb);
    run_windows(&machine);
    book_time(&machine);
    snapshots_release(&machine.snapshots);
    cmb->machine = NULL;
    return !machine.snapshots.failed;
}
