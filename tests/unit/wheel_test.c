#include "engines/event_loop/wheel.h"
#include "unit.h"

#include <stdlib.h>

enum {
    CHANGES = 5000
};

/* Delays go up to `longest`, on a wheel made for `usual`. */
static void check_order(tick_t usual, uint32_t longest)
{
    static tick_t due[CHANGES];
    struct wheel wheel;
    change_list taken = {0};
    struct random random = {usual};
    uint32_t scheduled = 0;
    uint32_t delivered = 0;
    CU_ASSERT(wheel_init(&wheel, usual));
    for (tick_t time = 0; time != TICK_NEVER; time = wheel_next_time(&wheel)) {
        CU_ASSERT(wheel_take(&wheel, time, &taken));
        CU_ASSERT(taken.count > 0 || time == 0);
        for (size_t i = 0; i < taken.count; i++, delivered++)
            CU_ASSERT_EQUAL(due[taken.items[i]], time);
        for (unsigned i = 0; i < 2 && scheduled < CHANGES; i++, scheduled++) {
            due[scheduled] = time + 1 + random_below(&random, longest);
            CU_ASSERT(wheel_schedule(&wheel, due[scheduled], scheduled));
        }
    }
    CU_ASSERT_EQUAL(delivered, CHANGES);
    free(taken.items);
    wheel_release(&wheel);
}

static void changes_come_at_their_time(void)
{
    check_order(1, 1);
    check_order(9, 9);
    check_order(1000, 1000);
}

static void distant_changes_come_at_their_time(void)
{
    check_order(7, 30);
    check_order(UINT32_MAX, 40000);
    check_order(UINT32_MAX, UINT32_MAX);
}

CU_TestInfo wheel_tests[] = {
    TEST(changes_come_at_their_time),
    TEST(distant_changes_come_at_their_time),
    CU_TEST_INFO_NULL,
};
