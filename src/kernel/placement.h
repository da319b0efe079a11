/* Pins threads to CPUs. */
#ifndef CMBSIM_KERNEL_PLACEMENT_H
#define CMBSIM_KERNEL_PLACEMENT_H

#include "base/list.h"

#include <pthread.h>

/* The CPUs that the caller may use, in the order in which to fill them. With hwloc that is one per
 * core before any core's second, and cores that share a cache side by side, since neighbouring
 * threads talk most; without it, the system's order. False if they cannot be listed. */
bool placement_list_cpus(u32_list *cpus);

/* Confines a thread to `count` CPUs. Returns 0 or an errno value. */
int placement_confine(pthread_t thread, const uint32_t *cpus, size_t count);

#endif
