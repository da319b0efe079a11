#include "base/random.h"
#include "kernel/future_queue.h"
#include "unit.h"

#include <string.h>

enum {
    DESTINATIONS = 3,
    MESSAGES = 20000,
};

/* Each message is its own time and destination. */
static size_t take_and_check(struct future_queue *queue, tick_t *now, struct freelist *parcels)
{
    CU_ASSERT(future_queue_earliest(queue) >= *now);
    struct parcel *parcel = future_queue_take(queue);
    *now = parcel->time;
    for (size_t offset = 0; offset < parcel->used; offset += sizeof(uint64_t)) {
        uint64_t message;
        memcpy(&message, parcel->messages + offset, sizeof message);
        CU_ASSERT_EQUAL(message, parcel->time * DESTINATIONS + parcel->destination);
    }
    size_t count = parcel->used / sizeof(uint64_t);
    freelist_give(parcels, parcel);
    return count;
}

static uint64_t parcels_for_spread(uint32_t spread)
{
    struct pool pool;
    struct freelist parcels;
    struct parcel *last_added[DESTINATIONS] = {0};
    struct future_queue queue = {.last_added = last_added};
    struct random random = {spread};
    CU_ASSERT(pool_init(&pool, sizeof(struct parcel)));
    freelist_init(&parcels, &pool);
    tick_t now = 0;
    size_t taken = 0;
    for (unsigned i = 0; i < MESSAGES; i++) {
        tick_t time = now + random_below(&random, spread);
        unsigned destination = random_below(&random, DESTINATIONS);
        uint64_t message = time * DESTINATIONS + destination;
        void *room = future_queue_add(&queue, destination, time, sizeof message, &parcels);
        if (room)
            memcpy(room, &message, sizeof message);
        if (random_below(&random, 100) == 0)
            taken += take_and_check(&queue, &now, &parcels);
    }
    while (future_queue_earliest(&queue) != TICK_NEVER)
        taken += take_and_check(&queue, &now, &parcels);
    CU_ASSERT_EQUAL(taken, MESSAGES);
    pool_release(&pool);
    return parcels.taken;
}

static void messages_leave_in_the_order_of_time(void)
{
    CU_ASSERT(parcels_for_spread(1000) > MESSAGES / 2);
}

static void messages_for_one_time_share_parcels(void)
{
    CU_ASSERT(parcels_for_spread(1) < MESSAGES / 20);
}

CU_TestInfo future_queue_tests[] = {
    TEST(messages_leave_in_the_order_of_time),
    TEST(messages_for_one_time_share_parcels),
    CU_TEST_INFO_NULL,
};
