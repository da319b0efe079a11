#include "kernel/mailbox.h"

static struct mailbox *box(const struct mail_port *port, unsigned from, unsigned to)
{
    return &port->boxes[((size_t)from * port->member->team->size + to) * 2 + port->step % 2];
}

void mail_add(struct mail_port *port, struct parcel *parcel)
{
    parcel->next = port->outgoing[parcel->destination];
    port->outgoing[parcel->destination] = parcel;
}

void mail_post(struct mail_port *port)
{
    port->step++;
    for (size_t i = 0; i < port->neighbours.count; i++) {
        unsigned to = port->neighbours.items[i];
        struct mailbox *mailbox = box(port, port->member->id, to);
        /* A box that stays empty is not written, and so stays in the reader's cache. */
        if (mailbox->parcels || port->outgoing[to])
            mailbox->parcels = port->outgoing[to];
        port->outgoing[to] = NULL;
    }
}

struct awaited_box {
    const struct mailbox *mailbox;
    uint64_t step;
};

static bool is_posted(const void *argument)
{
    const struct awaited_box *awaited = argument;
    return atomic_load_explicit(&awaited->mailbox->step, memory_order_acquire) == awaited->step;
}

struct minima mail_meet_neighbours(struct mail_port *port, struct minima own)
{
    struct team_member *self = port->member;
    const uint32_t *neighbours = port->neighbours.items;
    for (size_t i = 0; i < port->neighbours.count; i++) {
        struct mailbox *mailbox = box(port, self->id, neighbours[i]);
        mailbox->least = own;
        atomic_store_explicit(&mailbox->step, port->step, memory_order_release);
        waiter_wake(&self->team->members[neighbours[i]].waiter);
    }
    for (size_t i = 0; i < port->neighbours.count; i++) {
        struct awaited_box awaited = {box(port, neighbours[i], self->id), port->step};
        waiter_wait(&self->waiter, is_posted, &awaited);
        own = minima_of(own, awaited.mailbox->least);
    }
    return own;
}

struct parcel *mail_collect(const struct mail_port *port, unsigned from)
{
    return box(port, from, port->member->id)->parcels;
}
