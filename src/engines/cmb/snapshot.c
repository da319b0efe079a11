#include "engines/cmb/snapshot.h"

#include "engines/cmb/worker.h"

#include <stdlib.h>
#include <string.h>

void snapshots_init(struct snapshots *snapshots, const struct cmb *cmb)
{
    const struct network *network = &cmb->network;
    size_t pins = network->lps[network->lp_count].first_pin;
    *snapshots = (struct snapshots){0};
    if (!cmb->simulation->tracer.step)
        return;
    for (size_t i = 0; i < COUNT_OF(snapshots->states); i++) {
        snapshots->states[i].clock = ARENA_ARRAY(&snapshots->arena, tick_t, network->lp_count);
        snapshots->states[i].unread_start = ARENA_ARRAY(&snapshots->arena, uint32_t, pins + 1);
    }
    snapshots->reported_tail = ARENA_ARRAY(&snapshots->arena, cursor_t, network->lp_count);
    snapshots->is_listed = ARENA_ARRAY(&snapshots->arena, bool, network->band_count);
    snapshots->failed = snapshots->arena.failed && !fail_memory(cmb->simulation->diagnostics);
    for (uint32_t lp = 0; !snapshots->failed && lp < network->lp_count; lp++)
        snapshots->reported_tail[lp] = network->lps[lp].output.tail;
}

void snapshots_release(struct snapshots *snapshots)
{
    for (struct trace_state *state = snapshots->states; state < snapshots->states + 2; state++) {
        free(state->sent.items);
        free(state->tentative.items);
        free(state->unread.items);
        free(state->ready.items);
        free(state->lne.items);
    }
    arena_release(&snapshots->arena);
}

static struct trace_event describe(event_t event, uint32_t net)
{
    return (struct trace_event){event_time(event), net, (uint8_t)event_value(event)};
}

/* Events just sent are still unread, so the blocks that hold them cannot have been freed. */
static bool copy_channels(struct snapshots *snapshots, const struct cmb *cmb,
                          struct trace_state *state)
{
    const struct network *network = &cmb->network;
    const struct circuit *circuit = cmb->simulation->circuit;
    bool ok = true;
    for (uint32_t net = 0; net < circuit->net_count; net++) {
        uint32_t lp = network->lp_of_net[net];
        event_t event;
        for (cursor_t at = snapshots->reported_tail[lp];
             (event = channel_look(&at)) != END_OF_QUEUE; at++)
            ok &= LIST_PUSH(&state->sent, describe(event, net));
        snapshots->reported_tail[lp] = network->lps[lp].output.tail;
        if ((event = network_tentative(network, lp)) != END_OF_QUEUE)
            ok &= LIST_PUSH(&state->tentative, describe(event, net));
        const cursor_t *cursor = &network->cursors[network->lps[lp].first_pin];
        for (uint32_t pin = circuit->fanin_start[net]; pin < circuit->fanin_start[net + 1]; pin++) {
            for (cursor_t at = *cursor++; (event = channel_look(&at)) != END_OF_QUEUE; at++)
                ok &= LIST_PUSH(&state->unread, describe(event, circuit->fanin[pin]));
            state->unread_start[pin + 1] = (uint32_t)state->unread.count;
        }
    }
    return ok;
}

static void copy_clocks(const struct cmb *cmb, struct trace_state *state)
{
    const struct network *network = &cmb->network;
    for (uint32_t lp = 0; lp < network->lp_count; lp++)
        state->clock[network->net_of_lp[lp]] =
            network->clocks ? network->clocks[lp] : cmb->window.end;
    for (uint32_t row = 0; !network->clocks && row < network->row_count; row++)
        for (uint32_t i = 0; i < network->rows[row].lp_count; i++)
            state->clock[network->net_of_lp[network->rows[row].first_lp + i]] =
                network->bands[network->rows[row].band].floor;
    for (uint32_t net = 0; net < network->lp_count; net++)
        state->clock[net] = MAX(state->clock[net], cmb->workers[0].known_until);
}

static bool list_flagged_lps(struct snapshots *snapshots, const struct cmb *cmb, uint32_t id,
                             struct trace_state *state)
{
    const struct network *network = &cmb->network;
    const struct band *band = &network->bands[id];
    uint32_t processor = cmb->options.scheduler == SCHEDULER_FIFO ? 0 : band->home;
    bool ok = true;
    for (uint32_t row = band->first_row; !snapshots->is_listed[id] && row < band->end_row; row++)
        for (uint64_t flags = network->active[row] | network->inbox[row]; flags; flags &= flags - 1)
            ok &= LIST_PUSH(&state->ready,
                            (struct trace_listing){
                                network->net_of_lp[network->rows[row].first_lp + lowest_bit(flags)],
                                processor, 0});
    snapshots->is_listed[id] = true;
    return ok;
}

/* The lists' own order first; then what is on its way to them, and what waits in its band. */
static bool copy_activation_lists(struct snapshots *snapshots, const struct cmb *cmb,
                                  struct trace_state *state)
{
    const struct fifo *central = &cmb->lists.central;
    heap_t sorted = {0};
    bool ok = true;
    memset(snapshots->is_listed, 0, cmb->network.band_count * sizeof *snapshots->is_listed);
    for (uint64_t ticket = central->next_out; ticket < central->next_in; ticket++)
        ok &= list_flagged_lps(snapshots, cmb, central->cells[ticket % central->cell_count] - 1,
                               state);
    for (unsigned id = 0; cmb->lists.own && id < cmb->threads; id++) {
        const heap_t *list = &cmb->lists.own[id].bands;
        for (size_t i = 0; i < list->count; i++)
            ok &= heap_push(&sorted, list->items[i].key, list->items[i].item);
        while (sorted.count)
            ok &= list_flagged_lps(snapshots, cmb, heap_pop(&sorted).item, state);
    }
    free(sorted.items);
    for (unsigned id = 0; id < cmb->threads; id++)
        for (size_t i = 0; i < cmb->workers[id].deferred.count; i++)
            ok &= list_flagged_lps(snapshots, cmb, cmb->workers[id].deferred.items[i], state);
    for (uint32_t band = 0; band < cmb->network.band_count; band++)
        ok &= list_flagged_lps(snapshots, cmb, band, state);
    return ok;
}

static bool copy_lne_lists(const struct cmb *cmb, struct trace_state *state)
{
    bool ok = true;
    for (unsigned id = 0; id < cmb->threads; id++) {
        const u32_list *list = &cmb->workers[id].lne_list;
        for (size_t i = 0; i < list->count; i++) {
            uint32_t lp = lp_of_flag(&cmb->network, list->items[i]);
            if (cmb->least_next_event[lp] != TICK_NEVER)
                ok &= LIST_PUSH(&state->lne, (struct trace_listing){cmb->network.net_of_lp[lp], id,
                                                                    cmb->least_next_event[lp]});
        }
    }
    return ok;
}

void snapshots_report(struct snapshots *snapshots, const struct cmb *cmb, struct trace_step step)
{
    const struct tracer *tracer = &cmb->simulation->tracer;
    if (!tracer->step || snapshots->failed)
        return;
    step.before = &snapshots->states[snapshots->latest];
    struct trace_state *state = &snapshots->states[snapshots->latest ^= 1];
    step.after = state;
    state->sent.count = state->tentative.count = state->unread.count = 0;
    state->ready.count = state->lne.count = 0;
    state->window_end = cmb->window.end;
    copy_clocks(cmb, state);
    bool copied = copy_channels(snapshots, cmb, state) &&
                  copy_activation_lists(snapshots, cmb, state) && copy_lne_lists(cmb, state);
    snapshots->failed = !(copied || fail_memory(cmb->simulation->diagnostics)) ||
                        !tracer->step(tracer->context, &step);
}
