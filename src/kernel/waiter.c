#include "kernel/waiter.h"

#include "kernel/spin.h"

/* Together about as long as it takes to put a thread to sleep and wake it again. */
enum {
    SPINS = 2000,
    YIELDS = 40,
};

bool waiter_init(struct waiter *waiter, bool has_own_cpu)
{
    atomic_init(&waiter->asleep, false);
    waiter->spins = has_own_cpu ? SPINS : 0;
    if (pthread_mutex_init(&waiter->mutex, NULL) != 0)
        return false;
    if (pthread_cond_init(&waiter->woken, NULL) == 0)
        return true;
    pthread_mutex_destroy(&waiter->mutex);
    return false;
}

void waiter_destroy(struct waiter *waiter)
{
    pthread_cond_destroy(&waiter->woken);
    pthread_mutex_destroy(&waiter->mutex);
}

void waiter_wait(struct waiter *waiter, bool (*is_ready)(const void *), const void *argument)
{
    for (unsigned turn = 0; turn < waiter->spins + YIELDS; turn++) {
        if (is_ready(argument))
            return;
        if (turn < waiter->spins)
            spin_pause();
        else
            sched_yield();
    }
    pthread_mutex_lock(&waiter->mutex);
    for (;;) {
        atomic_exchange_explicit(&waiter->asleep, true, memory_order_acq_rel);
        if (is_ready(argument))
            break;
        pthread_cond_wait(&waiter->woken, &waiter->mutex);
    }
    atomic_exchange_explicit(&waiter->asleep, false, memory_order_acq_rel);
    pthread_mutex_unlock(&waiter->mutex);
}

bool waiter_wake(struct waiter *waiter)
{
    if (!atomic_exchange_explicit(&waiter->asleep, false, memory_order_acq_rel))
        return false;
    /* The owner holds the mutex until it is inside pthread_cond_wait. */
    pthread_mutex_lock(&waiter->mutex);
    pthread_mutex_unlock(&waiter->mutex);
    pthread_cond_signal(&waiter->woken);
    return true;
}
