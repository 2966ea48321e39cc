/* Crossley's steady cases with a hydraulic jump, against their exact solutions. */
#include "papers/crossley.h"

static size_t steepest_rise(const double *depth, size_t cells) {
    size_t at = 0;
    for (size_t k = 1; k + 1 < cells; k++)
        if (depth[k + 1] - depth[k] > depth[at + 1] - depth[at]) at = k;
    return at;
}

static void expect_jump(int which, method by, size_t cells, double ratio) {
    model m = run_case(which, by, cells, ratio);
    double *exact = make_array(cells), *depth = field(&m, "depth");
    OK(crossley_reference(&crossley_cases[which], m.state, NULL, exact));
    const size_t jump = steepest_rise(exact, cells), found = steepest_rise(depth, cells);
    ck_assert_uint_le(found, jump + 1);
    ck_assert_uint_ge(found, jump - 1);
    for (size_t k = 0; k < cells; k++)
        if (k + 1 < jump || k > jump + 2) ck_assert_double_eq_tol(depth[k] / exact[k], 1, 0.02);
    const double discharge = crossley_cases[which].steady_discharge;
    ck_assert_double_lt(departure(&m, "discharge", discharge), 0.005 * discharge);
    swe_stepper_release(m.stepper);
}

START_TEST(a_jump_stands_within_two_cells_of_its_place) {
    const int which = (int[]){S1, S2, S7}[_i];
    for (method by = DEFAULT; by <= ROE_UPWIND; by++) {
        expect_jump(which, by, 81, 1);
        expect_jump(which, by, 81, 4);
    }
}
END_TEST

START_TEST(the_steady_flow_is_found_where_cells_differ_128_times) {
    ck_assert_double_lt(error_of(S7, DEFAULT, 61, 128, NULL).mean, 0.01);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_steady_flow_is_found_where_cells_differ_128_times);
    tcase_add_loop_test(tests, a_jump_stands_within_two_cells_of_its_place, 0, 3);
}
