/* Thacker's oscillations, against the shallow-water equations. */
#include "support/model.h"

static const char *const motions[] = {"sloshing", "circling", "breathing"};
static const double RADIUS = 3, DEPTH = 0.7, AMPLITUDE = 0.4;

typedef struct {
    double h, u, v;
} water;

static water at(int motion, double t, double x, double y) {
    water w = {NAN, NAN, NAN};
    OK(swe_exact_thacker(G, motions[motion], RADIUS, DEPTH, AMPLITUDE, t, &x, &y, 1, &w.h, &w.u,
                         &w.v));
    return w;
}

static water slope(water before, water after, double e) {
    return (water){(after.h - before.h) / (2 * e), (after.u - before.u) / (2 * e),
                   (after.v - before.v) / (2 * e)};
}

START_TEST(each_motion_solves_the_equations) {
    const double e = 1e-5, bend = 2 * DEPTH / (RADIUS * RADIUS);
    for (int k = 0; k < 50; k++) {
        double t = 9 * noise(k, 0), x = 3 * noise(k, 1) - 1.5, y = 3 * noise(k, 2) - 1.5;
        water w = at(_i, t, x, y), dt = slope(at(_i, t - e, x, y), at(_i, t + e, x, y), e);
        water dx = slope(at(_i, t, x - e, y), at(_i, t, x + e, y), e);
        water dy = slope(at(_i, t, x, y - e), at(_i, t, x, y + e), e);
        ck_assert_double_eq_tol(dt.h + w.u * dx.h + w.v * dy.h, -w.h * (dx.u + dy.v), 1e-8);
        ck_assert_double_eq_tol(dt.u + w.u * dx.u + w.v * dy.u, -G * (dx.h + bend * x), 1e-8);
        ck_assert_double_eq_tol(dt.v + w.u * dx.v + w.v * dy.v, -G * (dy.h + (_i ? bend * y : 0)),
                                1e-8);
    }
}
END_TEST

START_TEST(each_starts_at_its_amplitude) {
    for (int motion = 0; motion < 2; motion++) {
        ck_assert_double_gt(at(motion, 0, RADIUS + AMPLITUDE - 1e-9, 0).h, 0);
        water dry = at(motion, 0, RADIUS + AMPLITUDE + 1e-9, 0);
        ck_assert(dry.h == 0 && dry.u == 0 && dry.v == 0);
    }
    double x = 0, depth = 0;
    OK(swe_exact_thacker(G, "breathing", RADIUS, DEPTH, AMPLITUDE, 0, &x, NULL, 1, &depth, NULL,
                         NULL));
    ck_assert_double_eq_tol(depth, DEPTH + AMPLITUDE, 1e-15);
}
END_TEST

START_TEST(a_bad_argument_is_named) {
    REFUSED(swe_exact_thacker(G, "slosh", 1, 1, 0, 0, NULL, NULL, 0, NULL, NULL, NULL),
            SWE_UNKNOWN_NAME, "sloshing");
    REFUSED(swe_exact_thacker(G, "circling", 0, 1, 0, 0, NULL, NULL, 0, NULL, NULL, NULL),
            SWE_INVALID, "'radius'");
    REFUSED(swe_exact_thacker(G, "breathing", 1, 1, -1, 0, NULL, NULL, 0, NULL, NULL, NULL),
            SWE_INVALID, "'amplitude'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_motion_solves_the_equations, 0, 3);
    tcase_add_test(tests, each_starts_at_its_amplitude);
    tcase_add_test(tests, a_bad_argument_is_named);
}
