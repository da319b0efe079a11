#include "analysis/waveform_check.h"
#include "unit.h"

/* A tick with up to two changes; a change of 0 is none. */
struct tick {
    tick_t time;
    change_t changes[2];
};

static void play(struct waveform_check *check, const struct tick *ticks,
                 bool (*take)(void *, tick_t, const change_t *, size_t))
{
    for (; ticks->changes[0]; ticks++)
        CU_ASSERT(take(check, ticks->time, ticks->changes, ticks->changes[1] ? 2 : 1));
}

static void expect_difference(const struct tick *other, tick_t tick, uint32_t net)
{
    const struct tick reference[] = {{0, {change_make(1, 0), change_make(2, 1)}},
                                     {5, {change_make(3, 1), change_make(4, 1)}},
                                     {9, {change_make(2, 0)}},
                                     {0}};
    struct waveform_check check = {0};
    waveform_check_begin(&check);
    play(&check, reference, waveform_check_record);
    uint64_t digest = check.digest;
    waveform_check_begin(&check);
    play(&check, other, waveform_check_compare);
    CU_ASSERT_EQUAL(waveform_check_agrees(&check), tick == TICK_NEVER);
    CU_ASSERT_EQUAL(check.digest == digest, tick == TICK_NEVER);
    play(&check, reference, waveform_check_locate);
    CU_ASSERT_EQUAL(check.differing_tick, tick);
    CU_ASSERT_EQUAL(waveform_check_differing_net(&check), net);
    waveform_check_release(&check);
}

static void the_first_difference_is_found(void)
{
    const struct tick start = {0, {change_make(2, 1), change_make(1, 0)}};
    const struct tick middle = {5, {change_make(3, 1), change_make(4, 1)}};
    const struct tick end = {9, {change_make(2, 0)}};
    expect_difference((struct tick[]){start, middle, end, {0}}, TICK_NEVER, 0);
    expect_difference((struct tick[]){start, {5, {change_make(3, 1), change_make(4, 2)}}, {0}}, 5,
                      4);
    expect_difference((struct tick[]){start, end, {0}}, 5, 3);
    expect_difference((struct tick[]){start, {3, {change_make(7, 0)}}, middle, end, {0}}, 3, 7);
    expect_difference((struct tick[]){start, middle, {0}}, 9, 2);
    expect_difference((struct tick[]){start, middle, end, {12, {change_make(6, 1)}}, {0}}, 12, 6);
}

CU_TestInfo comparison_tests[] = {
    TEST(the_first_difference_is_found),
    CU_TEST_INFO_NULL,
};
