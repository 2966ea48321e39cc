#include "support/model.h"

static double ramp(double x, double y) { return x > 3 ? NAN : x * one(x, y); }

static model make_ramp(void) { return make_model((plan){.columns = 4, .dx = 1, .bed = ramp}); }

START_TEST(a_level_fills_what_lies_below_it_and_only_water_moves) {
    model m = make_ramp();
    OK(swe_state_set(m.state, "level", (double[]){2}, 1));
    OK(swe_state_set(m.state, "velocity_x", (double[]){3, 3, 3, NAN}, 4));
    OK(swe_state_set(m.state, "discharge_y", (double[]){2}, 1));
    ck_assert_double_eq(largest_difference(field(&m, "depth"), (double[]){1.5, 0.5, 0, 0}, 4), 0);
    ck_assert_double_eq(largest_difference(field(&m, "discharge_x"), (double[]){4.5, 1.5, 0, 0}, 4),
                        0);
    ck_assert_double_eq(field(&m, "speed")[1], 5);
    ck_assert_double_eq(field(&m, "level")[2], 2.5);
    ck_assert(isnan(field(&m, "level")[3]));

    OK(swe_state_set(m.state, "depth", (double[]){0.25}, 1));
    ck_assert_double_eq(largest_difference(field(&m, "velocity_x"), (double[]){3, 3, 0, 0}, 4), 0);
}
END_TEST

START_TEST(a_field_that_is_written_back_changes_no_bit) {
    const plan p = {.columns = 20, .rows = 20, .dx = 1, .bed = hills, .depth = noise};
    model plain = make_model(p), touched = make_model(p);
    take_steps(&plain, 20);
    for (int step = 0; step < 20; step++) {
        for (size_t k = 0; k < 6; k++) {
            const char *name = swe_state_field_name(touched.state, k);
            OK(swe_state_set(touched.state, name, field(&touched, name), touched.cells));
        }
        take_steps(&touched, 1);
    }
    expect_same_bits(&plain, &touched);
}
END_TEST

START_TEST(a_bad_field_is_refused_whole) {
    model m = make_ramp();
    double values[] = {1, NAN, 1, 1};
    REFUSED(swe_state_set(m.state, "depth", values, 4), SWE_INVALID,
            "NaN (nan) in cell 1 at (1.5, 0.5)");
    REFUSED(swe_state_set(m.state, "depth", (double[]){1, -1, 1, 1}, 4), SWE_INVALID, "negative");
    REFUSED(swe_state_set(m.state, "depth", values, 3), SWE_INVALID,
            "length of 3, but the mesh has 4");
    REFUSED(swe_state_set(m.state, "depth", NULL, 4), SWE_INVALID, "null");
    REFUSED(swe_state_set(m.state, "dept", values, 4), SWE_UNKNOWN_NAME, "mean 'depth'");
    REFUSED(swe_state_set(m.state, "speed", values, 1), SWE_INVALID, "read only");
    REFUSED(swe_state_get(m.state, "depth", values, 1), SWE_INVALID, "length of 1");
    REFUSED(swe_state_get(NULL, "depth", values, 4), SWE_INVALID, "'state' is null");
    REFUSED(swe_state_set_time(m.state, INFINITY), SWE_INVALID, "not finite");
    ck_assert_double_eq(largest(field(&m, "depth"), 4), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_level_fills_what_lies_below_it_and_only_water_moves);
    tcase_add_test(tests, a_field_that_is_written_back_changes_no_bit);
    tcase_add_test(tests, a_bad_field_is_refused_whole);
}
