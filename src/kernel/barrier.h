/* A butterfly barrier that carries a minimum.
 *
 * In round r, member i tells member (i + 2^r) mod size the least value that it knows of. Wrapping
 * round (Hensgen, Finkel and Manber's dissemination) makes the butterfly fit any team size: some
 * values then arrive twice, which does a minimum no harm.
 *
 * A note has one writer and one reader. The writer stores `episode` (release) after the values;
 * the reader waits for it (acquire). Those pairs chain, so all that any member wrote before the
 * barrier is visible to all after it. Notes alternate with the episode's parity, since a member
 * can be one episode ahead of another, but never two. */
#ifndef CMBSIM_KERNEL_BARRIER_H
#define CMBSIM_KERNEL_BARRIER_H

#include "base/compiler.h"

#include <stdatomic.h>

#define BARRIER_MAX_ROUNDS 10
#define BARRIER_VALUES 4

/* Each value is reduced separately. */
struct minima {
    uint64_t value[BARRIER_VALUES];
};

static inline struct minima minima_of(struct minima a, struct minima b)
{
    for (unsigned i = 0; i < BARRIER_VALUES; i++)
        a.value[i] = MIN(a.value[i], b.value[i]);
    return a;
}

struct barrier_note {
    _Alignas(CACHE_LINE) _Atomic uint64_t episode;
    struct minima least;
};

struct barrier_seat {
    struct barrier_note notes[BARRIER_MAX_ROUNDS][2];
    uint64_t episode; /* the barriers that this member has entered; private to it */
};

/* With more threads than CPUs, each round would cost every member a turn on a CPU, so they meet at
 * one gate instead. Each leaves its values in its own first note and counts itself in (acquire and
 * release); the last to come takes the minima, and opens the gate with a note that all read. */
struct barrier_gate {
    _Alignas(CACHE_LINE) atomic_uint arrivals;
    struct barrier_note opened;
};

struct team_member;

/* Each returns once every member of the team has called one of them. */
struct minima barrier_minima(struct team_member *self, struct minima own);
uint64_t barrier_min(struct team_member *self, uint64_t own);
void barrier_wait(struct team_member *self);

#endif
