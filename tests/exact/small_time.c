/* The first moments of a dam break, against the equations that define them. */
#include "support/model.h"

static const double DEPTH = 70, TIME = 0.5;

typedef struct {
    double x, z;
} pair;

static pair acceleration(double a, double b) {
    pair at = {NAN, NAN};
    OK(swe_exact_small_time(G, DEPTH, TIME, &a, &b, 1, &at.x, &at.z));
    return (pair){2 * (at.x - a) / (TIME * TIME), 2 * (at.z - b) / (TIME * TIME)};
}

/* With the conditions of the next test, these have only one bounded solution. */
START_TEST(the_water_keeps_its_volume_and_does_not_spin) {
    const double e = 1e-3;
    for (int k = 0; k < 50; k++) {
        double a = 3 + 100 * noise(k, 0), b = 3 + 65 * noise(k, 1);
        pair east = acceleration(a + e, b), west = acceleration(a - e, b);
        pair up = acceleration(a, b + e), down = acceleration(a, b - e);
        ck_assert_double_eq_tol((east.x - west.x) / (2 * e), -(up.z - down.z) / (2 * e), 1e-7);
        ck_assert_double_eq_tol((east.z - west.z) / (2 * e), (up.x - down.x) / (2 * e), 1e-7);
    }
}
END_TEST

START_TEST(free_surfaces_have_no_pressure_and_the_bed_holds) {
    for (int k = 1; k <= 10; k++) {
        ck_assert_double_eq_tol(acceleration(0, 7 * k).z, -G, 1e-12);
        ck_assert_double_eq_tol(acceleration(20 * k, DEPTH).x, 0, 1e-12);
        ck_assert_double_eq(acceleration(20 * k, 0).z, 0);
    }
    pair far = acceleration(1e6, 30);
    ck_assert(far.x == 0 && far.z == 0);
}
END_TEST

START_TEST(a_particle_must_start_in_the_water_and_off_the_dams_foot) {
    const double a[] = {1, 0}, low[] = {0, 0}, high[] = {0, 71};
    double x[] = {5, 5};
    REFUSED(swe_exact_small_time(G, DEPTH, 1, a, low, 2, x, NULL), SWE_INVALID,
            "1 starts at the dam's foot");
    REFUSED(swe_exact_small_time(G, DEPTH, 1, a, high, 2, x, NULL), SWE_INVALID,
            "outside the water");
    ck_assert_double_eq(x[0], 5);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_water_keeps_its_volume_and_does_not_spin);
    tcase_add_test(tests, free_surfaces_have_no_pressure_and_the_bed_holds);
    tcase_add_test(tests, a_particle_must_start_in_the_water_and_off_the_dams_foot);
}
