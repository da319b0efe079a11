/* Wall-clock time, for statistics only: no result depends on it. */
#ifndef CMBSIM_BASE_STOPWATCH_H
#define CMBSIM_BASE_STOPWATCH_H

#include <stdint.h>
#include <time.h>

static inline uint64_t stopwatch_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static inline double stopwatch_seconds(void)
{
    return (double)stopwatch_nanoseconds() * 1e-9;
}

#endif
