#include "analysis/waveform_check.h"

#include <stdlib.h>

/* A sum, because the changes of a tick come in any order. */
static struct tick_digest add_tick(struct waveform_check *check, tick_t time,
                                   const change_t *changes, size_t count)
{
    struct tick_digest tick = {.time = time};
    for (size_t i = 0; i < count; i++)
        tick.digest += random_mix(random_mix(time + 1) + changes[i]);
    check->digest += tick.digest;
    return tick;
}

void waveform_check_begin(struct waveform_check *check)
{
    check->digest = 0;
    check->ticks_matched = 0;
    check->differing_tick = TICK_NEVER;
    check->unmatched.count = 0;
}

bool waveform_check_record(void *context, tick_t time, const change_t *changes, size_t count)
{
    struct waveform_check *check = context;
    return LIST_PUSH(&check->reference, add_tick(check, time, changes, count)) ||
           fail_memory(check->diagnostics);
}

static struct tick_digest next_expected(const struct waveform_check *check)
{
    return check->ticks_matched < check->reference.count
               ? check->reference.items[check->ticks_matched]
               : (struct tick_digest){TICK_NEVER, 0};
}

bool waveform_check_locate(void *context, tick_t time, const change_t *changes, size_t count)
{
    struct waveform_check *check = context;
    for (size_t i = 0; time == check->differing_tick && i < count; i++) {
        size_t twin = 0;
        while (twin < check->unmatched.count && check->unmatched.items[twin] != changes[i])
            twin++;
        if (twin < check->unmatched.count)
            check->unmatched.items[twin] = check->unmatched.items[--check->unmatched.count];
        else if (!LIST_PUSH(&check->unmatched, changes[i]))
            return fail_memory(check->diagnostics);
    }
    return true;
}

bool waveform_check_compare(void *context, tick_t time, const change_t *changes, size_t count)
{
    struct waveform_check *check = context;
    struct tick_digest tick = add_tick(check, time, changes, count);
    struct tick_digest expected = next_expected(check);
    if (check->differing_tick != TICK_NEVER)
        return true;
    if (tick.time == expected.time && tick.digest == expected.digest) {
        check->ticks_matched++;
        return true;
    }
    check->differing_tick = MIN(time, expected.time);
    return waveform_check_locate(check, time, changes, count);
}

bool waveform_check_agrees(struct waveform_check *check)
{
    check->differing_tick = MIN(check->differing_tick, next_expected(check).time);
    return check->differing_tick == TICK_NEVER;
}

uint32_t waveform_check_differing_net(const struct waveform_check *check)
{
    uint32_t net = check->unmatched.count ? UINT32_MAX : 0;
    for (size_t i = 0; i < check->unmatched.count; i++)
        net = MIN(net, change_net(check->unmatched.items[i]));
    return net;
}

void waveform_check_release(struct waveform_check *check)
{
    free(check->reference.items);
    free(check->unmatched.items);
}
