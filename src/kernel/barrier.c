#include "kernel/barrier.h"

#include "kernel/team.h"

struct awaited_note {
    const struct barrier_note *note;
    uint64_t episode;
};

static bool has_arrived(const void *argument)
{
    const struct awaited_note *awaited = argument;
    return atomic_load_explicit(&awaited->note->episode, memory_order_acquire) == awaited->episode;
}

struct minima barrier_minima(struct team_member *self, struct minima own)
{
    const struct team *team = self->team;
    uint64_t episode = ++self->seat.episode;
    for (unsigned round = 0; 1U << round < team->size; round++) {
        struct team_member *partner = &team->members[(self->id + (1U << round)) % team->size];
        struct barrier_note *note = &partner->seat.notes[round][episode % 2];
        note->least = own;
        atomic_store_explicit(&note->episode, episode, memory_order_release);
        waiter_wake(&partner->waiter);

        struct awaited_note awaited = {&self->seat.notes[round][episode % 2], episode};
        waiter_wait(&self->waiter, has_arrived, &awaited);
        own = minima_of(own, awaited.note->least);
    }
    return own;
}

uint64_t barrier_min(struct team_member *self, uint64_t own)
{
    return barrier_minima(self, (struct minima){{own}}).value[0];
}

void barrier_wait(struct team_member *self)
{
    barrier_min(self, 0);
}
