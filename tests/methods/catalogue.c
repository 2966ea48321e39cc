/* The catalogue, and each stock flux and limiter against its definition. */
#include "support/model.h"

START_TEST(every_listed_choice_can_be_chosen) {
    swe_scheme *scheme = make_scheme("default");
    ck_assert_str_eq(swe_scheme_choice(scheme, "friction"), "");
    for (size_t n = 0; swe_catalogue_kind(n); n++) {
        const char *kind = swe_catalogue_kind(n);
        ck_assert_ptr_nonnull(swe_catalogue_name(kind, 0));
        for (size_t k = 0; swe_catalogue_name(kind, k); k++) {
            const char *name = swe_catalogue_name(kind, k);
            ck_assert_uint_gt(strlen(swe_catalogue_summary(kind, k)), 10);
            if (strcmp(kind, "preset") == 0) {
                make_scheme(name);
                continue;
            }
            OK(swe_scheme_choose(scheme, kind, name));
            ck_assert_str_eq(swe_scheme_choice(scheme, kind), name);
        }
    }
}
END_TEST

START_TEST(an_unknown_name_gets_the_nearest) {
    swe_scheme *scheme = make_scheme("default"), *none = NULL;
    REFUSED(swe_scheme_choose(scheme, "flux", "rusanow"), SWE_UNKNOWN_NAME, "mean 'rusanov'");
    REFUSED(swe_scheme_choose(scheme, "limitter", "mc"), SWE_UNKNOWN_NAME, "mean 'limiter'");
    REFUSED(swe_scheme_choose(scheme, "flux", NULL), SWE_INVALID, "null");
    REFUSED(swe_scheme_create("Default", &none), SWE_UNKNOWN_NAME, "mean 'default'");
    ck_assert_ptr_null(none);
    ck_assert_ptr_null(swe_limiter_find("hllc"));
}
END_TEST

typedef struct {
    double mass, momentum, tangential;
} fluxes;

/* Each side is a depth and two velocities. */
static fluxes evaluate(const char *name, const double *l, const double *r) {
    const double pressure[] = {G * l[0] * l[0] / 2, G * r[0] * r[0] / 2};
    const double celerity[] = {sqrt(G * l[0]), sqrt(G * r[0])};
    const swe_face_state left = {sizeof left, l, l + 1, l + 2, pressure, celerity};
    const swe_face_state right = {sizeof right, r, r + 1, r + 2, pressure + 1, celerity + 1};
    fluxes f = {0};
    swe_flux_batch batch = {.size = sizeof batch,
                            .status = SWE_UNFINISHED,
                            .count = 1,
                            .gravity = G,
                            .left = &left,
                            .right = &right,
                            .mass = &f.mass,
                            .momentum = &f.momentum,
                            .tangential = &f.tangential};
    swe_flux_find(name)->evaluate(NULL, &batch);
    OK(batch.status);
    return f;
}

START_TEST(every_flux_is_consistent_and_mirror_symmetric) {
    const double states[][3] = {{2, 1, 3}, {0.5, -7, 1}, {1, 9, -2}, {1e-8, 2, 0}, {0, 0, 0}};
    for (size_t n = 0; swe_catalogue_name("flux", n); n++)
        for (size_t i = 0; i < LENGTH(states); i++) {
            const char *name = swe_catalogue_name("flux", n);
            const double *a = states[i];
            fluxes same = evaluate(name, a, a);
            ck_assert_double_eq_tol(same.mass, a[0] * a[1], 1e-13);
            ck_assert_double_eq_tol(same.momentum, a[0] * a[1] * a[1] + G * a[0] * a[0] / 2, 1e-13);
            ck_assert_double_eq_tol(same.tangential, a[0] * a[1] * a[2], 1e-13);
            for (size_t j = 0; j < LENGTH(states); j++) {
                const double *b = states[j];
                fluxes f = evaluate(name, a, b);
                fluxes mirrored =
                    evaluate(name, (double[]){b[0], -b[1], b[2]}, (double[]){a[0], -a[1], a[2]});
                ck_assert_double_eq_tol(f.mass, -mirrored.mass, 1e-13);
                ck_assert_double_eq_tol(f.momentum, mirrored.momentum, 1e-13);
                ck_assert_double_eq_tol(f.tangential, -mirrored.tangential, 1e-13);
            }
        }
}
END_TEST

START_TEST(hllc_keeps_a_shear_layer_that_rusanov_smears) {
    const double left[] = {1, 0, 1}, right[] = {1, 0, -1};
    ck_assert_double_eq(evaluate("hllc", left, right).tangential, 0);
    ck_assert_double_eq_tol(evaluate("rusanov", left, right).tangential, sqrt(G), 1e-14);
}
END_TEST

START_TEST(each_limiter_follows_its_curve_in_swebys_diagram) {
    enum { POINTS = 6 };
    const double r[POINTS] = {-1, 0.25, 0.5, 1, 2, 5}, ones[POINTS] = {1, 1, 1, 1, 1, 1};
    const struct {
        const char *name;
        double phi[POINTS];
    } curves[] = {{"minmod", {0, 0.25, 0.5, 1, 1, 1}},
                  {"mc", {0, 0.5, 0.75, 1, 1.5, 2}},
                  {"superbee", {0, 0.5, 1, 1, 2, 2}},
                  {"generalized-minmod", {0, 0.325, 0.65, 1, 1.3, 1.3}},
                  {"van-leer", {0, 0.4, 2.0 / 3, 1, 4.0 / 3, 5.0 / 3}},
                  {"van-albada", {0, 5.0 / 17, 0.6, 1, 1.2, 15.0 / 13}},
                  {"koren", {0, 0.5, 5.0 / 6, 1, 4.0 / 3, 2}},
                  {"lax-wendroff", {1, 1, 1, 1, 1, 1}},
                  {"beam-warming", {-1, 0.25, 0.5, 1, 2, 5}},
                  {"fromm", {0, 0.625, 0.75, 1, 1.5, 3}}};
    for (size_t k = 0; k < LENGTH(curves); k++) {
        double phi[POINTS];
        swe_limiter_batch batch = {
            .size = sizeof batch, .count = POINTS, .upwind = r, .downwind = ones, .slope = phi};
        swe_limiter_find(curves[k].name)->limit(NULL, &batch);
        ck_assert_double_le(largest_difference(phi, curves[k].phi, POINTS), 1e-15);
    }
}
END_TEST

static double stairs(double x, double y) { return -0.1 * x * one(x, y); }
static double sheet(double x, double y) { return 1e-3 * one(x, y); }

/* Without slopes, Audusse's sheet feels only its own pressure at each step: g h / 2 for g Δz. */
START_TEST(subcell_pulls_a_thin_sheet_down_steps_where_hydrostatic_does_not) {
    model m = make_model((plan){.columns = 20,
                                .dx = 1,
                                .bed = stairs,
                                .depth = sheet,
                                .scheme = make_scheme("first-order"),
                                .bed_treatment = _i ? "subcell" : "hydrostatic"});
    OK(swe_stepper_advance(m.stepper, 0.01));
    ck_assert_double_eq_tol(field(&m, "velocity_x")[10] / 0.01, G * (_i ? 0.1 : 5e-4),
                            0.01 * G * (_i ? 0.1 : 0.03));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_listed_choice_can_be_chosen);
    tcase_add_test(tests, an_unknown_name_gets_the_nearest);
    tcase_add_test(tests, every_flux_is_consistent_and_mirror_symmetric);
    tcase_add_test(tests, hllc_keeps_a_shear_layer_that_rusanov_smears);
    tcase_add_test(tests, each_limiter_follows_its_curve_in_swebys_diagram);
    tcase_add_loop_test(tests, subcell_pulls_a_thin_sheet_down_steps_where_hydrostatic_does_not, 0,
                        2);
}
