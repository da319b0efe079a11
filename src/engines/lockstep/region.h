/* One thread's region: a circuit of its own, cut out of the whole.
 *
 * It holds the nets that the thread owns, the primary inputs that they read, and any gates that the
 * partition has it copy. Another thread's net that it reads is a ghost: undriven here, and changed
 * by messages. Its thread builds it; after that it is read-only. */
#ifndef CMBSIM_ENGINES_LOCKSTEP_REGION_H
#define CMBSIM_ENGINES_LOCKSTEP_REGION_H

#include "circuit/partition.h"
#include "circuit/timing.h"
#include "engines/lockstep/net_set.h"

struct region {
    struct circuit circuit; /* with no names, outputs or loops */
    struct timing timing;
    uint32_t first_ghost; /* they end at circuit.first_register */
    uint32_t *whole_net;  /* by net: its number in the whole circuit */
    struct net_set members, ghosts;
};

/* False when out of memory; release the region in any case. */
bool region_build(struct region *region, const struct circuit *whole, const struct timing *timing,
                  const struct partition *partition, unsigned part);

/* The region's number for a member or a ghost. */
uint32_t region_net(const struct region *region, uint32_t whole_net);

void region_release(struct region *region);

#endif
