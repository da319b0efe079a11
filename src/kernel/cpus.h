/* How many threads can really run at once. */
#ifndef CMBSIM_KERNEL_CPUS_H
#define CMBSIM_KERNEL_CPUS_H

/* The CPUs in this process's affinity mask, or its control group's quota if that is less. */
unsigned cpus_available(void);

/* The tightest CPU quota on the way from `group` up to the hierarchy's root, which is mounted at
 * `mount`, in whole CPUs and at least 1. UINT_MAX if there is none. */
unsigned cpus_in_quota(const char *mount, const char *group);

#endif
