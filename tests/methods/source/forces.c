/* Wind and the Earth's rotation, against exact solutions. */
#include "support/model.h"

static swe_scheme *scheme_with(const char *source, const char *parameter, double value) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "source", source));
    OK(swe_scheme_set_parameter(scheme, parameter, value));
    return scheme;
}

/* At rest g h h′ = τ / ρ, so h² rises evenly downwind. Wu's drag at 20 m/s is 2.1e-3. */
START_TEST(wind_sets_up_a_lake) {
    enum { N = 50 };
    plan lake = {.columns = N,
                 .dx = 40,
                 .dy = 1e4,
                 .depth = one,
                 .roughness = 0.1,
                 .scheme = scheme_with("wind", "wind_x", 20)};
    if (_i)
        OK(swe_mesh_create_channel((double[]){0, 2000}, (double[]){0, 0}, (double[]){7, 7}, NULL, 2,
                                   NULL, N, &lake.mesh));
    model m = make_model(lake);
    const double drags[] = {2.1e-3, -1e-3};
    for (int k = 0; k < 2; k++) {
        OK(swe_stepper_advance(m.stepper, 4e4 * (k + 1)));
        const double *h = field(&m, "depth"), stress = 1.225e-3 * drags[k] * 20 * 20;
        ck_assert_double_eq_tol((h[45] * h[45] - h[5] * h[5]) / (2 * stress / G * 1600), 1, 0.01);
        OK(swe_stepper_set_parameter(m.stepper, "wind_x", -20));
        OK(swe_stepper_set_parameter(m.stepper, "wind_drag", 1e-3));
    }
}
END_TEST

/* With w the wind less the current, w′ = −k |w| w, so the current has made up k W t / (1 + k W t).
 */
START_TEST(wind_drives_a_film_no_harder_than_five_centimetres_of_water) {
    const double depths[] = {2, 0.05, 1e-3, 1e-9}, end = 2000;
    swe_scheme *scheme = scheme_with("wind", "wind_x", 24);
    OK(swe_scheme_set_parameter(scheme, "wind_y", -32));
    model m = make_model((plan){.columns = 3, .rows = 3, .dx = 100, .scheme = scheme});
    OK(swe_state_set(m.state, "depth", &depths[_i], 1));
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, end));
    const double gain = 1.225e-3 * 2.75e-3 / fmax(0.05, depths[_i]) * 40 * end;
    ck_assert_double_eq_tol(field(&m, "velocity_x")[4] / (24 * gain / (1 + gain)), 1, 1e-3);
    ck_assert_double_eq_tol(field(&m, "velocity_y")[4] / (-32 * gain / (1 + gain)), 1, 1e-3);
}
END_TEST

/* Friction holds even the deepest water, 1 m, to √(τ / ρ g) / n. Without it a film may gain what
 * the wind gives five centimetres, and what a fall of 1 m does. */
START_TEST(a_gale_over_a_rough_shore_shoots_no_film_away) {
    const double stress = 1.225e-3 * 2.75e-3 * 40 * 40;
    model m = make_model((plan){.columns = 24,
                                .rows = 24,
                                .dx = 1,
                                .bed = hills,
                                .level = zero,
                                .roughness = _i ? 0.03 : 0,
                                .scheme = scheme_with("wind", "wind_y", 40)});
    for (int k = 0; k < 20; k++) {
        take_steps(&m, 50);
        double free_film = stress / 0.05 * total(&m, "time") + sqrt(2 * G);
        ck_assert_double_le(largest(field(&m, "speed"), m.cells),
                            _i ? sqrt(stress / G) / 0.03 : free_film);
    }
    expect_sound(&m);
}
END_TEST

static double coriolis(double latitude) { return 4 * PI / 86164.1 * sin(latitude * PI / 180); }
static double tenth(double x, double y) { return 0.1 * one(x, y); }

/* The Courant number alone would allow steps of a third of the period. */
START_TEST(a_current_circles_for_thirty_inertial_periods_on_a_coarse_mesh) {
    const double latitude = _i ? -30 : 90, f = coriolis(latitude), end = 30.25 * 2 * PI / fabs(f);
    model m = make_model((plan){.columns = 3,
                                .rows = 3,
                                .dx = 5e4,
                                .depth = tenth,
                                .u = tenth,
                                .scheme = scheme_with("coriolis", "latitude", latitude)});
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, end));
    double u = field(&m, "velocity_x")[4], v = field(&m, "velocity_y")[4];
    ck_assert_double_eq_tol(hypot(u, v), 0.1, 0.1 * 30 * 1.1e-4);
    /* The midpoint rule gains θ² / 6 of the angle, for steps of θ = 0.05. */
    ck_assert_double_eq_tol(atan2(v, u), -copysign(PI / 2, f),
                            1.1 * fabs(f) * end * 0.05 * 0.05 / 6);
}
END_TEST

/* A jet along y, whose level rises to its right: f v = g h′. */
static const double WAVENUMBER = 2 * PI / 4e5;
static double jet_depth(double x, double y) { return 10 * one(x, y) + 0.2 * sin(WAVENUMBER * x); }
static double jet(double x, double y) {
    return G / coriolis(50) * 0.2 * WAVENUMBER * cos(WAVENUMBER * x) * one(x, y);
}

static double jet_error(size_t cells) {
    model m = make_model((plan){.columns = cells,
                                .dx = 4e5 / (double)cells,
                                .dy = 1e7,
                                .depth = jet_depth,
                                .v = jet,
                                .scheme = scheme_with("coriolis", "latitude", 50)});
    set_sides(&m, "periodic");
    OK(swe_stepper_advance(m.stepper, 10 * 2 * PI / coriolis(50)));
    return mean_error(&m, "depth", jet_depth) / 0.2 + mean_error(&m, "velocity_y", jet) / jet(0, 0);
}

START_TEST(a_geostrophic_jet_stays_in_balance_at_second_order) {
    double coarse = jet_error(100), fine = jet_error(200);
    ck_assert_double_le(fine, 1e-3);
    ck_assert_double_ge(coarse / fine, 3.5);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, wind_sets_up_a_lake, 0, 2);
    tcase_add_loop_test(tests, wind_drives_a_film_no_harder_than_five_centimetres_of_water, 0, 4);
    tcase_add_loop_test(tests, a_gale_over_a_rough_shore_shoots_no_film_away, 0, 2);
    tcase_add_loop_test(tests, a_current_circles_for_thirty_inertial_periods_on_a_coarse_mesh, 0,
                        2);
    tcase_add_test(tests, a_geostrophic_jet_stays_in_balance_at_second_order);
}
