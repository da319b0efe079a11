#include "kernel/cpus.h"

#include "base/compiler.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Reads the two numbers at the start of a file; each is 0 if it is not there. */
static void read_numbers(const char *folder, const char *name, long long numbers[2])
{
    char path[PATH_MAX + 32];
    char line[64] = "";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (file) {
        if (!fgets(line, sizeof line, file))
            line[0] = '\0';
        fclose(file);
    }
    char *rest;
    numbers[0] = strtoll(line, &rest, 10);
    numbers[1] = strtoll(rest, NULL, 10);
}

/* Version 2 has "QUOTA PERIOD" or "max PERIOD" in one file; version 1 has a file for each, and
 * -1 for no quota. */
static unsigned quota_of(const char *folder)
{
    long long limit[2];
    read_numbers(folder, "cpu.max", limit);
    if (limit[0] <= 0) {
        long long period[2];
        read_numbers(folder, "cpu.cfs_quota_us", limit);
        read_numbers(folder, "cpu.cfs_period_us", period);
        limit[1] = period[0];
    }
    if (limit[0] <= 0 || limit[1] <= 0)
        return UINT_MAX;
    return (unsigned)CLAMP(limit[0] / limit[1], 1, INT_MAX);
}

unsigned cpus_in_quota(const char *mount, const char *group)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s", mount, group);
    unsigned cpus = quota_of(folder);
    for (char *slash; (slash = strrchr(folder + strlen(mount), '/'));) {
        *slash = '\0';
        unsigned quota = quota_of(folder);
        cpus = MIN(cpus, quota);
    }
    return cpus;
}

/* Lines of /proc/self/cgroup read "ID:CONTROLLERS:GROUP"; version 2 lists no controllers. */
static unsigned own_quota(void)
{
    unsigned cpus = UINT_MAX;
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file)
        return cpus;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        const char *controllers = strchr(line, ':');
        const char *group = controllers ? strchr(controllers + 1, ':') : NULL;
        if (!group)
            continue;
        bool version_2 = group == controllers + 1;
        if (version_2 || strstr(line, ":cpu:") || strstr(line, "cpuacct")) {
            unsigned quota =
                cpus_in_quota(version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu", group + 1);
            cpus = MIN(cpus, quota);
        }
    }
    fclose(file);
    return cpus;
}

unsigned cpus_available(void)
{
    long cpus = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t mask;
    if (sched_getaffinity(0, sizeof mask, &mask) == 0)
        cpus = CPU_COUNT(&mask);
#endif
    unsigned quota = own_quota();
    return MIN((unsigned)MAX(cpus, 1), quota);
}
