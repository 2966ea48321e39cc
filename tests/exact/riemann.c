/* The Riemann problem, against published values and the conservation laws. */
#include "support/model.h"

typedef struct {
    double g, hl, ul, hr, ur;
} problem;

static double get(problem p, const char *quantity) {
    double value = NAN;
    OK(swe_exact_riemann_get(p.g, p.hl, p.ul, p.hr, p.ur, quantity, &value));
    return value;
}

/* Chamsri (2004), §5.1. */
START_TEST(a_dam_break_has_stokers_middle_state) {
    const problem p = {1, 1, 0, 0.6, 0};
    ck_assert_double_eq_tol(get(p, "middle_depth"), 0.78661, 5e-6);
    ck_assert_double_eq_tol(get(p, "middle_velocity"), 0.22618, 5e-6);
    ck_assert_double_eq_tol(get(p, "right_head"), 0.9534, 5e-5);
    ck_assert_double_eq(get(p, "right_tail"), get(p, "right_head"));
    ck_assert_double_eq(get(p, "left_head"), -1);
}
END_TEST

START_TEST(a_dry_bed_has_ritters_parabola) {
    const double x[] = {-3, -1, 0, 3, 4, 5}, h[] = {1, 25.0 / 36, 4.0 / 9, 1.0 / 36, 0, 0};
    const double u[] = {0, 1.0 / 3, 2.0 / 3, 5.0 / 3, 0, 0};
    double depth[LENGTH(x)], velocity[LENGTH(x)];
    OK(swe_exact_riemann(1, 1, 0, 0, 7, 2, x, LENGTH(x), depth, velocity));
    ck_assert_double_le(largest_difference(depth, h, LENGTH(x)), 1e-15);
    ck_assert_double_le(largest_difference(velocity, u, LENGTH(x)), 1e-15);
    ck_assert_double_eq(get((problem){1, 1, 0, 0, 7}, "right_head"), 2);

    OK(swe_exact_riemann(G, 3, 0, 0.1, 0, 0, x, LENGTH(x), depth, NULL));
    ck_assert(depth[1] == 3 && depth[3] == 0.1);
}
END_TEST

/* Toro's (2001) five tests, then two bores and a very thin layer. */
static const problem problems[] = {{G, 1, 2.5, 0.1, 0}, {G, 1, -5, 1, 5},     {G, 1, 0, 0, 0},
                                   {G, 0, 0, 1, 0},     {G, 0.1, -3, 0.1, 3}, {G, 2, 6, 0.5, -9},
                                   {G, 1e-9, 3, 2, -1}};

START_TEST(water_and_momentum_are_conserved) {
    enum { N = 100000 };
    const problem p = problems[_i];
    const double half = 20, dx = 2 * half / N;
    double *x = make_array(N), *h = make_array(N), *u = make_array(N), water = 0, momentum = 0;
    for (size_t k = 0; k < N; k++) x[k] = ((double)k + 0.5) * dx - half;
    OK(swe_exact_riemann(p.g, p.hl, p.ul, p.hr, p.ur, 1, x, N, h, u));
    for (size_t k = 0; k < N; k++) {
        water += h[k] * dx;
        momentum += h[k] * u[k] * dx;
    }
    double ql = p.hl * p.ul, qr = p.hr * p.ur, thrust = p.g * (p.hl * p.hl - p.hr * p.hr) / 2;
    ck_assert_double_eq_tol(water, half * (p.hl + p.hr) + ql - qr, 5 * dx);
    ck_assert_double_eq_tol(momentum, half * (ql + qr) + ql * p.ul - qr * p.ur + thrust, 20 * dx);
}
END_TEST

/* Toro's function of the middle depth. */
static double jump(double h, double ahead) {
    if (h <= ahead) return 2 * (sqrt(G * h) - sqrt(G * ahead));
    return (h - ahead) * sqrt(G / 2 * (h + ahead) / (h * ahead));
}

START_TEST(the_middle_state_is_found_to_rounding_for_any_ratio_of_depths_and_any_speed) {
    double worst = 0;
    for (int i = 0; i <= 120; i++)
        for (int j = 0; j <= 120; j++) {
            const problem p = {G, 1, pow(1.12, j) * 0.1 - 6, pow(10, -i * i / 480.0), 0};
            double h = get(p, "middle_depth"), u = get(p, "middle_velocity");
            double misses[] = {worst, (p.ul - jump(h, p.hl) - u) / (fabs(p.ul) + 6),
                               (jump(h, p.hr) - u) / (fabs(p.ul) + 6)};
            worst = largest(misses, LENGTH(misses));
        }
    ck_assert_double_le(worst, 4e-15);
}
END_TEST

START_TEST(a_bad_argument_is_named) {
    double x = NAN, value = 0;
    REFUSED(swe_exact_riemann(0, 1, 0, 1, 0, 1, NULL, 0, NULL, NULL), SWE_INVALID, "'gravity'");
    REFUSED(swe_exact_riemann(G, 1, 0, -1, 0, 1, NULL, 0, NULL, NULL), SWE_INVALID, "depth_right");
    REFUSED(swe_exact_riemann(G, 1, 0, 1, 0, -1, NULL, 0, NULL, NULL), SWE_INVALID, "'time'");
    REFUSED(swe_exact_riemann(G, 1, 0, 1, 0, 1, &x, 1, NULL, NULL), SWE_INVALID, "'x'[0]");
    REFUSED(swe_exact_riemann(G, 1, 0, 1, 0, 1, NULL, 1, NULL, NULL), SWE_INVALID, "null");
    REFUSED(swe_exact_riemann(G, 1e308, 0, 1, 0, 1, NULL, 0, NULL, NULL), SWE_INVALID, "overflows");
    REFUSED(swe_exact_riemann_get(G, 1, 0, 1, 0, "left_tale", &value), SWE_UNKNOWN_NAME,
            "'left_tail'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_dam_break_has_stokers_middle_state);
    tcase_add_test(tests, a_dry_bed_has_ritters_parabola);
    tcase_add_loop_test(tests, water_and_momentum_are_conserved, 0, LENGTH(problems));
    tcase_add_test(tests,
                   the_middle_state_is_found_to_rounding_for_any_ratio_of_depths_and_any_speed);
    tcase_add_test(tests, a_bad_argument_is_named);
}
