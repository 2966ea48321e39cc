/* Crossley's U1 against Stoker's solution. In the rest, each preset is held to a fine run of the
 * other, with which it shares neither flux, reconstruction, bed treatment nor integrator. */
#include "papers/crossley.h"

START_TEST(both_presets_follow_the_right_solution_on_regular_and_graded_grids) {
    for (method by = DEFAULT; by <= ROE_UPWIND; by++) {
        model fine = run_case(_i, by == DEFAULT ? ROE_UPWIND : DEFAULT, 801, 1);
        const double scale = largest(field(&fine, "depth"), fine.cells);
        const double regular = error_of(_i, by, 161, 1, fine.state).mean;
        ck_assert_double_lt(regular, 0.005 * scale);
        ck_assert_double_lt(regular, 0.6 * error_of(_i, by, 41, 1, fine.state).mean);
        ck_assert_double_lt(error_of(_i, by, 161, 8, fine.state).mean, 0.005 * scale);
        ck_assert_double_lt(error_of(_i, by, 161, 128, fine.state).mean, 0.01 * scale);
        expect_sound(&fine);
        swe_stepper_release(fine.stepper);
    }
}
END_TEST

START_TEST(upwinded_sources_halve_the_error_in_a_rough_valley) {
    model fine = run_case(_i, DEFAULT, 801, 1);
    ck_assert_double_gt(error_of(_i, ROE_POINTWISE, 161, 1, fine.state).mean,
                        2 * error_of(_i, ROE_UPWIND, 161, 1, fine.state).mean);
    swe_stepper_release(fine.stepper);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, both_presets_follow_the_right_solution_on_regular_and_graded_grids,
                        U1, U6 + 1);
    tcase_add_loop_test(tests, upwinded_sources_halve_the_error_in_a_rough_valley, U5, U6 + 1);
}
