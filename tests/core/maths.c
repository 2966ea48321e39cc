#include "core/maths.h"
#include "core/root.h"
#include "support/suite.h"

START_TEST(the_cube_root_is_right_to_a_few_roundings) {
    double worst = 0;
    for (int k = -30000; k <= 30000; k++) {
        double x = pow(10, k / 1001.0);
        worst = fmax(worst, fabs((double)(inverse_cube_root(x) * cbrtl(x) - 1)));
    }
    ck_assert_double_le(worst, 4e-16);
}
END_TEST

START_TEST(a_running_sum_keeps_small_terms) {
    running_sum total = {1e16, 0};
    for (int k = 0; k < 1000; k++) sum_add(&total, 0.25);
    sum_add(&total, -1e16);
    ck_assert_double_eq(sum_value(total), 250);
}
END_TEST

static double cube_less(const void *target, double x) {
    return x * x * x - *(const double *)target;
}

START_TEST(a_root_is_found_from_any_guess) {
    const double guesses[] = {1e-6, 2, 1e4};
    for (size_t k = 0; k < LENGTH(guesses); k++)
        ck_assert_double_eq_tol(swi_rising_root(cube_less, &(double){27}, 0, guesses[k]), 3, 1e-13);
    ck_assert_double_eq(swi_rising_root(cube_less, &(double){27}, 5, 6), 5);
}
END_TEST

START_TEST(a_root_nearby_is_found_from_a_rough_slope_but_only_within_reach) {
    const double target = 27, x = 2.95, value = cube_less(&target, x), slopes[] = {10, 27, 1000};
    double root = 0;
    for (size_t k = 0; k < LENGTH(slopes); k++) {
        ck_assert(
            swi_root_nearby(cube_less, &target, (root_guess){x, value, slopes[k], 0.3}, &root));
        ck_assert_double_eq_tol(root, 3, 1e-14);
    }
    ck_assert(!swi_root_nearby(cube_less, &target, (root_guess){x, value, 100, 0.04}, &root));
    ck_assert(!swi_root_nearby(cube_less, &target, (root_guess){x, NAN, 27, 0.3}, &root));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_cube_root_is_right_to_a_few_roundings);
    tcase_add_test(tests, a_running_sum_keeps_small_terms);
    tcase_add_test(tests, a_root_is_found_from_any_guess);
    tcase_add_test(tests, a_root_nearby_is_found_from_a_rough_slope_but_only_within_reach);
}
