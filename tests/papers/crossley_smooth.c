/* Crossley's smooth steady cases, S3 to S6, against their exact solutions. */
#include "papers/crossley.h"

/* Halving the cells of a second-order scheme divides its error by four. */
START_TEST(the_default_is_of_second_order_in_every_cell) {
    const size_t cells = _i == S6 ? 121 : 41;
    error coarse = error_of(_i, DEFAULT, cells, 1, NULL);
    error fine = error_of(_i, DEFAULT, 2 * cells - 1, 1, NULL);
    ck_assert_double_gt(coarse.mean / fine.mean, 3.5);
    ck_assert_double_gt(coarse.greatest / fine.greatest, 3.5);
}
END_TEST

START_TEST(a_graded_grid_keeps_second_order_and_errors_under_a_millimetre) {
    const size_t cells = _i == S6 ? 121 : 31;
    const double fine = error_of(_i, DEFAULT, 2 * cells - 1, 4, NULL).mean;
    ck_assert_double_gt(error_of(_i, DEFAULT, cells, 4, NULL).mean / fine, 3.5);
    ck_assert_double_lt(fine, 1e-3);
    ck_assert_double_lt(error_of(_i, ROE_UPWIND, 2 * cells - 1, 4, NULL).mean, 1e-3);
}
END_TEST

START_TEST(near_critical_flow_is_right_to_a_third_of_a_millimetre) {
    ck_assert_double_lt(error_of(_i, DEFAULT, 200, 1, NULL).greatest, 3e-4);
    ck_assert_double_lt(error_of(_i, ROE_UPWIND, 161, 1, NULL).mean, 3e-4);
}
END_TEST

START_TEST(upwinded_sources_keep_the_discharge_even_and_pointwise_ones_do_not) {
    model upwind = run_case(_i, ROE_UPWIND, 81, 1), pointwise = run_case(_i, ROE_POINTWISE, 81, 1);
    double *even = field(&upwind, "discharge_x"), *uneven = field(&pointwise, "discharge_x");
    for (size_t k = 0; k < 81; k++) {
        even[k] -= 20;
        uneven[k] -= 20;
    }
    ck_assert_double_lt(largest(even + 10, 20), 1e-6);
    ck_assert_double_gt(largest(uneven + 10, 20), 1e-2);
    swe_stepper_release(upwind.stepper);
    swe_stepper_release(pointwise.stepper);
    ck_assert_double_gt(error_of(_i, ROE_POINTWISE, 81, 1, NULL).mean,
                        5 * error_of(_i, ROE_UPWIND, 81, 1, NULL).mean);
}
END_TEST

START_TEST(the_graded_grid_has_three_fine_cells_and_the_stated_ratio) {
    swe_stepper *stepper = NULL;
    double size[161];
    OK(crossley_create(&crossley_cases[S4], make_scheme("default"), (crossley_grid){161, 128},
                       &stepper));
    OK(swe_mesh_get(swe_state_mesh(swe_stepper_state(stepper)), "size", size, 161));
    ck_assert_double_eq_tol(size[0] / size[79], 128, 1e-6);
    ck_assert_double_eq_tol(size[160] / size[80], 128, 1e-6);
    ck_assert_double_eq_tol(size[0] / size[1], size[82] / size[81], 1e-9);
    swe_stepper_release(stepper);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_default_is_of_second_order_in_every_cell, S3, S6 + 1);
    tcase_add_loop_test(tests, a_graded_grid_keeps_second_order_and_errors_under_a_millimetre, S3,
                        S6 + 1);
    tcase_add_loop_test(tests, near_critical_flow_is_right_to_a_third_of_a_millimetre, S4, S5 + 1);
    tcase_add_loop_test(tests, upwinded_sources_keep_the_discharge_even_and_pointwise_ones_do_not,
                        S4, S6 + 1);
    tcase_add_test(tests, the_graded_grid_has_three_fine_cells_and_the_stated_ratio);
}
