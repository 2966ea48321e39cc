/* Convergence to exact solutions. */
#include "support/model.h"

static const char *const second_order[] = {"hancock", "ssp-rk2"};

/* A steady vortex over a radial mound: the level's slope holds the swirl, g η' = v² / r. */
static double swirl(double x, double y) { return 1.5 * exp(-(x * x + y * y)); }
static double vortex_u(double x, double y) { return -y * swirl(x, y); }
static double vortex_v(double x, double y) { return x * swirl(x, y); }
static double vortex_level(double x, double y) { return 1 - pow(swirl(x, y), 2) / (4 * G); }
static double mound(double x, double y) { return 0.5 * exp(-0.5 * (x * x + y * y)); }

static double vortex_error(size_t n, const char *integrator) {
    model m = make_model((plan){.columns = n,
                                .rows = n * 3 / 2,
                                .dx = 8.0 / (double)n,
                                .dy = 8.0 / (double)n / 1.5,
                                .west = -4,
                                .south = -4,
                                .bed = mound,
                                .level = vortex_level,
                                .u = vortex_u,
                                .v = vortex_v,
                                .integrator = integrator});
    OK(swe_stepper_advance(m.stepper, 1));
    return mean_error(&m, "velocity_x", vortex_u) + mean_error(&m, "level", vortex_level);
}

START_TEST(a_vortex_over_a_mound_converges_at_second_order) {
    ck_assert_double_ge(
        log2(vortex_error(64, second_order[_i]) / vortex_error(128, second_order[_i])), 1.9);
}
END_TEST

/* The unsteady case of Xing and Shu (2005), which has no exact solution. */
static double wavy_bed(double x, double y) { return sin(2 * PI * x) + cos(2 * PI * y); }
static double wavy_depth(double x, double y) { return 10 + exp(sin(2 * PI * x)) * cos(2 * PI * y); }
static double wavy_u(double x, double y) {
    return sin(cos(2 * PI * x)) * sin(2 * PI * y) / wavy_depth(x, y);
}
static double wavy_v(double x, double y) {
    return cos(2 * PI * x) * cos(sin(2 * PI * y)) / wavy_depth(x, y);
}

static const double *wavy_result(size_t n, const char *integrator) {
    model m = make_model((plan){.columns = n,
                                .rows = n,
                                .dx = 1.0 / (double)n,
                                .bed = wavy_bed,
                                .depth = wavy_depth,
                                .u = wavy_u,
                                .v = wavy_v,
                                .integrator = integrator});
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, 0.03));
    expect_sound(&m);
    return field(&m, "depth");
}

static double difference_from_finer(const double *coarse, const double *fine, size_t n) {
    double sum = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++) {
            const double *f = fine + 4 * j * n + 2 * i;
            sum += fabs(coarse[j * n + i] - (f[0] + f[1] + f[2 * n] + f[2 * n + 1]) / 4);
        }
    return sum / (double)(n * n);
}

START_TEST(waves_over_an_uneven_bed_converge_at_second_order) {
    const double *coarse = wavy_result(50, second_order[_i]),
                 *middle = wavy_result(100, second_order[_i]);
    const double *fine = wavy_result(200, second_order[_i]);
    ck_assert_double_ge(
        log2(difference_from_finer(coarse, middle, 50) / difference_from_finer(middle, fine, 100)),
        1.9);
}
END_TEST

/* Thacker (1981): a tilted plane circles in a paraboloid, 0.1 m deep and 1 m in radius. */
static double bowl(double x, double y) { return 0.1 * (x * x + y * y - 1); }
static double circling_depth(double x, double y) { return fmax(0, -bowl(x - 0.5, y)); }
static double circling_v(double x, double y) { return 0.5 * sqrt(0.2 * G) * one(x, y); }

/* And a curved surface breathes in it, at twice the frequency. */
static double breathing_depth(double x, double y) {
    const double stretch = 1.25;
    return fmax(0, 0.1 * stretch * (1 - stretch * (x * x + y * y)));
}

static double bowl_error(size_t n, bool circling) {
    surface exact = circling ? circling_depth : breathing_depth;
    model m = make_model((plan){.columns = n,
                                .rows = n,
                                .dx = 4.0 / (double)n,
                                .west = -2,
                                .south = -2,
                                .bed = bowl,
                                .depth = exact,
                                .v = circling ? circling_v : zero});
    OK(swe_stepper_advance(m.stepper, 2 * PI / sqrt(0.2 * G)));
    expect_sound(&m);
    return mean_error(&m, "depth", exact) * 16 / total(&m, "volume_end");
}

START_TEST(a_moving_shoreline_converges_to_thackers_solutions) {
    double coarse = bowl_error(50, _i), middle = bowl_error(100, _i), fine = bowl_error(200, _i);
    ck_assert_double_ge(log2(coarse / middle), 1.3);
    ck_assert_double_ge(log2(middle / fine), 1.3);
    ck_assert_double_le(fine, 0.005);
}
END_TEST

static double reservoir(double x, double y) { return x < 0 ? one(x, y) : 0; }

/* Ritter (1892), after one second. */
static double ritter(double x, double y) {
    return fmin(one(x, y), pow(fmax(0, 2 * sqrt(G) - x), 2) / (9 * G));
}

static double ritter_error(size_t n, const char *flux) {
    model m = make_model((plan){.columns = n,
                                .dx = 16.0 / (double)n,
                                .dy = 100,
                                .west = -8,
                                .depth = reservoir,
                                .flux = flux});
    OK(swe_stepper_advance(m.stepper, 1));
    expect_sound(&m);
    ck_assert_double_eq_tol(largest(field(&m, "speed"), n), 2 * sqrt(G), 0.15 * 2 * sqrt(G));
    return mean_error(&m, "depth", ritter);
}

START_TEST(every_flux_converges_to_ritters_dam_break_on_a_dry_bed) {
    for (size_t k = 0; swe_catalogue_name("flux", k); k++) {
        const char *flux = swe_catalogue_name("flux", k);
        double coarse = ritter_error(200, flux), fine = ritter_error(800, flux);
        /* Less water is misplaced than half a cell of the reservoir holds. */
        ck_assert_msg(fine < 0.5 / 800 && coarse / fine > 3, "%s: %g, %g", flux, coarse, fine);
    }
}
END_TEST

static double two_pools(double x, double y) { return x < 0 ? one(x, y) : 0.6; }

/* Chamsri (2004), §5.1. */
START_TEST(a_bore_has_stokers_height_and_speed) {
    model m =
        make_model((plan){.columns = 400, .dx = 0.025, .dy = 10, .west = -5, .depth = two_pools});
    OK(swe_stepper_set_option(m.stepper, "gravity", 1));
    OK(swe_stepper_advance(m.stepper, 2));
    const double *depth = field(&m, "depth");
    ck_assert_double_eq_tol(depth[220], 0.78661, 1e-4);
    ck_assert_double_eq_tol(field(&m, "velocity_x")[220], 0.22618, 1e-4);
    size_t front = 220;
    while (depth[front] > (0.78661 + 0.6) / 2) front++;
    ck_assert_double_eq_tol(m.x[front], 2 * 0.95340, 0.025);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_vortex_over_a_mound_converges_at_second_order, 0,
                        LENGTH(second_order));
    tcase_add_loop_test(tests, waves_over_an_uneven_bed_converge_at_second_order, 0,
                        LENGTH(second_order));
    tcase_add_loop_test(tests, a_moving_shoreline_converges_to_thackers_solutions, 0, 2);
    tcase_add_test(tests, every_flux_converges_to_ritters_dam_break_on_a_dry_bed);
    tcase_add_test(tests, a_bore_has_stokers_height_and_speed);
}
