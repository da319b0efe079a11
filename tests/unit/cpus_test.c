#include "kernel/cpus.h"
#include "unit.h"

#include <ftw.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

/* A NULL content makes a folder. */
static void create(const char *root, const char *name, const char *content)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", root, name);
    if (!content) {
        CU_ASSERT_EQUAL(mkdir(path, 0700), 0);
        return;
    }
    FILE *file = fopen(path, "w");
    REQUIRE(file);
    fputs(content, file);
    fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void the_tightest_quota_above_a_group_counts(void)
{
    char root[] = "cgroup-XXXXXX";
    REQUIRE(mkdtemp(root));
    create(root, "outer", NULL);
    create(root, "outer/cpu.max", "350000 100000\n");
    create(root, "outer/inner", NULL);
    create(root, "outer/inner/cpu.max", "max 100000\n");
    create(root, "old", NULL);
    create(root, "old/cpu.cfs_quota_us", "50000\n");
    create(root, "old/cpu.cfs_period_us", "100000\n");
    CU_ASSERT_EQUAL(cpus_in_quota(root, "/outer/inner"), 3);
    CU_ASSERT_EQUAL(cpus_in_quota(root, "/old"), 1);
    CU_ASSERT_EQUAL(cpus_in_quota(root, "/"), UINT_MAX);
    nftw(root, remove_entry, 4, FTW_DEPTH);
}

static void the_affinity_mask_counts(void)
{
    cpu_set_t all;
    cpu_set_t one;
    REQUIRE(sched_getaffinity(0, sizeof all, &all) == 0);
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
    CU_ASSERT_EQUAL(cpus_available(), 1);
    sched_setaffinity(0, sizeof all, &all);
}

static void note_own_cpus(struct team_member *self, void *sets)
{
    sched_getaffinity(0, sizeof(cpu_set_t), &((cpu_set_t *)sets)[self->id]);
}

static void pinned_threads_get_a_cpu_each(void)
{
    cpu_set_t before;
    cpu_set_t after;
    cpu_set_t during[2];
    struct diagnostics diagnostics = {0};
    REQUIRE(sched_getaffinity(0, sizeof before, &before) == 0);
    REQUIRE(team_run(2, true, note_own_cpus, during, &diagnostics));
    CU_ASSERT(CPU_COUNT(&during[0]) == 1 && CPU_COUNT(&during[1]) == 1);
    CU_ASSERT_EQUAL(CPU_EQUAL(&during[0], &during[1]) != 0, CPU_COUNT(&before) == 1);
    CU_ASSERT(sched_getaffinity(0, sizeof after, &after) == 0 && CPU_EQUAL(&before, &after));
}

CU_TestInfo cpus_tests[] = {
    TEST(the_tightest_quota_above_a_group_counts),
    TEST(the_affinity_mask_counts),
    TEST(pinned_threads_get_a_cpu_each),
    CU_TEST_INFO_NULL,
};
