/* Messages between threads travel in parcels: pooled blocks of messages that share a time and a
 * destination. A parcel is the sender's until it is posted, and the receiver's afterwards. */
#ifndef CMBSIM_KERNEL_PARCEL_H
#define CMBSIM_KERNEL_PARCEL_H

#include "base/tick.h"

#define PARCEL_BYTES 256
#define PARCEL_CAPACITY (PARCEL_BYTES - 32)

struct parcel {
    struct parcel *next;  /* in a mailbox, or among siblings in a future queue */
    struct parcel *child; /* in a future queue */
    tick_t time;
    uint32_t destination;
    uint32_t used;
    _Alignas(16) unsigned char messages[PARCEL_CAPACITY];
};

#endif
