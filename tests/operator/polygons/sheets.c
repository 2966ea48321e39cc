/* Thin water on steep polygons. */
#include "support/shapes.h"

static double plane(double x, double y) { return 0.1 * (100 - x) * one(x, y); }

/* The kinematic wave: q = r x, and h = (n q / √S)^(3/5). */
START_TEST(rain_on_a_steep_plane_runs_off_at_its_normal_depth) {
    for (size_t columns = 10; columns <= 40; columns *= 2) {
        const double rain = 0.05 / 3600, dx = 100.0 / (double)columns;
        model m = make_model((plan){
            .columns = columns, .rows = 4, .dx = dx, .shape = _i, .bed = plane, .roughness = 0.03});
        OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
        OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
        OK(swe_stepper_advance(m.stepper, 1500));
        ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", 300) / (4 * dx), 1.389e-3, 2e-6);
        const double *depth = field(&m, "depth");
        for (size_t k = 0; k < m.cells; k++)
            if (m.x[k] > 70)
                ck_assert_double_eq_tol(depth[k] / pow(0.03 * rain * m.x[k] / sqrt(0.1), 0.6), 1,
                                        0.1);
        expect_sound(&m);
    }
}
END_TEST

static double scree(double x, double y) { return -0.2 * x + hills(x, y) + 0.5 * noise(x, y); }
static double patchy_water(double x, double y) {
    return noise(y, x) < 0.5 ? 0 : pow(noise(x, y + 1), 6);
}

START_TEST(water_on_rough_ground_never_outruns_its_fall) {
    model m = make_model((plan){
        .columns = 30, .rows = 20, .dx = 1, .shape = _i, .bed = scree, .depth = patchy_water});
    for (int k = 1; k <= 40; k++) {
        OK(swe_stepper_advance(m.stepper, 0.5 * k));
        /* The whole fall is 9 m. A vanishing film lingers in each cell, and may gain more. */
        const double *speed = field(&m, "speed"), *depth = field(&m, "depth");
        for (size_t n = 0; n < m.cells; n++)
            if (speed[n] > (depth[n] > 1e-4 ? 1 : 2) * sqrt(2 * G * 9))
                ck_abort_msg("%g m of water runs at %g m/s", depth[n], speed[n]);
    }
    expect_sound(&m);
}
END_TEST

START_TEST(rain_wets_dry_land_in_sensible_steps) {
    model m = make_model(
        (plan){.columns = 10, .rows = 10, .dx = 2, .shape = _i, .bed = hills, .roughness = 0.03});
    const double times[] = {0, 200, 200}, rates[] = {3e-5, 3e-5, 0};
    OK(swe_stepper_set_rain_series(m.stepper, times, rates, 3));
    OK(swe_stepper_step(m.stepper, 1e6));
    ck_assert_double_le(swe_state_time(m.state), 20);
    OK(swe_stepper_advance(m.stepper, 250));
    ck_assert_double_eq_tol(total(&m, "volume_end"), 400 * 6e-3, 1e-13);
    ck_assert_double_gt(largest(field(&m, "depth"), m.cells), 0.03);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    ON_POLYGONS(tests, rain_on_a_steep_plane_runs_off_at_its_normal_depth);
    ON_POLYGONS(tests, water_on_rough_ground_never_outruns_its_fall);
    ON_POLYGONS(tests, rain_wets_dry_land_in_sensible_steps);
}
