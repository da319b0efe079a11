/* Mailboxes [from][to][2], flipped by the parity of the step.
 *
 * A thread fills the boxes of step s before that step's barrier, and its neighbours empty them
 * after it. It cannot come back to the same boxes, in step s + 2, until they have reached the
 * barrier of step s + 1. So writer and reader never meet, and a box needs no lock and no atomic:
 * the barrier orders them. Where neighbours meet instead of the whole team, `step` does the
 * barrier's work: the writer stores it last (release), and the reader waits for it (acquire). */
#ifndef CMBSIM_KERNEL_MAILBOX_H
#define CMBSIM_KERNEL_MAILBOX_H

#include "base/list.h"
#include "kernel/parcel.h"
#include "kernel/team.h"

struct mailbox {
    _Alignas(CACHE_LINE) struct parcel *parcels;
    _Atomic uint64_t step;
    struct minima least;
};

/* One thread's end of the mailboxes. Neighbours are the threads that it sends to or hears from. */
struct mail_port {
    struct team_member *member;
    struct mailbox *boxes; /* the team's */
    u32_list neighbours;
    uint64_t step;
    struct parcel **outgoing; /* by destination: what the next posting will hold */
};

void mail_add(struct mail_port *port, struct parcel *parcel);

/* Begins the next step's exchange: hands over the parcels that were added. */
void mail_post(struct mail_port *port);

/* A barrier among this thread and its neighbours. Returns the minima over those threads only. */
struct minima mail_meet_neighbours(struct mail_port *port, struct minima own);

/* After the barrier: what a neighbour posted in this step. */
struct parcel *mail_collect(const struct mail_port *port, unsigned from);

#endif
