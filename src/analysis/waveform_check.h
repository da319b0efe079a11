/* Checks that runs have the same waveform, without keeping it: the reference run leaves one digest
 * per tick. At the first tick that differs the other run's changes are kept, and a second reference
 * run then tells which net it was. Each function that takes changes is a sink's `changes`. */
#ifndef CMBSIM_ANALYSIS_WAVEFORM_CHECK_H
#define CMBSIM_ANALYSIS_WAVEFORM_CHECK_H

#include "engines/engine.h"

struct tick_digest {
    tick_t time;
    uint64_t digest;
};

struct waveform_check {
    struct diagnostics *diagnostics;
    LIST(struct tick_digest) reference;
    uint64_t digest; /* of the whole waveform, of the run last made */
    size_t ticks_matched;
    tick_t differing_tick;    /* TICK_NEVER if there is none so far */
    LIST(change_t) unmatched; /* the changes of that tick that only one run has */
};

/* Call it before each run, the second reference run excepted. */
void waveform_check_begin(struct waveform_check *check);

bool waveform_check_record(void *context, tick_t time, const change_t *changes, size_t count);
bool waveform_check_compare(void *context, tick_t time, const change_t *changes, size_t count);

/* After a compared run. If false, `differing_tick` is set. */
bool waveform_check_agrees(struct waveform_check *check);

bool waveform_check_locate(void *context, tick_t time, const change_t *changes, size_t count);

/* After the second reference run: the first net that differs at that tick. */
uint32_t waveform_check_differing_net(const struct waveform_check *check);

void waveform_check_release(struct waveform_check *check);

#endif
