/* The default count of threads. The control groups are files that each test makes for itself. */
#define _GNU_SOURCE /* NOLINT: asks for sched_setaffinity */
#include "core/cpu.h"
#include "core/team.h"
#include "support/files.h"

#include <sched.h>
#include <stdio.h>
#include <sys/stat.h>

static const struct {
    cpu_limits limits;
    size_t on_machine, on_same_cores, threads;
} shares[] = {
    {{64, 64, INFINITY, 0}, 1, 1, 64}, {{64, 4, INFINITY, 0}, 1, 1, 4}, /* taskset */
    {{64, 64, 1.5, 0}, 1, 1, 2},                                        /* a container */
    {{64, 64, 0.2, 0}, 1, 1, 1},                                        /* a small one */
    {{64, 64, INFINITY, 0}, 4, 4, 16}, /* ranks that are not bound */
    {{64, 8, INFINITY, 0}, 4, 4, 2},   /* the same in a job of eight cores */
    {{64, 8, INFINITY, 0}, 4, 1, 8},   /* ranks with eight cores each */
    {{64, 32, INFINITY, 0}, 8, 4, 8},  /* ranks that are bound to two sockets */
    {{64, 32, 8, 0}, 4, 2, 2},         /* the same in a container */
    {{2, 2, INFINITY, 0}, 3, 3, 1},    /* more ranks than cores */
    {{8, 8, INFINITY, 0}, 1, 5, 8},    /* machines that have one name */
};

START_TEST(a_process_gets_its_share_of_the_tightest_limit) {
    ck_assert_uint_eq(
        swi_core_share(shares[_i].limits, shares[_i].on_machine, shares[_i].on_same_cores),
        shares[_i].threads);
}
END_TEST

#ifdef __linux__
START_TEST(the_affinity_is_heeded) {
    cpu_set_t former, one;
    ck_assert_int_eq(sched_getaffinity(0, sizeof former, &former), 0);
    const cpu_limits before = swi_cpu_limits();
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ck_assert_int_eq(sched_setaffinity(0, sizeof one, &one), 0);
    ck_assert_uint_eq(swi_core_count(NULL), 1);
    ck_assert((swi_cpu_limits().place == before.place) == (CPU_COUNT(&former) == 1));
    ck_assert_int_eq(sched_setaffinity(0, sizeof former, &former), 0);
}
END_TEST

#define V2 "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
#define V1(subtree, name) "35 25 0:31 " subtree " /cg/" name " ro - cgroup cgroup rw," name "\n"

static const struct {
    const char *groups, *mounts, *files[4][2];
    double quota;
} machines[] = {
    {"0::/\n", V2, {{"cg/cpu.max", "150000 100000\n"}}, 1.5},
    {"0::/\n", V2, {{"cg/cpu.max", "max 100000\n"}}, INFINITY},
    {"0::/job/step/task\n",
     "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" V2,
     {{"cg/job/cpu.max", "200000 50000\n"},
      {"cg/job/step/cpu.max", "600000 100000\n"},
      {"cg/other/cpu.max", "100000 100000\n"}},
     4},
    {"5:cpuset:/other\n4:cpu,cpuacct:/job\n0::/\n",
     V1("/", "cpuset") V1("/", "cpu,cpuacct") V2,
     {{"cg/cpu,cpuacct/job/cpu.cfs_quota_us", "300000\n"},
      {"cg/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n"},
      {"cg/cpu,cpuacct/other/cpu.cfs_quota_us", "100000\n"},
      {"cg/cpu,cpuacct/other/cpu.cfs_period_us", "100000\n"}},
     3},
    {"1:cpu:/docker/my box\n",
     V1("/docker/my\\040box", "cpu"),
     {{"cg/cpu/cpu.cfs_quota_us", "50000\n"}, {"cg/cpu/cpu.cfs_period_us", "100000\n"}},
     0.5},
    {"1:cpu:/docker/box2\n",
     V1("/docker/box", "cpu"),
     {{"cg/cpu/cpu.cfs_quota_us", "50000\n"}, {"cg/cpu/cpu.cfs_period_us", "100000\n"}},
     INFINITY},
    {"1:cpu:/\n",
     V1("/", "cpu"),
     {{"cg/cpu/cpu.cfs_quota_us", "-1\n"}, {"cg/cpu/cpu.cfs_period_us", "100000\n"}},
     INFINITY},
    {"0::/\n", "", {{NULL}}, INFINITY},
};

static void write_in_folders(const char *path, const char *text) {
    char folder[128];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        (void)mkdir(folder, 0777);
    }
    write_text(path, text);
}

START_TEST(the_quota_is_the_least_of_the_group_and_those_above_it) {
    write_in_folders("proc/self/cgroup", machines[_i].groups);
    write_in_folders("proc/self/mountinfo", machines[_i].mounts);
    for (int k = 0; k < 4 && machines[_i].files[k][0]; k++)
        write_in_folders(machines[_i].files[k][0], machines[_i].files[k][1]);
    ck_assert_double_eq(swi_cpu_quota("."), machines[_i].quota);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_process_gets_its_share_of_the_tightest_limit, 0, LENGTH(shares));
#ifdef __linux__
    tcase_add_test(tests, the_affinity_is_heeded);
    tcase_add_loop_test(tests, the_quota_is_the_least_of_the_group_and_those_above_it, 0,
                        LENGTH(machines));
#endif
}
