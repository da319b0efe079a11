/* The functions here are written once, for any number of pins and any send rule. They are inlined
 * with both as constants, so each row runs a loop with no test for either. */
#include "engines/cmb/lp.h"

#include "engines/cmb/clock.h"
#include "engines/cmb/lne.h"

#define FOR_EACH_PIN(pin, count) _Pragma("GCC unroll 4") for (size_t pin = 0; pin < (count); pin++)

/* One activation of one LP. */
struct activation {
    struct lp *lp;
    struct block_store *blocks;
    struct burst burst;
    enum send_rule rule;
    event_t tentative;
    tick_t delay, period;
};

static tick_t next_clock_edge(tick_t time, tick_t period)
{
    return (time / period + 1) * period;
}

/* A tentative event stands once the inputs are known for all times before this. */
static ALWAYS_INLINE tick_t decision_time(event_t tentative, enum send_rule rule, tick_t delay)
{
    return event_time(tentative) - (rule == SEND_AT_CLOCK ? delay : 0);
}

static ALWAYS_INLINE void send_if_decided(struct activation *run, tick_t known_until)
{
    if (run->tentative != END_OF_QUEUE &&
        decision_time(run->tentative, run->rule, run->delay) <= known_until) {
        channel_send(&run->lp->output, &run->burst, run->tentative, run->blocks);
        run->tentative = END_OF_QUEUE;
    }
}

/* The gate's function is `value` from the time of `cause` on. */
static ALWAYS_INLINE void respond(struct activation *run, event_t cause, unsigned value)
{
    tick_t time = event_time(cause);
    if (run->rule == SEND_AT_ONCE) {
        channel_send(&run->lp->output, &run->burst, event_make(time + run->delay, value),
                     run->blocks);
        return;
    }
    send_if_decided(run, time);
    tick_t start = run->rule == SEND_AT_CLOCK ? next_clock_edge(time, run->period) : time;
    if (value == run->burst.value)
        run->tentative = END_OF_QUEUE; /* the pulse was too short */
    else if (value != event_value(run->tentative))
        run->tentative = event_make(start + run->delay, value);
}

static ALWAYS_INLINE unsigned evaluate(const uint8_t *table, enum gate_type type,
                                       const cursor_t *inputs, size_t pins)
{
    if (pins <= LOGIC_TABLE_PINS) {
        size_t index = (LOGIC_TABLE_SIZE - 1) & ~(((size_t)1 << 2 * pins) - 1);
        FOR_EACH_PIN(pin, pins)
        index += (size_t)channel_value(inputs[pin]) << 2 * pin;
        return table[index];
    }
    struct pin_summary summary = {0};
    for (size_t pin = 0; pin < pins; pin++)
        pin_summary_add(&summary, channel_value(inputs[pin]));
    return logic_evaluate(type, summary);
}

/* Merges the input queues in time order. Returns the earliest event left, and sets `consumed`.
 * The heads are peeked twice, and may change in between, but only from END_OF_QUEUE to a LINK or
 * to an event that is not safe yet. */
static ALWAYS_INLINE event_t consume(struct activation *run, const uint8_t *table, cursor_t *inputs,
                                     size_t pins, tick_t safe, bool *consumed)
{
    for (;;) {
        event_t earliest = END_OF_QUEUE;
        FOR_EACH_PIN(pin, pins)
        {
            event_t head = channel_peek(inputs[pin]);
            earliest = MIN(earliest, head);
        }
        if (is_before(earliest, safe)) {
            /* All the events of one tick are taken together. */
            FOR_EACH_PIN(pin, pins)
            inputs[pin] += (uint64_t)channel_peek(inputs[pin]) <= (uint64_t)(earliest | 3);
            respond(run, earliest, evaluate(table, run->lp->type, inputs, pins));
            *consumed = true;
        } else if (UNLIKELY(is_link(earliest))) {
            FOR_EACH_PIN(pin, pins)
            if (is_link(channel_peek(inputs[pin])))
                inputs[pin] = channel_follow_link(inputs[pin], run->blocks);
        } else {
            return earliest;
        }
    }
}

static ALWAYS_INLINE void run_lp(struct worker *worker, flag_t flag, uint32_t id, tick_t floor,
                                 size_t row_pins, enum send_rule rule)
{
    struct network *network = &worker->cmb->network;
    struct lp *lp = &network->lps[id];
    bool has_own_clock = network->clocks != NULL;
    tick_t safe = UNLIKELY(has_own_clock) ? clock_least_input(worker, id) : floor;
    struct activation run = {
        .lp = lp,
        .blocks = &worker->blocks,
        .burst = channel_begin(&lp->output),
        .rule = rule,
        .tentative = rule == SEND_AT_ONCE ? END_OF_QUEUE : network->tentative[id],
        .delay = lp->delay,
        .period = worker->cmb->simulation->timing->period,
    };

    const uint8_t *table = network->tables[lp->type];
    cursor_t *inputs = network->cursors + lp->first_pin;
    bool consumed = false;
    event_t left;
    if (row_pins == ANY_PINS) {
        left = consume(&run, table, inputs, lp[1].first_pin - lp->first_pin, safe, &consumed);
    } else {
        cursor_t in_registers[LOGIC_TABLE_PINS];
        FOR_EACH_PIN(pin, row_pins)
        in_registers[pin] = inputs[pin];
        left = consume(&run, table, in_registers, row_pins, safe, &consumed);
        FOR_EACH_PIN(pin, row_pins)
        inputs[pin] = in_registers[pin];
    }
    if (rule != SEND_AT_ONCE) {
        send_if_decided(&run, safe);
        network->tentative[id] = run.tentative;
    }
    size_t sent = channel_end(&lp->output, &run.burst, run.blocks);

    bool wakes_readers = sent > 0;
    if (UNLIKELY(has_own_clock)) {
        wakes_readers =
            clock_advance(worker, id, sent, lp_next_possible_send(worker->cmb, id, safe));
        lne_note(worker, flag, id, lp_least_next_event(worker, id));
    } else if (UNLIKELY(left != END_OF_QUEUE || run.tentative != END_OF_QUEUE)) {
        /* It still holds something, so it stays activated for the band's next sweep. */
        network->active[flag / ROW_LPS] |= (uint64_t)1 << flag % ROW_LPS;
    }
    if (wakes_readers)
        activate_readers(worker, network, lp);
    worker->counts[CMB_ACTIVATIONS]++;
    worker->counts[CMB_WASTED_ACTIVATIONS] += !consumed;
    worker->counts[CMB_EVENTS_SENT] += sent;
}

static ALWAYS_INLINE void run_row(struct worker *worker, uint32_t row, uint64_t flags, tick_t floor,
                                  size_t pins, enum send_rule rule)
{
    uint32_t first_lp = worker->cmb->network.rows[row].first_lp;
    for (; flags; flags &= flags - 1)
        run_lp(worker, row * ROW_LPS + lowest_bit(flags), first_lp + lowest_bit(flags), floor, pins,
               rule);
}

static ALWAYS_INLINE void run_gate_row(struct worker *worker, uint32_t row, uint64_t flags,
                                       tick_t floor, enum send_rule rule)
{
    switch (worker->cmb->network.rows[row].pins) {
    case 1:
        run_row(worker, row, flags, floor, 1, rule);
        break;
    case 2:
        run_row(worker, row, flags, floor, 2, rule);
        break;
    case 3:
        run_row(worker, row, flags, floor, 3, rule);
        break;
    case 4:
        run_row(worker, row, flags, floor, 4, rule);
        break;
    default:
        run_row(worker, row, flags, floor, ANY_PINS, rule);
    }
}

void lp_sweep(struct worker *worker, const struct band *band, tick_t floor)
{
    struct network *network = &worker->cmb->network;
    profile_lap(worker, CMB_TIME_IN_QUEUES);
    for (uint32_t row = band->first_row, end = band->end_row; row < end; row++) {
        uint64_t flags = network->active[row];
        if (atomic_load_explicit(&network->inbox[row], memory_order_relaxed))
            flags |= atomic_exchange_explicit(&network->inbox[row], 0, memory_order_acquire);
        if (!flags)
            continue;
        network->active[row] = 0;
        if (network->rows[row].rule == SEND_AT_ONCE)
            run_gate_row(worker, row, flags, floor, SEND_AT_ONCE);
        else if (network->rows[row].rule == SEND_IF_HELD)
            run_gate_row(worker, row, flags, floor, SEND_IF_HELD);
        else
            run_row(worker, row, flags, floor, 1, SEND_AT_CLOCK);
    }
    profile_lap(worker, CMB_TIME_EVALUATING);
}

/* The entries of LPs that send at once are never written, and so take no memory. */
static event_t tentative_of(const struct network *network, uint32_t lp)
{
    return network->tentative[lp] ? network->tentative[lp] : END_OF_QUEUE;
}

tick_t lp_next_possible_send(const struct cmb *cmb, uint32_t lp, tick_t safe)
{
    const struct lp *self = &cmb->network.lps[lp];
    /* Register lookahead: whatever its input does, a flip-flop waits for the clock. */
    bool waits_for_clock = self->type == GATE_DFF && !cmb->options.no_register_lookahead;
    tick_t start = waits_for_clock ? next_clock_edge(safe, cmb->simulation->timing->period) : safe;
    return MIN(start + self->delay, event_time(tentative_of(&cmb->network, lp)));
}

tick_t lp_least_next_event(struct worker *worker, uint32_t lp)
{
    const struct network *network = &worker->cmb->network;
    const struct lp *self = &network->lps[lp];
    tick_t least = TICK_NEVER;
    event_t tentative = tentative_of(network, lp);
    if (tentative != END_OF_QUEUE) {
        enum send_rule rule = self->type == GATE_DFF ? SEND_AT_CLOCK : SEND_IF_HELD;
        least = decision_time(tentative, rule, self->delay) - 1;
    }
    for (uint32_t pin = self->first_pin; pin < self[1].first_pin; pin++) {
        event_t head = channel_head(&network->cursors[pin], &worker->blocks);
        if (head != END_OF_QUEUE)
            least = MIN(least, event_time(head));
    }
    return least;
}
