#include "stimulus/recording.h"

#include <stdlib.h>
#include <string.h>

#define MAX_RECORDED_BYTES ((uint64_t)1 << 30)

bool recording_make(struct recording *recording, struct stimulus *stimulus)
{
    *recording = (struct recording){.width = stimulus->width};
    for (;; recording->count++, recording->values.count += stimulus->width) {
        if (MAX(recording->count, stimulus->total) > MAX_RECORDED_BYTES / (stimulus->width + 1))
            return fail_input(
                stimulus->diagnostics,
                "the vectors must fit in 1 GiB, since they are simulated several times");
        if (!LIST_RESERVE(&recording->values, (size_t)stimulus->width + 1))
            return fail_memory(stimulus->diagnostics);
        if (!stimulus_read(stimulus, recording->values.items + recording->values.count, 1))
            return !stimulus->failed;
    }
}

static bool next_recorded(struct stimulus *stimulus, uint8_t *values)
{
    if (stimulus->produced == stimulus->total)
        return false;
    memcpy(values, stimulus->recorded + stimulus->produced * stimulus->width, stimulus->width);
    return true;
}

void recording_replay(const struct recording *recording, struct stimulus *stimulus,
                      struct diagnostics *diagnostics)
{
    *stimulus = (struct stimulus){.next = next_recorded,
                                  .width = recording->width,
                                  .total = recording->count,
                                  .limit = UINT64_MAX,
                                  .diagnostics = diagnostics,
                                  .recorded = recording->values.items};
}

void recording_release(struct recording *recording)
{
    free(recording->values.items);
}
