/* Wind that follows a series. */
#include "coast.h"

#define DRAG 0.002
#define STRESS(speed) (1.225e-3 * DRAG * (speed) * (speed))

static model make_basin(int stepping, double roughness) {
    swe_scheme *scheme = make_stepping(stepping);
    OK(swe_scheme_choose(scheme, "source", "wind"));
    OK(swe_scheme_set_parameter(scheme, "wind_drag", DRAG));
    return make_model((plan){20, 1, 100, .shape = RECTANGLES, .level = one, .scheme = scheme,
                             .roughness = roughness});
}

/* The surface slopes by τ / (ρ g h). The wind rises over a whole number of seiches. */
START_TEST(a_rising_wind_sets_up_a_basin) {
    const model m = make_basin(_i % STEPPINGS, 0.03);
    const bool is_open = _i == STEPPINGS;
    const double rise = 20 * 2000 / sqrt(G), slope = STRESS(10) / G;
    if (is_open) set_boundary(&m, "west", "absorbing", 1);
    OK(swe_stepper_set_parameter_series(m.stepper, "wind_x", (double[]){0, rise}, (double[]){0, 10},
                                        2));
    OK(swe_stepper_advance(m.stepper, (is_open ? 8 : 1.5) * rise));
    const double *level = field(&m, "level");
    ck_assert_double_eq_tol(level[17] - level[2], 1500 * slope, 0.05 * 1500 * slope);
    if (is_open) ck_assert_double_eq_tol(level[2] - 1, 250 * slope, 0.01 * 2000 * slope);
}
END_TEST

/* Far from the walls, the discharge is the integral of the stress. */
START_TEST(a_gust_within_one_step_gives_its_impulse) {
    const model m = make_basin(_i, 0);
    OK(swe_stepper_set_parameter_series(m.stepper, "wind_x", (double[]){3, 3, 4, 4},
                                        (double[]){0, 20, 20, 0}, 4));
    OK(swe_stepper_advance(m.stepper, 10));
    ck_assert_double_eq_tol(field(&m, "discharge_x")[10], STRESS(20), 0.01 * STRESS(20));
    OK(swe_stepper_set_parameter(m.stepper, "wind_x", -20));
    OK(swe_stepper_advance(m.stepper, 11));
    ck_assert_double_eq_tol(field(&m, "discharge_x")[10], 0, 0.01 * STRESS(20));
}
END_TEST

START_TEST(a_snapshot_holds_the_series) {
    const model m = make_basin(_i, 0.03);
    OK(swe_stepper_set_parameter(m.stepper, "wind_x", 5));
    OK(swe_stepper_set_parameter_series(m.stepper, "wind_y", (double[]){0, 50, 900},
                                        (double[]){0, 20, -9}, 3));
    expect_snapshots_to_continue(&m, 8);
}
END_TEST

START_TEST(a_series_that_cannot_act_is_refused) {
    const model m = make_basin(0, 0), calm = make_model((plan){2, 2, 1, .level = one});
    const double times[] = {0, 1};
    REFUSED(swe_stepper_set_parameter_series(m.stepper, "wind_drag", times, times, 2), SWE_INVALID,
            "only 'wind_x'");
    REFUSED(swe_stepper_set_parameter_series(m.stepper, "wind_x", times, (double[]){0, 999}, 2),
            SWE_INVALID, "not 999");
    REFUSED(swe_stepper_set_parameter_series(calm.stepper, "wind_x", times, times, 2),
            SWE_UNSUPPORTED, "the scheme lacks");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_rising_wind_sets_up_a_basin, 0, STEPPINGS + 1);
    tcase_add_loop_test(tests, a_gust_within_one_step_gives_its_impulse, 0, STEPPINGS);
    tcase_add_loop_test(tests, a_snapshot_holds_the_series, 0, STEPPINGS);
    tcase_add_test(tests, a_series_that_cannot_act_is_refused);
}
