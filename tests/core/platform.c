/* What the library asks of the system, which `./run cross` tries on Windows and on Arm too. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/pool.h"
#include "support/files.h"

#include <errno.h>
#include <float.h>
#include <unistd.h>

START_TEST(a_file_replaces_another_of_any_name) {
    ck_assert(make_folder("Rhône 水"));
    write_text("Rhône 水/crue d'été", "old");
    write_text("Rhône 水/🌊", "the new\n");
    ck_assert(!swi_file_open("Rhône 水/🌊", TO_CREATE) && errno == EEXIST);
    ck_assert(swi_file_replace("Rhône 水/🌊", "Rhône 水/crue d'été"));
    ck_assert(swi_file_facts("Rhône 水/🌊").kind == NO_FILE && errno == ENOENT);

    char *resolved = swi_file_resolve("Rhône 水/../Rhône 水/crue d'été");
    ck_assert_str_eq(swi_file_name(resolved), "crue d'été");
    ck_assert_uint_eq(swi_file_facts(resolved).size, 8);
    ck_assert(swi_file_remove(resolved));
    ck_assert(!swi_file_resolve(resolved));
    free(resolved);
}
END_TEST

START_TEST(a_path_may_be_longer_than_260_letters) {
    char name[251] = "";
    memset(name, 'a', sizeof name - 1);
    write_text(name, "long");
    ck_assert_uint_eq(swi_file_facts(name).size, 4);
    ck_assert(swi_file_remove(name));
}
END_TEST

#ifdef _WIN32
START_TEST(paths_are_read_as_the_system_spells_them) {
    write_text("é水.csv", "1");
    ck_assert_int_eq(_waccess(L"é水.csv", 0), 0);
    write_text("é.csv", "12");
    ck_assert_uint_eq(swi_file_facts("\xe9.csv").size, 2); /* in the code page 1252 */
    ck_assert_uint_eq(swi_file_facts(".\\é.csv").size, 2);
    ck_assert(swi_file_facts("NUL").kind == PIPE_OR_DEVICE);
    ck_assert(swi_file_facts("C:\\").kind == FOLDER);
    ck_assert_str_eq(swi_file_name("C:/v1.2\\bed"), "bed");
    ck_assert_str_eq(swi_file_name("C:bed"), "bed");
}
END_TEST

START_TEST(a_file_is_replaced_only_once_its_reader_has_closed_it) {
    FILE *reader = swi_file_open(write_text("target", "old"), TO_READ);
    ck_assert(!swi_file_replace(write_text("draft", "the new"), "target") && errno == EACCES);
    ck_assert_uint_eq(swi_file_facts("target").size, 3);

    ck_assert_int_eq(fclose(reader), 0);
    ck_assert(swi_file_replace("draft", "target"));
    ck_assert_uint_eq(swi_file_facts("target").size, 7);
}
END_TEST
#else
START_TEST(paths_are_read_as_the_system_spells_them) {
    ck_assert(swi_file_facts("/dev/null").kind == PIPE_OR_DEVICE);
    ck_assert(swi_file_facts("/").kind == FOLDER);
    ck_assert_str_eq(swi_file_name("v1.2/C:a\\b"), "C:a\\b");
}
END_TEST
#endif

/* C has no call that flushes subnormal numbers to zero, as a host built with -ffast-math does. */
static void toggle_flushing(void) {
#if defined(__x86_64__)
    unsigned control = 0;
    __asm__ volatile("stmxcsr %0" : "=m"(control));
    control ^= 0x8040;
    __asm__ volatile("ldmxcsr %0" : : "m"(control) : "memory");
#elif defined(__aarch64__)
    uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control ^ 1U << 24) : "memory");
#endif
}

static volatile double smallest = DBL_MIN, one = 1, inside[2], after[2];

static void compute(volatile double *results) {
    results[0] = smallest / 2;
    results[1] = one + smallest;
}

static void compute_in_the_standard_mode(void) {
    STANDARD_FP_MODE;
    compute(inside);
}

START_TEST(the_hosts_flushing_and_rounding_are_neither_used_nor_lost) {
    volatile double before[2];
    toggle_flushing();
    (void)fesetround(FE_UPWARD);
    compute(before);
    compute_in_the_standard_mode();
    compute(after);
    (void)fesetround(FE_TONEAREST);
    toggle_flushing();
    ck_assert(inside[0] == DBL_MIN / 2 && inside[1] == 1);
    ck_assert(before[1] > 1 && after[0] == before[0] && after[1] == before[1]);
}
END_TEST

#if defined(__x86_64__)
typedef struct {
    unsigned sse;
    unsigned short x87;
} controls;

static controls exchange_controls(controls next) {
    controls former = {0};
    __asm__ volatile("stmxcsr %0; fnstcw %1; fnclex" : "=m"(former.sse), "=m"(former.x87));
    __asm__ volatile("ldmxcsr %0; fldcw %1" : : "m"(next.sse), "m"(next.x87) : "memory");
    return former;
}

static void overflow_in_the_standard_mode(void) {
    STANDARD_FP_MODE;
    volatile long double extended = 1;
    inside[0] = one / smallest / smallest + swi_nearest_double("1e400");
    inside[1] = (double)(extended + 0x1p-60L - extended);
}

/* Delphi's programs trap, and those of Microsoft's compiler round long doubles to 53 bits. */
START_TEST(the_hosts_traps_and_precision_are_neither_used_nor_lost) {
    const controls hosts = {.sse = 0x1900, .x87 = 0x0272};
    const controls usual = exchange_controls(hosts);
    overflow_in_the_standard_mode();
    const controls left = exchange_controls(usual);
    ck_assert(inside[0] == INFINITY && inside[1] == 0x1p-60);
    ck_assert_uint_eq(left.sse, hosts.sse);
    ck_assert_uint_eq(left.x87, hosts.x87);
}
END_TEST
#endif

static void *fail_elsewhere(void *message) {
    swi_set_message("there");
    (void)snprintf(message, MESSAGE_CAPACITY, "%s", swe_error_message());
    return NULL;
}

START_TEST(each_thread_has_its_own_message) {
    char others[MESSAGE_CAPACITY] = "";
    pthread_t thread;
    swi_set_message("here");
    ck_assert(swi_start_thread(&thread, fail_elsewhere, others));
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    ck_assert_str_eq(others, "there");
    ck_assert_str_eq(swe_error_message(), "here");
}
END_TEST

START_TEST(work_spaces_start_on_a_cache_line) {
    thread_pool *pool = NULL;
    OK(swi_pool_create(2, &pool));
    void *spaces[8];
    for (size_t k = 0; k < LENGTH(spaces); k++) {
        spaces[k] = swi_pool_workspaces(pool, NULL, &(size_t){0}, 8 * (k + 1));
        ck_assert(spaces[k] && (uintptr_t)spaces[k] % CACHE_LINE == 0);
    }
    for (size_t k = 0; k < LENGTH(spaces); k++) swi_free_workspaces(spaces[k]);
    swi_pool_destroy(pool);
}
END_TEST

START_TEST(messages_take_the_formats_of_c99) {
    swi_set_message("%zu %lld %g %.17g %g", (size_t)1 << 40, -(1LL << 40), 1e-7, 0.1, INFINITY);
    ck_assert_str_eq(swe_error_message(),
                     "1099511627776 -1099511627776 1e-07 0.10000000000000001 inf");
}
END_TEST

START_TEST(numbers_beside_a_power_of_two_or_a_midpoint_are_read_to_the_nearest) {
    ck_assert(swi_nearest_double("3839223843572815e-254") == 0x1.fffffffffffffp-793);
    ck_assert(swi_nearest_double("9007199254740993") == 0x1p53);
    ck_assert(swi_nearest_double("9007199254740993000001e-6") == 0x1p53 + 2);
    ck_assert(swi_nearest_double("1e400") == INFINITY);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, a_file_replaces_another_of_any_name);
    tcase_add_test(tests, a_path_may_be_longer_than_260_letters);
    tcase_add_test(tests, paths_are_read_as_the_system_spells_them);
#ifdef _WIN32
    tcase_add_test(tests, a_file_is_replaced_only_once_its_reader_has_closed_it);
#endif
    tcase_add_test(tests, the_hosts_flushing_and_rounding_are_neither_used_nor_lost);
#if defined(__x86_64__)
    tcase_add_test(tests, the_hosts_traps_and_precision_are_neither_used_nor_lost);
#endif
    tcase_add_test(tests, each_thread_has_its_own_message);
    tcase_add_test(tests, work_spaces_start_on_a_cache_line);
    tcase_add_test(tests, messages_take_the_formats_of_c99);
    tcase_add_test(tests, numbers_beside_a_power_of_two_or_a_midpoint_are_read_to_the_nearest);
}
