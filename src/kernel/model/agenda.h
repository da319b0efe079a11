/* One thread's pending messages: a binary heap in the order in which they must be handled.
 * A zeroed agenda is empty; free(agenda.items) ends it. */
#ifndef CMBSIM_KERNEL_MODEL_AGENDA_H
#define CMBSIM_KERNEL_MODEL_AGENDA_H

#include "kernel/model/model.h"

struct agenda_entry {
    tick_t time; /* a copy, so that only ties look at the message */
    struct message *message;
};

typedef LIST(struct agenda_entry) agenda_t;

/* False when out of memory. */
bool agenda_add(agenda_t *agenda, struct message *message);

/* The agenda must not be empty. */
struct message *agenda_take(agenda_t *agenda);

static inline tick_t agenda_next_time(const agenda_t *agenda)
{
    return agenda->count ? agenda->items[0].time : TICK_NEVER;
}

#endif
