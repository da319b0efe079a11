#include "kernel/pool.h"
#include "unit.h"

enum {
    BLOCK_BYTES = 256,
    HELD = 10000, /* more than a slab */
};

static void freelist_is_last_in_first_out(void)
{
    struct pool pool;
    struct freelist list;
    REQUIRE(pool_init(&pool, BLOCK_BYTES));
    freelist_init(&list, &pool);
    void *first = freelist_take(&list);
    void *second = freelist_take(&list);
    REQUIRE(first && second);
    CU_ASSERT(first != second && (uintptr_t)first % CACHE_LINE == 0);
    freelist_give(&list, second);
    freelist_give(&list, first);
    CU_ASSERT_PTR_EQUAL(freelist_take(&list), first);
    CU_ASSERT_PTR_EQUAL(freelist_take(&list), second);
    pool_release(&pool);
}

static struct traffic {
    struct pool pool;
    uint64_t *held[5][HELD];
    atomic_uint failures;
    _Atomic uint64_t cut, staged;
} traffic;

static void take_and_stamp(struct freelist *list, unsigned owner)
{
    for (uint64_t i = 0; i < HELD; i++) {
        uint64_t *block = traffic.held[owner][i] = freelist_take(list);
        if (block)
            block[0] = block[BLOCK_BYTES / 8 - 1] = i << 8 | owner;
    }
}

static void check_and_give(struct freelist *list, unsigned owner)
{
    for (uint64_t i = 0; i < HELD; i++) {
        uint64_t *block = traffic.held[owner][i];
        traffic.failures +=
            !block || block[0] != (i << 8 | owner) || block[BLOCK_BYTES / 8 - 1] != block[0];
        if (block)
            freelist_give(list, block);
    }
}

/* Threads take at once, and each gives back its neighbour's blocks. */
static void trade(struct team_member *self, void *context)
{
    (void)context;
    struct freelist list;
    freelist_init(&list, &traffic.pool);
    for (unsigned round = 0; round < 4; round++) {
        take_and_stamp(&list, self->id);
        barrier_wait(self);
        check_and_give(&list, (self->id + 1) % self->team->size);
        barrier_wait(self);
    }
}

static void no_block_is_handed_out_twice(void)
{
    REQUIRE(pool_init(&traffic.pool, BLOCK_BYTES));
    run_on_threads(5, trade, NULL);
    CU_ASSERT_EQUAL(traffic.failures, 0);
    pool_release(&traffic.pool);
}

static void produce_or_consume(struct team_member *self, void *context)
{
    (void)context;
    struct freelist list;
    freelist_init(&list, &traffic.pool);
    for (unsigned round = 0; round < 30; round++) {
        if (self->id == 0)
            take_and_stamp(&list, round % 2);
        barrier_wait(self);
        if (self->id == 1)
            check_and_give(&list, round % 2);
    }
    traffic.cut += list.cut;
    traffic.staged += list.staged;
}

static void one_way_traffic_stays_bounded(void)
{
    REQUIRE(pool_init(&traffic.pool, BLOCK_BYTES));
    run_on_threads(2, produce_or_consume, NULL);
    CU_ASSERT_EQUAL(traffic.failures, 0);
    CU_ASSERT(traffic.cut < (uint64_t)3 * HELD);
    CU_ASSERT(traffic.staged > (uint64_t)25 * HELD);
    pool_release(&traffic.pool);
}

CU_TestInfo pool_tests[] = {
    TEST(freelist_is_last_in_first_out),
    TEST(no_block_is_handed_out_twice),
    TEST(one_way_traffic_stays_bounded),
    CU_TEST_INFO_NULL,
};
