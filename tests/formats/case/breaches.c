/* Breaches in embankments that the terrain holds. */
#include "support/files.h"

#include <math.h>
#include <stdio.h>

enum { COLUMNS = 30, ROWS = 20, SIDE = 4, CELLS = COLUMNS * ROWS };

static swe_stepper *stepper;

static void release(void) {
    swe_stepper_release(stepper);
    stepper = NULL;
}

/* The bank runs through (60, 40), and `lean` metres east for each metre north. */
static double east_of_bank(size_t column, size_t row, double lean) {
    const double x = SIDE * ((double)column + 0.5), y = SIDE * ((double)row + 0.5);
    return (x - 60 - lean * (y - 40)) / hypot(1, lean);
}

/* It is 3 m high on a plain at 100 m, with a top of 10 m and sides of 1 in 2.5. The lake's outline
 * lies on that top, beyond the line. */
static swe_status build(double lean, double from, double to, double lake, const char *breach) {
    static char text[16 * CELLS];
    int used =
        snprintf(text, sizeof text, "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize %d\n",
                 COLUMNS, ROWS, SIDE);
    for (size_t k = 0; k < CELLS; k++) {
        const double off = fabs(east_of_bank(k % COLUMNS, ROWS - 1 - k / COLUMNS, lean));
        used += snprintf(text + used, sizeof text - (size_t)used, "%.3f\n",
                         100 + fmin(3, fmax(0, 3 - (off - 5) / 2.5)));
    }
    write_text("bed.asc", text);
    (void)snprintf(text, sizeof text,
                   "[mesh]\nraster = bed.asc\n[physics]\nroughness = 0.02\n[run]\nend = 200\n"
                   "[region lake]\npolygon = 0 0, %g 0, %g 80, 0 80\nlevel = %g\n"
                   "[boundary west]\ntype = level\nvalue = %g\n"
                   "[boundary east]\ntype = level\nvalue = 99\n"
                   "[levee dyke]\nline = %g %g, %g %g\ncrest = terrain\nbreach_at = 60 40\n"
                   "breach_time = 30\nbreach_duration = 30\n%s",
                   63 - 40 * lean, 63 + 40 * lean, lake, lake, 60 + lean * (from - 40), from,
                   60 + lean * (to - 40), to, breach);
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    const swe_status status = swe_case_build(settings, &stepper);
    swe_case_release(settings);
    return status;
}

static double flow(void) {
    double value = 0;
    OK(swe_stepper_get_structure(stepper, "dyke", "flow", &value));
    return fabs(value);
}

/* With a lean of ±1 the line runs through the cells' centres. */
static const struct {
    double lean, from, to, width, crest;
} cases[] = {{0, 0, 80, 16, 100},    {0.58, 80, 0, 16, 101}, {0.36, 20, 60, 24, 100},
             {1, 80, 0, 3, 100.5},   {1, 0, 80, 3, 100.5},   {-1, 80, 0, 3, 100.5},
             {-1, 0, 80, 3, 100.5},  {0, 32, 48, 16, 100},   {0.2, 0, 80, 40, 100},
             {0.7, 0, 80, 32, 100.3}};

START_TEST(a_bank_holds_and_then_passes_the_law_of_its_breach) {
    char breach[128];
    (void)snprintf(breach, sizeof breach, "breach_width = %g\nbreach_crest = %g", cases[_i].width,
                   cases[_i].crest);
    OK(build(cases[_i].lean, cases[_i].from, cases[_i].to, 102, breach));
    OK(swe_stepper_advance(stepper, 30));
    double peak[CELLS];
    OK(swe_stepper_get_field(stepper, "peak_depth", peak, CELLS));
    for (size_t k = 0; k < CELLS; k++)
        if (east_of_bank(k % COLUMNS, k / COLUMNS, cases[_i].lean) > 0.1)
            ck_assert_double_eq(peak[k], 0);
    OK(swe_stepper_advance(stepper, 200));
    const double law = 1.705 * cases[_i].width * pow(102 - cases[_i].crest, 1.5);
    ck_assert_double_eq_tol(flow(), law, 0.1 * law);
}
END_TEST

START_TEST(the_levee_keeps_the_height_that_the_bank_had) {
    OK(build(0.36, 0, 80, _i ? 103.05 : 102.99, "breach_width = 24\nbreach_crest = 100"));
    OK(swe_stepper_advance(stepper, 29));
    if (_i) ck_assert_double_gt(flow(), 0.5 * 1.705 * 24 * pow(0.05, 1.5));
    else ck_assert_double_eq(flow(), 0);
}
END_TEST

START_TEST(a_breach_below_the_plain_is_refused) {
    ck_assert_int_ne(build(0, 0, 80, 102, "breach_width = 16\nbreach_crest = 0.5"), SWE_OK);
    ck_assert_ptr_nonnull(strstr(swe_error_message(), "is below the ground there"));
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_loop_test(tests, a_bank_holds_and_then_passes_the_law_of_its_breach, 0,
                        LENGTH(cases));
    tcase_add_loop_test(tests, the_levee_keeps_the_height_that_the_bank_had, 0, 2);
    tcase_add_test(tests, a_breach_below_the_plain_is_refused);
}
