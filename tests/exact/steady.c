/* The exact steady flows, against published values and the equations that define them. */
#include "support/model.h"

enum { PLACES = 2501 };
static double x[PLACES], bed[PLACES], depth[PLACES];

/* The bump of Goutal and Maurel (1997): 0.2 m high at x = 10, in a channel 25 m long. */
static void flow_over_bump(double discharge, double level) {
    for (size_t k = 0; k < PLACES; k++) {
        x[k] = 0.01 * (double)k;
        bed[k] = fmax(0, 0.2 - 0.05 * (x[k] - 10) * (x[k] - 10));
    }
    OK(swe_exact_steady(G, discharge, level, bed, NULL, PLACES, depth));
}

static double head(size_t k, double q) {
    return bed[k] + depth[k] + q * q / (2 * G * depth[k] * depth[k]);
}

START_TEST(subcritical_flow_keeps_the_downstream_head) {
    flow_over_bump(4.42, 2);
    for (size_t k = 0; k < PLACES; k++) {
        ck_assert_double_eq_tol(head(k, 4.42), 2 + 4.42 * 4.42 / (8 * G), 1e-12);
        ck_assert_double_gt(depth[k], cbrt(4.42 * 4.42 / G));
    }
}
END_TEST

START_TEST(a_low_tailwater_leaves_the_flow_supercritical_below_the_crest) {
    flow_over_bump(1.53, _i ? 0.66 : -5);
    const double critical = cbrt(1.53 * 1.53 / G);
    for (size_t k = 0; k < PLACES; k++) {
        ck_assert_double_eq_tol(head(k, 1.53), 0.2 + 1.5 * critical, 1e-12);
        ck_assert(k == 1000 || (depth[k] > critical) == (k < 1000));
    }
}
END_TEST

START_TEST(a_jump_joins_conjugate_depths) {
    flow_over_bump(0.18, 0.33);
    size_t k = 1000;
    while (depth[k + 1] < depth[k]) k++;
    const double froude_squared = 0.18 * 0.18 / (G * pow(depth[k], 3));
    ck_assert_double_eq_tol(depth[k + 1], depth[k] / 2 * (sqrt(1 + 8 * froude_squared) - 1), 2e-3);
    ck_assert_double_eq_tol(head(k, 0.18), 0.2 + 1.5 * cbrt(0.18 * 0.18 / G), 1e-12);
    ck_assert_double_eq_tol(head(k + 1, 0.18), 0.33 + 0.18 * 0.18 / (2 * G * 0.33 * 0.33), 1e-12);
}
END_TEST

START_TEST(each_of_two_throats_is_a_control) {
    const double flat[6] = {0}, width[] = {9, 1, 9, 9, 2, 9};
    OK(swe_exact_steady(G, 3, 0.5, flat, width, 6, depth));
    ck_assert_double_eq_tol(depth[1], cbrt(9 / G), 1e-12);
    ck_assert_double_eq_tol(depth[4], cbrt(9 / (4 * G)), 1e-12);
}
END_TEST

START_TEST(macdonalds_channels_have_the_published_depths) {
    OK(swe_exact_macdonald(G, "subcritical-rectangle", (double[]){1000}, 1, bed, depth));
    ck_assert_double_eq_tol(depth[0], 0.748324, 1e-6);
    ck_assert_double_eq_tol(bed[0], 0, 1e-12);
    OK(swe_exact_macdonald(G, "transcritical-rectangle", (double[]){500}, 1, NULL, depth));
    ck_assert_double_eq_tol(depth[0], cbrt(4 / G), 1e-12);
    OK(swe_exact_macdonald(G, "undulating-trapezoid", (double[]){250, 5000}, 2, NULL, depth));
    ck_assert_double_eq_tol(depth[0], 1.375, 1e-12);
    ck_assert_double_eq_tol(depth[1], 1.125, 1e-12);
    OK(swe_exact_macdonald(G, "jump-trapezoid", (double[]){600, 600.0001, 1000}, 3, bed, depth));
    ck_assert_double_eq_tol(depth[0], 0.6093, 1e-4);
    ck_assert_double_eq_tol(depth[1], 0.8505, 1e-4);
    ck_assert_double_eq_tol(depth[2], 1.349963, 1e-6);
    ck_assert_double_eq_tol(bed[0], bed[1], 1e-5);
}
END_TEST

static double quantity(const char *name, const char *which) {
    double value = NAN;
    OK(swe_exact_macdonald_get(name, which, &value));
    return value;
}

/* S₀ = (1 − Q² B / (g A³)) h′ + n² Q² P^(4/3) / A^(10/3) */
START_TEST(each_bed_suits_its_depth) {
    const char *name = swe_exact_macdonald_name((size_t)_i);
    const double b = quantity(name, "width"), z = quantity(name, "side_slope"),
                 n = quantity(name, "roughness"), q = quantity(name, "discharge");
    for (int k = 0; k < 40; k++) {
        const double at = quantity(name, "length") * (k + 0.4) / 40;
        OK(swe_exact_macdonald(G, name, (double[]){at - 0.01, at, at + 0.01}, 3, bed, depth));
        double h = depth[1], area = (b + z * h) * h, perimeter = b + 2 * h * sqrt(1 + z * z);
        double slope =
            (1 - q * q * (b + 2 * z * h) / (G * pow(area, 3))) * (depth[2] - depth[0]) / 0.02 +
            n * n * q * q * pow(perimeter, 4.0 / 3) / pow(area, 10.0 / 3);
        ck_assert_double_eq_tol((bed[0] - bed[2]) / 0.02, slope, 1e-7);
    }
}
END_TEST

START_TEST(bad_arguments_are_named) {
    const double zeros[] = {0, 0};
    REFUSED(swe_exact_steady(G, 0, 1, zeros, NULL, 2, depth), SWE_INVALID, "'discharge'");
    REFUSED(swe_exact_steady(G, 1, 1, zeros, zeros, 2, depth), SWE_INVALID, "'width'");
    REFUSED(swe_exact_steady(G, 1, 1, NULL, NULL, 2, depth), SWE_INVALID, "'bed'");
    REFUSED(swe_exact_macdonald(G, "jump", zeros, 2, bed, depth), SWE_UNKNOWN_NAME,
            "jump-trapezoid");
    REFUSED(swe_exact_macdonald(1, "jump-trapezoid", zeros, 2, bed, depth), SWE_UNSUPPORTED,
            "gravity");
    REFUSED(swe_exact_macdonald(G, "jump-trapezoid", (double[]){1001}, 1, bed, depth), SWE_INVALID,
            "outside");
    REFUSED(swe_exact_macdonald_get("jump-trapezoid", "lenght", depth), SWE_UNKNOWN_NAME, "length");
    ck_assert_ptr_null(swe_exact_macdonald_name(4));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, subcritical_flow_keeps_the_downstream_head);
    tcase_add_loop_test(tests, a_low_tailwater_leaves_the_flow_supercritical_below_the_crest, 0, 2);
    tcase_add_test(tests, a_jump_joins_conjugate_depths);
    tcase_add_test(tests, each_of_two_throats_is_a_control);
    tcase_add_test(tests, macdonalds_channels_have_the_published_depths);
    tcase_add_loop_test(tests, each_bed_suits_its_depth, 0, 4);
    tcase_add_test(tests, bad_arguments_are_named);
}
