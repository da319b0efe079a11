#include "engines/cmb/activation.h"

#include "engines/cmb/floor.h"
#include "engines/cmb/worker.h"

bool activation_init(struct cmb *cmb)
{
    const struct network *network = &cmb->network;
    if (cmb->options.scheduler == SCHEDULER_FIFO)
        return fifo_init(&cmb->lists.central, network->band_count, &cmb->arena);
    struct ready_list *lists = ARENA_ARRAY(&cmb->arena, struct ready_list, cmb->threads);
    if (!(cmb->lists.own = lists))
        return false;
    /* With room for all of a thread's bands, listing one never allocates. */
    for (uint32_t band = 0; band < network->band_count; band++)
        lists[network->bands[band].home].bands.capacity++;
    for (unsigned thread = 0; thread < cmb->threads; thread++) {
        heap_t *heap = &lists[thread].bands;
        heap->items = ARENA_ARRAY(&cmb->arena, struct heap_entry, heap->capacity);
    }
    return !cmb->arena.failed;
}

static void wake(const struct worker *worker, unsigned thread)
{
    if (thread != worker->id && worker->member)
        waiter_wake(&worker->member->team->members[thread].waiter);
}

/* Work that others may take is offered to one idle thread after another. */
static void offer_work(struct worker *worker)
{
    const struct cmb *cmb = worker->cmb;
    if ((uint32_t)atomic_load_explicit(&cmb->lists.idle, memory_order_relaxed) > 0)
        wake(worker, worker->tally.next_to_wake++ % cmb->threads);
}

/* Returns whether the list's next band may be stolen. */
static bool unlock_list(const struct cmb *cmb, struct ready_list *list)
{
    bool has_band = list->bands.count > 0;
    bool may_be_stolen = has_band && cmb->options.scheduler == SCHEDULER_STEAL &&
                         !cmb->network.bands[list->bands.items[0].item].stays_home;
    atomic_store_explicit(&list->has_band, has_band, memory_order_relaxed);
    atomic_store_explicit(&list->has_band_to_steal, may_be_stolen, memory_order_relaxed);
    spin_unlock(&list->lock);
    return may_be_stolen;
}

void activation_list_band(struct worker *worker, uint32_t id)
{
    struct cmb *cmb = worker->cmb;
    worker->tally.unreported_bands++;
    if (cmb->options.scheduler == SCHEDULER_FIFO) {
        fifo_add(&cmb->lists.central, id);
        offer_work(worker);
        return;
    }
    const struct band *band = &cmb->network.bands[id];
    struct ready_list *list = &cmb->lists.own[band->home];
    spin_lock(&list->lock);
    /* The heap breaks ties by band number, which is rank. */
    uint64_t key = cmb->options.order == ORDER_AGE ? list->arrivals++ : floor_stride(cmb, band);
    heap_push(&list->bands, key, id);
    bool has_surplus = list->bands.count > 1;
    bool may_be_stolen = unlock_list(cmb, list);
    wake(worker, band->home);
    if (has_surplus && may_be_stolen)
        offer_work(worker);
}

static void list_band(struct worker *worker, uint32_t id)
{
    if (worker->cmb->machine)
        worker->blocks.ran_out |= !LIST_PUSH(&worker->deferred, id);
    else
        activation_list_band(worker, id);
}

void activate_band(struct worker *worker, uint32_t band)
{
    atomic_uint *requests = &worker->cmb->network.bands[band].requests;
    if (atomic_fetch_add_explicit(requests, 1, memory_order_acq_rel) == 0)
        list_band(worker, band);
}

static void set_flag(const struct network *network, flag_t flag)
{
    atomic_fetch_or_explicit(&network->inbox[flag / ROW_LPS], (uint64_t)1 << flag % ROW_LPS,
                             memory_order_release);
}

void activate_row(struct worker *worker, uint32_t row)
{
    const struct network *network = &worker->cmb->network;
    uint64_t all = UINT64_MAX >> (ROW_LPS - network->rows[row].lp_count);
    atomic_fetch_or_explicit(&network->inbox[row], all, memory_order_release);
    activate_band(worker, network->rows[row].band);
}

void activate_lp(struct worker *worker, flag_t flag)
{
    const struct network *network = &worker->cmb->network;
    set_flag(network, flag);
    activate_band(worker, network->rows[flag / ROW_LPS].band);
}

void activate_far_readers(struct worker *worker, const flag_t *readers, const flag_t *end)
{
    /* With floors the sender's next NULL message requests the band, once for all these flags. */
    bool has_floors = uses_floors(&worker->cmb->options);
    for (const flag_t *reader = readers; reader < end; reader++) {
        if (has_floors)
            set_flag(&worker->cmb->network, *reader);
        else
            activate_lp(worker, *reader);
    }
}

/* Step 0 is the thread's own list, and the others are its victims. */
static struct ready_list *list_with_work(const struct worker *worker, unsigned step)
{
    const struct cmb *cmb = worker->cmb;
    struct ready_list *list = &cmb->lists.own[(worker->id + step) % cmb->threads];
    const atomic_bool *has_work = step == 0 ? &list->has_band : &list->has_band_to_steal;
    return atomic_load_explicit(has_work, memory_order_relaxed) ? list : NULL;
}

static bool take_from(const struct worker *worker, unsigned step, uint32_t *band)
{
    struct ready_list *list = list_with_work(worker, step);
    if (!list)
        return false;
    spin_lock(&list->lock);
    bool found = list_with_work(worker, step);
    if (found)
        *band = heap_pop(&list->bands).item;
    unlock_list(worker->cmb, list);
    return found;
}

/* How many lists a thread may take from, starting at its own. */
static unsigned lists_in_reach(const struct cmb *cmb)
{
    return cmb->options.scheduler == SCHEDULER_STEAL ? cmb->threads : 1;
}

static bool find_band(struct worker *worker, uint32_t *band)
{
    struct cmb *cmb = worker->cmb;
    if (cmb->options.scheduler == SCHEDULER_FIFO)
        return fifo_take(&cmb->lists.central, band);
    for (unsigned step = 0; step < lists_in_reach(cmb); step++) {
        if (take_from(worker, step, band)) {
            worker->counts[CMB_STEALS] += step > 0;
            return true;
        }
    }
    return false;
}

static bool is_standstill(const struct worker *worker)
{
    return atomic_load_explicit(&worker->cmb->lists.standstills, memory_order_acquire) >
           worker->tally.standstills;
}

static bool has_work_or_standstill(const void *argument)
{
    const struct worker *worker = argument;
    const struct cmb *cmb = worker->cmb;
    if (cmb->options.scheduler == SCHEDULER_FIFO)
        return fifo_has_items(&cmb->lists.central) || is_standstill(worker);
    for (unsigned step = 0; step < lists_in_reach(cmb); step++)
        if (list_with_work(worker, step))
            return true;
    return is_standstill(worker);
}

/* A thread stops being idle before it takes a band, so nobody runs one while counted as idle. */
static void be_idle(struct worker *worker)
{
    struct cmb *cmb = worker->cmb;
    uint64_t report = 1 + (worker->tally.unreported_bands << 32);
    worker->tally.unreported_bands = 0;
    if (atomic_fetch_add_explicit(&cmb->lists.idle, report, memory_order_acq_rel) + report ==
        cmb->threads) {
        atomic_store_explicit(&cmb->lists.standstills, worker->tally.standstills + 1,
                              memory_order_release);
        for (unsigned thread = 0; thread < cmb->threads; thread++)
            wake(worker, thread);
    }
    waiter_wait(&worker->member->waiter, has_work_or_standstill, worker);
    atomic_fetch_sub_explicit(&cmb->lists.idle, 1, memory_order_acq_rel);
}

bool activation_try_take(struct worker *worker, struct claim *claim)
{
    if (!find_band(worker, &claim->band))
        return false;
    worker->tally.unreported_bands--;
    worker->counts[CMB_SWEEPS]++;
    claim->requests = atomic_load_explicit(&worker->cmb->network.bands[claim->band].requests,
                                           memory_order_acquire);
    return true;
}

bool activation_take(struct worker *worker, struct claim *claim)
{
    while (!activation_try_take(worker, claim)) {
        profile_lap(worker, CMB_TIME_IN_QUEUES);
        be_idle(worker);
        profile_lap(worker, CMB_TIME_WAITING);
        if (is_standstill(worker)) {
            worker->tally.standstills++;
            return false;
        }
    }
    return true;
}

void activation_finish(struct worker *worker, struct claim claim)
{
    atomic_uint *requests = &worker->cmb->network.bands[claim.band].requests;
    if (atomic_fetch_sub_explicit(requests, claim.requests, memory_order_acq_rel) > claim.requests)
        list_band(worker, claim.band);
}
