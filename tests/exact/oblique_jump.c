/* The oblique jump, against published values and the jump conditions. */
#include "support/model.h"

/* Lin, Lai and Guo (2003), §4.2. */
START_TEST(a_wall_at_nine_degrees_makes_a_jump_at_thirty) {
    double angle = 0, depth = 0, speed = 0;
    OK(swe_exact_oblique_jump(G, 1, 8.57, 8.95 * PI / 180, &angle, &depth, &speed));
    ck_assert_double_eq_tol(angle * 180 / PI, 30.02, 0.005);
    ck_assert_double_eq_tol(depth, 1.4997, 5e-5);
    ck_assert_double_eq_tol(speed, 7.952, 5e-4);
}
END_TEST

START_TEST(water_and_momentum_cross_the_jump) {
    const double cases[][2] = {{4.5, 0.001}, {7, 0.2}, {12, 0.5}, {200, 1.1}, {9, 0}};
    const double h = 2, speed = cases[_i][0], deflection = cases[_i][1];
    double angle = 0, h2 = 0, speed2 = 0;
    OK(swe_exact_oblique_jump(G, h, speed, deflection, &angle, &h2, &speed2));
    double u = speed * sin(angle), u2 = speed2 * sin(angle - deflection);
    ck_assert_double_eq_tol(h2 * u2 / (h * u), 1, 1e-12);
    ck_assert_double_eq_tol((h2 * u2 * u2 + G * h2 * h2 / 2) / (h * u * u + G * h * h / 2), 1,
                            1e-12);
    ck_assert_double_eq_tol(speed2 * cos(angle - deflection) / (speed * cos(angle)), 1, 1e-12);
    /* Of the two jumps that do so, only the weak one steepens as the wall turns further. */
    double steeper = 0;
    OK(swe_exact_oblique_jump(G, h, speed, deflection + 1e-5, &steeper, NULL, NULL));
    ck_assert_double_gt(steeper, angle);
}
END_TEST

START_TEST(a_jump_that_cannot_stand_is_refused) {
    REFUSED(swe_exact_oblique_jump(G, 1, 8.57, 0.7, NULL, NULL, NULL), SWE_INVALID, "detaches");
    REFUSED(swe_exact_oblique_jump(G, 1, 3, 0.1, NULL, NULL, NULL), SWE_INVALID,
            "not supercritical");
    REFUSED(swe_exact_oblique_jump(G, 1, 9, -0.1, NULL, NULL, NULL), SWE_INVALID, "'deflection'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_wall_at_nine_degrees_makes_a_jump_at_thirty);
    tcase_add_loop_test(tests, water_and_momentum_cross_the_jump, 0, 5);
    tcase_add_test(tests, a_jump_that_cannot_stand_is_refused);
}
