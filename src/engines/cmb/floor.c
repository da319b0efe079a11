#include "engines/cmb/floor.h"

#include "engines/cmb/lp.h"

static uint64_t stride_of(const struct window *window, tick_t time)
{
    return time > window->start ? (time - window->start) / window->stride : 0;
}

uint64_t floor_stride(const struct cmb *cmb, const struct band *band)
{
    return stride_of(&cmb->window, atomic_load_explicit(&band->floor, memory_order_relaxed));
}

static tick_t least_source_floor(const struct cmb *cmb, const struct band *band)
{
    const struct network *network = &cmb->network;
    tick_t least = cmb->window.end; /* the primary inputs are known that far */
    for (uint32_t i = band->first_source; i < band->end_source; i++) {
        tick_t floor = atomic_load_explicit(&network->bands[network->band_sources[i]].floor,
                                            memory_order_acquire);
        least = MIN(least, floor);
    }
    return MAX(least, cmb->window.start);
}

/* Only bands on cycles add lookahead. The others could add a tick, but readers would then stop a
 * tick into the next clock cycle, and have to run twice for it. */
static tick_t next_possible_send(const struct cmb *cmb, const struct band *band)
{
    tick_t period = cmb->simulation->timing->period;
    if (band->kind == BAND_LOOP_GATE)
        return lp_next_possible_send(cmb, cmb->network.rows[band->first_row].first_lp,
                                     band->progress);
    if (band->kind == BAND_FORWARD)
        return band->progress;
    return cmb->options.no_register_lookahead
               ? band->progress + cmb->simulation->timing->least_delay
               : (band->progress / period + 1) * period;
}

static void send_null_message(struct worker *worker, struct band *band)
{
    const struct cmb *cmb = worker->cmb;
    tick_t before = atomic_load_explicit(&band->floor, memory_order_relaxed);
    tick_t after = next_possible_send(cmb, band);
    if (after <= before)
        return;
    atomic_store_explicit(&band->floor, after, memory_order_release);
    worker->counts[CMB_NULL_MESSAGES]++;
    if (before < cmb->window.end)
        for (uint32_t i = band->first_target; i < band->end_target; i++)
            activate_band(worker, cmb->network.band_targets[i]);
}

void floor_run_band(struct worker *worker, uint32_t id)
{
    const struct window *window = &worker->cmb->window;
    struct band *band = &worker->cmb->network.bands[id];
    band->progress = MAX(band->progress, window->start);
    tick_t safe = least_source_floor(worker->cmb, band);
    tick_t stride_end = window->start + (stride_of(window, band->progress) + 1) * window->stride;
    if (safe > stride_end) {
        safe = stride_end;
        activate_band(worker, id);
    }
    if (safe > band->progress) {
        lp_sweep(worker, band, safe);
        band->progress = safe;
    }
    send_null_message(worker, band);
}

tick_t floor_least_next_event(struct worker *worker)
{
    const struct network *network = &worker->cmb->network;
    tick_t least = TICK_NEVER;
    for (uint32_t row = 0; row < network->row_count; row++) {
        uint64_t flags = atomic_load_explicit(&network->inbox[row], memory_order_relaxed);
        for (flags |= network->active[row]; flags; flags &= flags - 1) {
            tick_t time =
                lp_least_next_event(worker, network->rows[row].first_lp + lowest_bit(flags));
            least = MIN(least, time);
        }
    }
    return least;
}
