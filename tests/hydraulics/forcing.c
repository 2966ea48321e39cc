/* Rain, infiltration, inflows, sinks and friction. */
#include "support/model.h"

static model make_current(plan p) {
    p.columns = p.rows = 8;
    p.dx = 2;
    p.depth = p.u = one;
    model m = make_model(p);
    set_sides(&m, "periodic");
    return m;
}

static void add_everywhere(const model *m, const char *name, double discharge) {
    size_t cells[64];
    for (size_t k = 0; k < 64; k++) cells[k] = k;
    OK(swe_stepper_add_inflow(m->stepper, name, cells, 64));
    OK(swe_stepper_set_inflow(m->stepper, name, discharge));
}

START_TEST(a_sink_takes_momentum_with_the_water) {
    model m = make_current((plan){0});
    if (_i) add_everywhere(&m, "pump", -2.56);
    else OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0.01}, 1));
    OK(swe_stepper_advance(m.stepper, 90));
    ck_assert_double_eq_tol(field(&m, "depth")[9], 0.1, 1e-12);
    ck_assert_double_eq_tol(field(&m, "velocity_x")[9], 1, 1e-12);
}
END_TEST

START_TEST(an_inflow_brings_no_momentum) {
    model m = make_current((plan){0});
    add_everywhere(&m, "spring", 2.56);
    OK(swe_stepper_advance(m.stepper, 100));
    ck_assert_double_eq_tol(field(&m, "velocity_x")[9], 0.5, 1e-12);
}
END_TEST

START_TEST(losses_stop_at_zero_and_the_ledger_shows_what_each_took) {
    model m = make_current((plan){0});
    add_everywhere(&m, "small", -2.56);
    add_everywhere(&m, "large", -3 * 2.56);
    OK(swe_stepper_advance(m.stepper, 10));
    OK(swe_stepper_set_inflow(m.stepper, "small", 0));
    OK(swe_stepper_set_inflow(m.stepper, "large", 0));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0.01}, 1));
    OK(swe_stepper_advance(m.stepper, 30));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0}, 1));
    OK(swe_stepper_set_inflow(m.stepper, "large", -1000));
    OK(swe_stepper_advance(m.stepper, 500));
    ck_assert_double_eq(largest(field(&m, "depth"), m.cells), 0);
    ck_assert_double_eq_tol(volume_out(&m, "inflow small"), 0.1 * 256, 1e-10);
    ck_assert_double_eq_tol(volume_out(&m, "infiltration"), 0.2 * 256, 1e-10);
    ck_assert_double_eq_tol(volume_out(&m, "inflow large"), 0.7 * 256, 1e-10);
    expect_sound(&m);
}
END_TEST

static double holed_hills(double x, double y) { return x < 5 && y < 4 ? NAN : hills(x, y); }

START_TEST(rain_wets_dry_land_in_sensible_steps_and_spares_no_data_cells) {
    model m = make_model(
        (plan){.columns = 20, .rows = 20, .dx = 1, .bed = holed_hills, .roughness = 0.03});
    const double times[] = {0, 600, 600}, rates[] = {1e-5, 1e-5, 0};
    OK(swe_stepper_set_rain_series(m.stepper, times, rates, 3));
    OK(swe_stepper_step(m.stepper, 1e6));
    ck_assert_double_le(swe_state_time(m.state), 20);
    OK(swe_stepper_advance(m.stepper, 700));
    ck_assert_double_eq_tol(total(&m, "volume_end"), 380 * 6e-3, 1e-13);
    ck_assert_double_gt(largest(field(&m, "depth"), m.cells), 0.05);
    expect_sound(&m);
}
END_TEST

START_TEST(ground_that_soaks_faster_than_it_rains_stays_dry) {
    model m = make_model((plan){.columns = 10, .rows = 10, .dx = 1, .bed = hills});
    double *rain = make_array(100);
    for (size_t k = 0; k < 50; k++) rain[k] = 1e-5;
    OK(swe_stepper_set_field(m.stepper, "rain", rain, 100));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){2e-5}, 1));
    OK(swe_stepper_advance(m.stepper, 1000));
    ck_assert_double_eq(total(&m, "volume_end"), 0);
    ck_assert_double_eq_tol(volume_out(&m, "infiltration"), 0.5, 1e-14);
}
END_TEST

START_TEST(a_setting_acts_in_the_very_next_step) {
    model m = make_current((plan){0});
    add_everywhere(&m, "spring", 0);
    for (int k = 1; k <= 4; k++) {
        double discharge = k % 2 ? k : 0, before = total(&m, "volume_end"),
               start = swe_state_time(m.state);
        OK(swe_stepper_set_inflow(m.stepper, "spring", discharge));
        take_steps(&m, 1);
        ck_assert_double_eq_tol(total(&m, "volume_end") - before,
                                discharge * (swe_state_time(m.state) - start), 1e-12);
    }
}
END_TEST

/* u = u₀ / (1 + drag u₀ t / h), here with h = 2 m. */
START_TEST(each_friction_law_slows_a_current_as_its_drag_says) {
    const char *laws[] = {NULL, "chezy", "darcy-weisbach", "none"};
    const double roughness[] = {0.03, 40, 0.05, 0.03};
    const double drag[] = {G * 0.03 * 0.03 / cbrt(2), G / 1600, 0.05 / 8, 0};
    model m = make_current((plan){.friction = laws[_i], .roughness = roughness[_i]});
    OK(swe_state_set(m.state, "depth", (double[]){2}, 1));
    OK(swe_stepper_advance(m.stepper, 300));
    ck_assert_double_eq_tol(field(&m, "velocity_x")[9], 1 / (1 + drag[_i] * 150), 2e-4);
}
END_TEST

START_TEST(a_law_without_a_usable_roughness_is_an_error) {
    model m = make_current((plan){.friction = "chezy"});
    REFUSED(swe_stepper_advance(m.stepper, 1), SWE_INVALID, "'chezy' needs a roughness");
    REFUSED(swe_stepper_set_field(m.stepper, "roughness", (double[]){-30}, 1), SWE_INVALID,
            "negative");
    REFUSED(swe_stepper_set_field(m.stepper, "roughness", (double[]){0}, 1), SWE_INVALID,
            "cannot take");
    REFUSED(swe_stepper_advance(m.stepper, 1), SWE_INVALID, "needs a roughness");
}
END_TEST

START_TEST(bad_forcing_is_refused_by_name) {
    model m = make_model((plan){.columns = 20, .rows = 20, .dx = 1, .bed = holed_hills});
    swe_stepper *s = m.stepper;
    REFUSED(swe_stepper_add_inflow(s, "a", NULL, 0), SWE_INVALID, "'a' lies outside");
    REFUSED(swe_stepper_add_inflow(s, "a", (size_t[]){0}, 1), SWE_INVALID,
            "'a': cell 0 lies outside");
    REFUSED(swe_stepper_add_inflow(s, "a", (size_t[]){400}, 1), SWE_INVALID,
            "cell 400 lies outside");
    REFUSED(swe_stepper_add_inflow(s, "a", (size_t[]){9, 8, 9}, 3), SWE_INVALID, "twice");
    REFUSED(swe_stepper_set_inflow(s, "a", 1), SWE_UNKNOWN_NAME, "inflow 'a'");
    OK(swe_stepper_add_inflow(s, "a", (size_t[]){9}, 1));
    REFUSED(swe_stepper_set_inflow(s, "a", NAN), SWE_INVALID, "not finite");
    REFUSED(swe_stepper_set_rain_series(s, (double[]){0}, (double[]){-1}, 1), SWE_INVALID,
            "negative");
    REFUSED(swe_stepper_set_field(s, "rain", m.x, 7), SWE_INVALID, "length of 7");
    REFUSED(swe_stepper_set_field(s, "arrival", m.x, 400), SWE_INVALID, "read only");
    REFUSED(swe_stepper_add_gauge(s, "mill", 1, 1), SWE_INVALID, "gauge 'mill'");
    REFUSED(swe_stepper_add_gauge(s, "mill", 30, 1), SWE_INVALID, "outside the mesh");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_sink_takes_momentum_with_the_water, 0, 2);
    tcase_add_test(tests, an_inflow_brings_no_momentum);
    tcase_add_test(tests, losses_stop_at_zero_and_the_ledger_shows_what_each_took);
    tcase_add_test(tests, rain_wets_dry_land_in_sensible_steps_and_spares_no_data_cells);
    tcase_add_test(tests, ground_that_soaks_faster_than_it_rains_stays_dry);
    tcase_add_test(tests, a_setting_acts_in_the_very_next_step);
    tcase_add_loop_test(tests, each_friction_law_slows_a_current_as_its_drag_says, 0, 4);
    tcase_add_test(tests, a_law_without_a_usable_roughness_is_an_error);
    tcase_add_test(tests, bad_forcing_is_refused_by_name);
}
