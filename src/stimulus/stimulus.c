#include "stimulus/stimulus.h"

#include <inttypes.h>

static bool too_many_vectors(struct stimulus *stimulus)
{
    stimulus->failed = true;
    return fail_input(stimulus->diagnostics,
                      "time would overflow: at this period, this engine's clock has room for "
                      "%" PRIu64 " vectors",
                      stimulus->limit);
}

bool stimulus_limit_time(struct stimulus *stimulus, uint64_t period, uint64_t last_tick)
{
    stimulus->limit = MIN(stimulus->limit, last_tick / period);
    return stimulus->total <= stimulus->limit || too_many_vectors(stimulus);
}

size_t stimulus_read(struct stimulus *stimulus, uint8_t *vectors, size_t count)
{
    if (stimulus->interrupt && atomic_load_explicit(stimulus->interrupt, memory_order_relaxed))
        stimulus->ended = true;
    size_t done = 0;
    while (done < count && !stimulus->ended) {
        if (stimulus->next(stimulus, vectors + done * stimulus->width) &&
            (stimulus->delivered < stimulus->limit || too_many_vectors(stimulus))) {
            stimulus->delivered++;
            done++;
        } else {
            stimulus->ended = true;
        }
    }
    return done;
}

double stimulus_progress(const struct stimulus *stimulus)
{
    if (stimulus->file)
        return text_input_progress(stimulus->file);
    return (double)stimulus->delivered / (double)stimulus->total;
}

void stimulus_close(struct stimulus *stimulus)
{
    text_input_close(stimulus->file);
    stimulus->file = NULL;
}
