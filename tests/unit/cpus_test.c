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

CU_TestInfo cpus_tests[] = {
    TEST(the_tightest_quota_above_a_group_counts),
    TEST(the_affinity_mask_counts),
    CU_TEST_INFO_NULL,
};
