#include "kernel/placement.h"

#include "config.h"

#include <errno.h>
#include <sched.h>

#ifndef CPU_SETSIZE

bool placement_list_cpus(u32_list *cpus)
{
    (void)cpus;
    return false;
}

int placement_confine(pthread_t thread, const uint32_t *cpus, size_t count)
{
    (void)thread, (void)cpus, (void)count;
    return ENOSYS;
}

#else

/* Moves a CPU from the set to the list, if it is there. */
static bool take_cpu(cpu_set_t *unlisted, unsigned cpu, u32_list *cpus)
{
    if (cpu >= CPU_SETSIZE || !CPU_ISSET(cpu, unlisted))
        return true;
    CPU_CLR(cpu, unlisted);
    return LIST_PUSH(cpus, cpu);
}

#ifdef HAVE_HWLOC
#include <hwloc.h>

/* hwloc numbers processing units in the order of the tree of packages, caches and cores. */
static bool take_one_per_core(cpu_set_t *unlisted, u32_list *cpus)
{
    hwloc_topology_t topology;
    if (hwloc_topology_init(&topology) != 0)
        return false;
    bool ok = hwloc_topology_load(topology) == 0;
    hwloc_obj_t taken_core = NULL;
    for (hwloc_obj_t unit = NULL;
         ok && (unit = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_PU, unit));) {
        hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, unit);
        size_t before = cpus->count;
        if (!core || core != taken_core)
            ok = take_cpu(unlisted, unit->os_index, cpus);
        if (cpus->count > before)
            taken_core = core;
    }
    hwloc_topology_destroy(topology);
    return ok;
}
#endif

bool placement_list_cpus(u32_list *cpus)
{
    cpu_set_t unlisted;
    bool ok = sched_getaffinity(0, sizeof unlisted, &unlisted) == 0;
#ifdef HAVE_HWLOC
    ok = ok && take_one_per_core(&unlisted, cpus);
#endif
    for (unsigned cpu = 0; ok && cpu < CPU_SETSIZE; cpu++)
        ok = take_cpu(&unlisted, cpu, cpus);
    return ok && cpus->count > 0;
}

int placement_confine(pthread_t thread, const uint32_t *cpus, size_t count)
{
    cpu_set_t set;
    CPU_ZERO(&set);
    for (size_t i = 0; i < count; i++)
        CPU_SET(cpus[i], &set);
    return pthread_setaffinity_np(thread, sizeof set, &set);
}

#endif
