#include "base/arena.h"
#include "base/heap.h"
#include "base/name_table.h"
#include "base/random.h"
#include "base/sort.h"
#include "unit.h"

#include <stdio.h>
#include <stdlib.h>

static void arena_gives_aligned_zeros_and_remembers_failure(void)
{
    struct arena arena = {0};
    const char *bytes = arena_array(&arena, 100, 3);
    REQUIRE(bytes);
    CU_ASSERT((uintptr_t)bytes % CACHE_LINE == 0 && bytes[0] == 0 && bytes[299] == 0);
    CU_ASSERT_PTR_NULL(arena_array(&arena, SIZE_MAX / 2, 4));
    CU_ASSERT_PTR_NOT_NULL(arena_array(&arena, 0, 4));
    CU_ASSERT(arena.failed);
    arena_release(&arena);
}

static void list_keeps_its_items_as_it_grows(void)
{
    u32_list list = {0};
    for (uint32_t i = 0; i < 1000; i++)
        CU_ASSERT(LIST_PUSH(&list, i * i));
    CU_ASSERT_FALSE(LIST_RESERVE(&list, SIZE_MAX / 2));
    for (uint32_t i = 0; i < list.count; i++)
        CU_ASSERT_EQUAL(list.items[i], i * i);
    CU_ASSERT_EQUAL(list.count, 1000);
    free(list.items);
}

static void heap_orders_by_key_then_item(void)
{
    heap_t heap = {0};
    struct random random = {1};
    for (uint32_t i = 0; i < 500; i++)
        CU_ASSERT(heap_push(&heap, random_below(&random, 40), i * 7919 % 500));
    for (struct heap_entry last = heap_pop(&heap); heap.count;) {
        struct heap_entry next = heap_pop(&heap);
        CU_ASSERT(last.key < next.key || (last.key == next.key && last.item < next.item));
        last = next;
    }
    CU_ASSERT_EQUAL(heap_least_key(&heap), UINT64_MAX);
    free(heap.items);
}

static void sort_is_stable(void)
{
    const uint32_t key[] = {2, 0, 2, 1, 0};
    const uint32_t expected[] = {4, 1, 3, 2, 0};
    uint32_t items[] = {4, 3, 2, 1, 0};
    CU_ASSERT(sort_by_key(items, 5, key));
    for (size_t i = 0; i < 5; i++)
        CU_ASSERT_EQUAL(items[i], expected[i]);
}

static void name_table_numbers_each_name_once(void)
{
    struct name_table table = {0};
    CU_ASSERT_EQUAL(name_table_find(&table, text_of("n0")), NAME_NONE);
    char name[16];
    for (uint32_t i = 0; i < 10000; i++) {
        snprintf(name, sizeof name, "n%u", i % 5000);
        CU_ASSERT_EQUAL(name_table_intern(&table, text_of(name)), i % 5000);
    }
    CU_ASSERT_EQUAL(name_table_find(&table, (struct text){"n123", 3}), 12);
    CU_ASSERT_EQUAL(name_table_find(&table, text_of("N12")), NAME_NONE);
    CU_ASSERT_STRING_EQUAL(name_table_name(&table, 4999), "n4999");
    name_table_release(&table);
}

static void numbers_are_digits_that_fit(void)
{
    uint64_t number;
    CU_ASSERT(text_to_number(text_of("18446744073709551615"), &number) && number == UINT64_MAX);
    const char *const bad[] = {"18446744073709551616", "", "-1", "1.0", "1e3", " 1"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CU_ASSERT_FALSE(text_to_number(text_of(bad[i]), &number));
}

static void globs_take_brackets_literally(void)
{
    CU_ASSERT(text_matches_glob("a[3]", "a[3]") && text_matches_glob("a[31]", "a[*]"));
    CU_ASSERT(text_matches_glob("abcbd", "*b?") && text_matches_glob("q", "q**"));
    CU_ASSERT_FALSE(text_matches_glob("a3", "a[3]") || text_matches_glob("q", "q?"));
}

static void spelling_offers_only_close_words(void)
{
    struct spelling spelling = {.typed = text_of("--thraeds")};
    spelling_consider(&spelling, "--period");
    CU_ASSERT_PTR_NULL(spelling.best);
    spelling_consider(&spelling, "--threads");
    spelling_consider(&spelling, "--treads");
    REQUIRE(spelling.best);
    CU_ASSERT_STRING_EQUAL(spelling.best, "--threads");
}

CU_TestInfo base_tests[] = {
    TEST(arena_gives_aligned_zeros_and_remembers_failure),
    TEST(list_keeps_its_items_as_it_grows),
    TEST(heap_orders_by_key_then_item),
    TEST(sort_is_stable),
    TEST(name_table_numbers_each_name_once),
    TEST(numbers_are_digits_that_fit),
    TEST(globs_take_brackets_literally),
    TEST(spelling_offers_only_close_words),
    CU_TEST_INFO_NULL,
};
