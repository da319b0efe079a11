#include "kernel/model/links.h"

#include "base/heap.h"

#include <stdlib.h>

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_receiver(const void *a, const void *b)
{
    return compare(((const struct link *)a)->to, ((const struct link *)b)->to);
}

static int by_sender_receiver_and_delay(const void *first, const void *second)
{
    const struct link *a = first;
    const struct link *b = second;
    return 4 * compare(a->from, b->from) + 2 * compare(a->to, b->to) +
           compare(a->least_delay, b->least_delay);
}

/* Each process gets the run of links that start at it, or that end at it. */
static void group_links(cmbsim_model *model, bool are_incoming)
{
    if (model->links.count)
        qsort(model->links.items, model->links.count, sizeof(struct link),
              are_incoming ? by_receiver : by_sender_receiver_and_delay);
    size_t at = 0;
    for (size_t process = 0; process < model->processes.count; process++) {
        model->processes.items[process].first_link = at;
        while (at < model->links.count &&
               (are_incoming ? model->links.items[at].to : model->links.items[at].from) == process)
            at++;
        model->processes.items[process].end_link = at;
    }
}

void links_index(cmbsim_model *model)
{
    group_links(model, false);
}

tick_t links_least_delay(const cmbsim_model *model, uint32_t from, uint32_t to)
{
    if (from == to)
        return 1;
    const struct link *links = model->links.items;
    const struct process *sender = &model->processes.items[from];
    size_t low = sender->first_link;
    for (size_t high = sender->end_link; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (links[middle].to < to)
            low = middle + 1;
        else
            high = middle;
    }
    bool is_linked = low < sender->end_link && links[low].to == to;
    return is_linked ? MIN(links[low].least_delay, model->any_link_delay) : model->any_link_delay;
}

static bool shorten(cmbsim_model *model, heap_t *open, uint32_t process, tick_t distance)
{
    if (distance >= model->processes.items[process].cut_distance)
        return true;
    model->processes.items[process].cut_distance = distance;
    return heap_push(open, distance, process);
}

/* Dijkstra's algorithm, backwards from the links that cross. */
static bool measure_cut_distances(cmbsim_model *model, struct lockstep *lockstep)
{
    const struct process *processes = model->processes.items;
    heap_t open = {0};
    bool ok = true;
    group_links(model, true);
    for (size_t i = 0; ok && i < model->links.count; i++) {
        const struct link *link = &model->links.items[i];
        lockstep_link(lockstep, processes[link->from].thread, processes[link->to].thread,
                      link->least_delay);
        if (processes[link->from].thread != processes[link->to].thread)
            ok = shorten(model, &open, link->from, link->least_delay);
    }
    while (ok && open.count) {
        struct heap_entry nearest = heap_pop(&open);
        const struct process *process = &processes[nearest.item];
        for (size_t i = process->first_link;
             ok && nearest.key == process->cut_distance && i < process->end_link; i++)
            ok = shorten(model, &open, model->links.items[i].from,
                         tick_add(nearest.key, model->links.items[i].least_delay));
    }
    free(open.items);
    return ok;
}

bool links_divide(cmbsim_model *model, struct lockstep *lockstep)
{
    unsigned threads = lockstep->thread_count;
    for (size_t i = 0; i < model->processes.count; i++) {
        model->processes.items[i].thread = (uint32_t)(i * threads / model->processes.count);
        model->processes.items[i].cut_distance = model->any_link_delay;
    }
    for (unsigned a = 0; model->any_link_delay != TICK_NEVER && a < threads; a++)
        for (unsigned b = 0; b < a; b++)
            lockstep_link(lockstep, a, b, model->any_link_delay);
    return measure_cut_distances(model, lockstep) && lockstep_seal(lockstep);
}
