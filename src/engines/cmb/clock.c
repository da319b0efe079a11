#include "engines/cmb/clock.h"

tick_t clock_least_input(const struct worker *worker, uint32_t lp)
{
    const struct network *network = &worker->cmb->network;
    tick_t least = worker->cmb->window.end;
    for (uint32_t pin = network->lps[lp].first_pin; pin < network->lps[lp + 1].first_pin; pin++) {
        tick_t clock = atomic_load_explicit(&network->clocks[network->source_of_pin[pin]],
                                            memory_order_acquire);
        least = MIN(least, clock);
    }
    return MAX(least, worker->known_until);
}

/* What the last event tells its readers by itself: a net changes once per tick, and with register
 * lookahead they know that a flip-flop changes once per period. */
static tick_t implied_by_last_event(const struct cmb *cmb, const struct lp *lp)
{
    bool per_period = lp_is_register(lp) && !cmb->options.no_register_lookahead;
    return event_time(channel_peek(lp->output.tail - 1)) +
           (per_period ? cmb->simulation->timing->period : 1);
}

bool clock_advance(struct worker *worker, uint32_t lp, size_t sent, tick_t promise)
{
    const struct cmb *cmb = worker->cmb;
    _Atomic tick_t *clock = &cmb->network.clocks[lp];
    tick_t before = atomic_load_explicit(clock, memory_order_relaxed);
    tick_t after = sent ? implied_by_last_event(cmb, &cmb->network.lps[lp]) : 0;
    after = MAX(after, before);

    bool sends_null = cmb->options.null_messages != NULL_MESSAGES_OFF && promise > after;
    if (sends_null) {
        after = promise;
        worker->counts[CMB_NULL_MESSAGES]++;
    }
    if (after > before)
        atomic_store_explicit(clock, after, memory_order_release);

    /* Readers stop at the window's end, so a clock that was past it already tells them nothing. */
    return sent || (sends_null && cmb->options.null_messages == NULL_MESSAGES_ON &&
                    before < cmb->window.end);
}
