/* Water that comes and goes along a channel, and the rate that an outside solver is given. */
#include "support/channels.h"

static void add_inflow(const model *m, const char *name, double from, double to) {
    size_t cells[100], found = 0;
    OK(swe_mesh_select(swe_state_mesh(m->state), "range", (double[]){from, to}, 2, cells, 100,
                       &found));
    OK(swe_stepper_add_inflow(m->stepper, name, cells, found));
}

/* Water that arrives without momentum leaves Q² / A + g A h / 2 the same all along. */
START_TEST(a_lateral_inflow_raises_the_level_upstream_as_momentum_requires) {
    model m = make_river(make_canal((canal){100, .width = 2, .cells = 50}), 0, _i);
    add_inflow(&m, "drain", 40, 60);
    OK(swe_stepper_set_inflow(m.stepper, "drain", 2));
    set_boundary(&m, "upstream", "discharge", 1);
    set_boundary(&m, "downstream", "level", 1);
    OK(swe_stepper_make_steady(m.stepper));
    const double h = value_at(&m, "depth", 10, 0);
    ck_assert_double_eq_tol(1 / (2 * h) + G * h * h, 9.0 / 2 + G, 0.02);
    ck_assert_double_eq_tol(value_at(&m, "discharge", 51, 0), 2.1, 1e-4);
    ck_assert_double_eq_tol(value_at(&m, "discharge", 90, 0), 3, 1e-4);
}
END_TEST

START_TEST(a_short_hydrograph_enters_a_dry_channel_whole_within_one_long_advance) {
    model m = make_river(make_canal((canal){500, 1, 0, 0, 2, 25}), 0.03, 0);
    const double times[] = {1000, 1030, 1060}, flows[] = {0, 10, 0};
    add_inflow(&m, "drain", 200, 260);
    OK(swe_stepper_set_inflow_series(m.stepper, "drain", times, flows, 3));
    OK(swe_stepper_set_boundary_series(m.stepper, "upstream", "discharge", times, flows, 3));
    OK(swe_stepper_advance(m.stepper, 5000));
    ck_assert_double_eq_tol(volume_in(&m, "inflow drain"), 300, 1e-9);
    ck_assert_double_eq_tol(volume_in(&m, "boundary upstream"), 300, 1e-9);
    ck_assert_double_lt(value_at(&m, "peak_depth", 230, 0), 2);
    expect_sound(&m);
}
END_TEST

START_TEST(a_sink_takes_momentum_with_its_water_and_no_more_than_there_is) {
    model m = make_river(make_canal((canal){100, 0, 0, 3, 1, 10}), 0, _i);
    set_sides(&m, "periodic");
    set_water(&m, "depth", 1);
    set_water(&m, "velocity_x", 1);
    add_inflow(&m, "pump", 0, 100);
    OK(swe_stepper_set_inflow(m.stepper, "pump", -2));
    OK(swe_stepper_advance(m.stepper, 150));
    ck_assert_double_lt(departure(&m, "velocity_x", 1), 1e-12);
    OK(swe_stepper_advance(m.stepper, 400));
    ck_assert_double_eq(departure(&m, "depth", 0), 0);
    ck_assert_double_eq_tol(volume_out(&m, "inflow pump"), 400, 1e-9);
}
END_TEST

START_TEST(infiltration_lowers_the_level_at_its_rate_and_stops_at_the_bed) {
    model m = make_river(make_canal((canal){100, 0, 0, 3, 1, 10}), 0, 0);
    set_water(&m, "depth", 1);
    OK(swe_stepper_set_field(m.stepper, "infiltration", &(double){1e-4}, 1));
    OK(swe_stepper_advance(m.stepper, 5000));
    ck_assert_double_lt(departure(&m, "depth", 0.5), 1e-4);
    OK(swe_stepper_advance(m.stepper, 12000));
    ck_assert_double_eq_tol(volume_out(&m, "infiltration"), 400, 1e-9);
    expect_sound(&m);
}
END_TEST

START_TEST(rain_falls_on_the_whole_surveyed_width_of_a_dry_valley) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_sections((double[]){0, 0, 0, 200, 200, 200},
                                (double[]){0, 40, 100, 0, 40, 100}, (double[]){6, 1, 6, 5, 0, 5},
                                NULL, NULL, 6, "divided", NULL, 20, &mesh));
    model m = make_river(mesh, 0.03, 0);
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){1e-5}, 1));
    OK(swe_stepper_advance(m.stepper, 1000));
    ck_assert_double_eq_tol(total(&m, "volume_end"), 200, 1e-9);
    ck_assert_double_gt(field(&m, "depth")[19], 3 * field(&m, "depth")[0]);
    expect_sound(&m);
}
END_TEST

/* In even flow, dA/dt = q and dQ/dt = g A (S₀ − S_f). */
START_TEST(the_rate_is_that_of_the_equations_and_leaves_the_state_alone) {
    enum { CELLS = 20 };
    model m = make_river(make_canal((canal){200, 0.4, 0, 4, 1, CELLS}), 0.02, _i);
    add_inflow(&m, "drain", 0, 200);
    OK(swe_stepper_set_inflow(m.stepper, "drain", 2));
    double values[2 * CELLS], rates[2 * CELLS];
    for (size_t k = 0; k < LENGTH(values); k++) values[k] = k < CELLS ? 5 : 6;
    OK(swe_stepper_rate(m.stepper, 0, values, rates, LENGTH(values)));
    const double friction_slope = pow(0.02 * 1.2, 2) / pow(5 / (4 + 2 * sqrt(2)), 4.0 / 3);
    ck_assert_double_eq_tol(rates[10], 0.01, 1e-12);
    ck_assert_double_eq_tol(rates[CELLS + 10], G * 5 * (0.002 - friction_slope), 1e-10);
    ck_assert_double_eq(departure(&m, "depth", 0), 0);
    REFUSED(swe_stepper_rate(m.stepper, 0, values, rates, CELLS), SWE_INVALID, "2 fields");
}
END_TEST

START_TEST(a_friction_law_needs_a_roughness_and_a_gauge_a_place_in_the_channel) {
    model m = make_model((plan){.mesh = make_wild_reach(5, 0, 0), .friction = "manning"});
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "roughness");
    REFUSED(swe_stepper_set_field(m.stepper, "roughness", &(double){-1}, 1), SWE_INVALID,
            "roughness");
    REFUSED(swe_stepper_add_gauge(m.stepper, "bridge", 401, 0), SWE_INVALID, "bridge");
    REFUSED(swe_stepper_add_inflow(m.stepper, "brook", (size_t[]){5}, 1), SWE_INVALID, "brook");
    REFUSED(swe_stepper_set_boundary(m.stepper, "west", "open", NULL, 0), SWE_UNKNOWN_NAME, "west");
}
END_TEST

START_TEST(an_inflow_acts_in_the_very_next_step) {
    model m = make_river(make_wild_reach(20, 0, 1), 0.03, _i);
    set_water(&m, "level", 3);
    add_inflow(&m, "drain", 100, 200);
    const double flows[] = {2, 0, 5};
    double expected = 0;
    for (size_t k = 0; k < LENGTH(flows); k++) {
        const double before = total(&m, "time");
        OK(swe_stepper_set_inflow(m.stepper, "drain", flows[k]));
        take_steps(&m, 1);
        expected += flows[k] * (total(&m, "time") - before);
        ck_assert_double_eq_tol(volume_in(&m, "inflow drain"), expected, 1e-12);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lateral_inflow_raises_the_level_upstream_as_momentum_requires, 0,
                        CHANNEL_PRESETS);
    tcase_add_test(tests, a_short_hydrograph_enters_a_dry_channel_whole_within_one_long_advance);
    tcase_add_loop_test(tests, a_sink_takes_momentum_with_its_water_and_no_more_than_there_is, 0,
                        CHANNEL_PRESETS);
    tcase_add_test(tests, infiltration_lowers_the_level_at_its_rate_and_stops_at_the_bed);
    tcase_add_test(tests, rain_falls_on_the_whole_surveyed_width_of_a_dry_valley);
    tcase_add_loop_test(tests, the_rate_is_that_of_the_equations_and_leaves_the_state_alone, 0,
                        CHANNEL_PRESETS);
    tcase_add_test(tests, a_friction_law_needs_a_roughness_and_a_gauge_a_place_in_the_channel);
    tcase_add_loop_test(tests, an_inflow_acts_in_the_very_next_step, 0, CHANNEL_PRESETS);
}
