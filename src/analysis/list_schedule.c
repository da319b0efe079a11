/* Costs are small whole numbers, so time goes in single steps round a ring of buckets, and tasks
 * join first-in, first-out lists in the order in which they become ready. No heap is needed. */
#include "analysis/list_schedule.h"

#include "base/compiler.h"
#include "base/random.h"

const char *const assignment_names[ASSIGNMENT_COUNT] = {"cyclic", "block", "random", "fifo",
                                                        "steal"};

#define NONE UINT32_MAX
#define TAKEN UINT32_MAX

struct processor {
    uint32_t head, tail; /* its list of ready tasks */
    uint32_t task;       /* that it runs, or NONE */
    uint32_t next_in_bucket;
};

struct schedule {
    const struct task_graph *graph;
    enum assignment assignment;
    unsigned count;
    struct processor *processors;
    struct task_state {
        uint32_t waiting; /* predecessors still to end, or TAKEN */
        uint32_t next;    /* in a processor's list */
    } * states;
    uint32_t *all_ready; /* in order; with stealing, also those since taken from their lists */
    size_t all_head, all_tail;
    uint32_t *buckets; /* the processors whose tasks end at a time, modulo the ring's size */
    size_t ring_mask;
    uint64_t now;
    uint32_t *free; /* under static assignment, those that are free and may have work */
    size_t free_count, running;
};

static unsigned home_of(const struct schedule *schedule, uint32_t task)
{
    uint32_t gate = schedule->graph->tasks[task].gate;
    if (schedule->assignment == ASSIGN_BLOCK)
        return (unsigned)((uint64_t)gate * schedule->count / schedule->graph->gate_count);
    return (schedule->assignment == ASSIGN_RANDOM ? (uint32_t)random_mix(gate + 1) : gate) &
           (schedule->count - 1);
}

/* `by` is the processor that ended the task's last predecessor, or NONE. */
static void make_ready(struct schedule *schedule, uint32_t task, uint32_t by)
{
    bool is_static = schedule->assignment < ASSIGN_FIFO;
    if (!is_static)
        schedule->all_ready[schedule->all_tail++] = task;
    if (schedule->assignment == ASSIGN_FIFO)
        return;
    uint32_t owner = is_static || by == NONE ? home_of(schedule, task) : by;
    struct processor *processor = &schedule->processors[owner];
    if (processor->head != NONE) {
        schedule->states[processor->tail].next = task;
    } else {
        processor->head = task;
        if (is_static && processor->task == NONE)
            schedule->free[schedule->free_count++] = owner;
    }
    processor->tail = task;
    schedule->states[task].next = NONE;
}

static void start(struct schedule *schedule, uint32_t id, uint32_t task)
{
    uint32_t *bucket =
        &schedule
             ->buckets[(schedule->now + schedule->graph->tasks[task].cost) & schedule->ring_mask];
    schedule->states[task].waiting = TAKEN;
    schedule->processors[id].task = task;
    schedule->processors[id].next_in_bucket = *bucket;
    *bucket = id;
    schedule->running++;
}

static bool start_from_own_list(struct schedule *schedule, uint32_t id)
{
    struct processor *processor = &schedule->processors[id];
    for (uint32_t task; (task = processor->head) != NONE;) {
        processor->head = schedule->states[task].next;
        if (schedule->states[task].waiting != TAKEN) {
            start(schedule, id, task);
            return true;
        }
    }
    return false;
}

/* The processors in `free` from `newly_free` on may have work of their own. */
static void dispatch(struct schedule *schedule, size_t newly_free)
{
    size_t kept = newly_free;
    for (size_t i = newly_free; i < schedule->free_count; i++)
        if (!start_from_own_list(schedule, schedule->free[i]) &&
            schedule->assignment >= ASSIGN_FIFO)
            schedule->free[kept++] = schedule->free[i];
    schedule->free_count = kept;
    while (schedule->free_count && schedule->all_head < schedule->all_tail) {
        uint32_t task = schedule->all_ready[schedule->all_head++];
        if (schedule->states[task].waiting != TAKEN)
            start(schedule, schedule->free[--schedule->free_count], task);
    }
}

static void end_tasks(struct schedule *schedule)
{
    const struct task_graph *graph = schedule->graph;
    uint32_t *bucket = &schedule->buckets[schedule->now & schedule->ring_mask];
    for (uint32_t id = *bucket; id != NONE; id = schedule->processors[id].next_in_bucket) {
        struct processor *processor = &schedule->processors[id];
        const struct task *task = &graph->tasks[processor->task];
        for (uint32_t edge = task->first_successor; edge < task[1].first_successor; edge++)
            if (--schedule->states[graph->successors[edge]].waiting == 0)
                make_ready(schedule, graph->successors[edge], id);
        processor->task = NONE;
        schedule->running--;
        if (schedule->assignment >= ASSIGN_FIFO || processor->head != NONE)
            schedule->free[schedule->free_count++] = id;
    }
    *bucket = NONE;
}

static void run(struct schedule *schedule)
{
    for (size_t i = 0; i <= schedule->ring_mask; i++)
        schedule->buckets[i] = NONE;
    for (uint32_t id = 0; id < schedule->count; id++) {
        schedule->processors[id] = (struct processor){NONE, NONE, NONE, NONE};
        if (schedule->assignment >= ASSIGN_FIFO)
            schedule->free[schedule->free_count++] = id;
    }
    for (uint32_t task = 0; task < schedule->graph->task_count; task++)
        if ((schedule->states[task].waiting = schedule->graph->tasks[task].predecessors) == 0)
            make_ready(schedule, task, NONE);
    for (dispatch(schedule, 0); schedule->running;) {
        size_t idle = schedule->free_count;
        schedule->now++;
        end_tasks(schedule);
        dispatch(schedule, idle);
    }
}

uint64_t list_schedule(const struct task_graph *graph, enum assignment assignment,
                       unsigned processors)
{
    struct arena arena = {0};
    struct schedule schedule = {
        .graph = graph, .assignment = assignment, .count = processors, .ring_mask = 1};
    while (schedule.ring_mask < graph->greatest_cost)
        schedule.ring_mask = 2 * schedule.ring_mask + 1;
    schedule.processors = ARENA_ARRAY(&arena, struct processor, processors);
    schedule.free = ARENA_ARRAY(&arena, uint32_t, processors);
    schedule.states = ARENA_ARRAY(&arena, struct task_state, graph->task_count);
    schedule.all_ready =
        ARENA_ARRAY(&arena, uint32_t, assignment >= ASSIGN_FIFO ? graph->task_count : 0);
    schedule.buckets = ARENA_ARRAY(&arena, uint32_t, schedule.ring_mask + 1);
    bool ok = !arena.failed;
    if (ok)
        run(&schedule);
    arena_release(&arena);
    return ok ? schedule.now : UINT64_MAX;
}
