/* A region's border: which of its nets other threads read, and how soon a change can get there.
 * Its thread builds it; after that it is read-only. */
#ifndef CMBSIM_ENGINES_LOCKSTEP_BORDER_H
#define CMBSIM_ENGINES_LOCKSTEP_BORDER_H

#include "engines/lockstep/region.h"

struct remote_reader {
    uint32_t thread;
    uint32_t ghost; /* the net's number there */
};

struct border {
    uint32_t *reader_start; /* by net, into `readers`; the next net's is the end */
    struct remote_reader *readers;
    bool has_gates; /* false if only flip-flops cross */
    /* With gates, by net: the least delay from its change to a change of a net that crosses. */
    tick_t *distance;
    tick_t cycle_distance; /* the same, from the start of a cycle */
    struct arena arena;
};

/* Every region must be built. False when out of memory; release the border in any case. */
bool border_build(struct border *border, const struct region *regions,
                  const struct partition *partition, unsigned part);

static inline bool border_crosses(const struct border *border, uint32_t net)
{
    return border->reader_start[net + 1] > border->reader_start[net];
}

static inline tick_t border_distance(const struct border *border, uint32_t net)
{
    return border->has_gates ? border->distance[net] : TICK_NEVER;
}

/* An inertial gate's change can be called off until the tick before it. */
static inline bool border_is_tentative(const struct timing *timing, const struct circuit *circuit,
                                       uint32_t net)
{
    return timing->model == DELAY_INERTIAL && net >= circuit->first_gate && timing->delay[net] > 1;
}

void border_release(struct border *border);

#endif
