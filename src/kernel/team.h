/* A team of threads that all run one function. The caller is member 0. */
#ifndef CMBSIM_KERNEL_TEAM_H
#define CMBSIM_KERNEL_TEAM_H

#include "base/diagnostics.h"
#include "kernel/barrier.h"
#include "kernel/waiter.h"

#define TEAM_MAX_SIZE (1 << BARRIER_MAX_ROUNDS)

struct team_member {
    struct waiter waiter;
    struct barrier_seat seat;
    struct team *team;
    unsigned id;
    pthread_t thread;
};

struct team {
    unsigned size;
    struct team_member *members;
    bool shares_cpus;
    struct barrier_gate gate;
    void (*work)(struct team_member *self, void *context);
    void *context;
    /* Member 0 writes it (release) once every thread exists, or one cannot; the others read it
     * (acquire). Nobody works before, so a team never runs short-handed. */
    atomic_int start;
};

/* With `pin`, each member keeps to one CPU. Returns when every member has. If it fails, `work` was
 * never called. */
bool team_run(unsigned size, bool pin, void (*work)(struct team_member *self, void *context),
              void *context, struct diagnostics *diagnostics);

#endif
