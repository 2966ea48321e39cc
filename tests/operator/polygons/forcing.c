/* Sinks, wind and a host's own source on polygons. */
#include "support/shapes.h"

static double stream_speed(double x, double y) { return 8 * one(x, y); }

/* The water that is lost takes its own momentum, so the rest keeps its head, u² / 2 + g h. */
START_TEST(a_sink_takes_momentum_with_the_water) {
    model m = make_model(
        (plan){.columns = 20, .rows = 4, .dx = 1, .shape = _i, .depth = one, .u = stream_speed});
    OK(swe_stepper_set_boundary(m.stepper, "west", "state", (double[]){1, 8, 0}, 3));
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0.1}, 1));
    OK(swe_stepper_advance(m.stepper, 8));
    const double *h = field(&m, "depth"), *u = field(&m, "velocity_x");
    for (size_t k = 0; k < m.cells; k++)
        ck_assert_double_eq_tol(u[k] * u[k] / 2 + G * h[k], 32 + G, 0.2);
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", 1), 32 - 0.1 * 80, 1e-3);
    expect_sound(&m);
}
END_TEST

START_TEST(losses_stop_at_zero_and_the_ledger_shows_what_they_took) {
    model m = make_model((plan){.columns = 6, .rows = 6, .dx = 2, .shape = _i, .depth = one});
    OK(swe_stepper_add_inflow(m.stepper, "pump", (size_t[]){14, 15, 20}, 3));
    OK(swe_stepper_set_inflow(m.stepper, "pump", -1000));
    OK(swe_stepper_set_field(m.stepper, "infiltration", (double[]){0.05}, 1));
    OK(swe_stepper_advance(m.stepper, 30));
    ck_assert_double_eq(largest(field(&m, "depth"), m.cells), 0);
    ck_assert_double_eq_tol(volume_out(&m, "inflow pump") + volume_out(&m, "infiltration"), 144,
                            1e-10);
    expect_sound(&m);
}
END_TEST

START_TEST(a_hosts_settings_and_edits_act_in_the_very_next_step) {
    model m = make_model((plan){.columns = 40, .rows = 30, .dx = 1, .shape = _i});
    OK(swe_stepper_add_inflow(m.stepper, "spring", (size_t[]){3}, 1));
    OK(swe_stepper_advance(m.stepper, 1));
    double *depth = field(&m, "depth");
    const size_t far = m.cells - 5;
    depth[far] = 2;
    OK(swe_state_set(m.state, "depth", depth, m.cells));
    OK(swe_stepper_set_inflow(m.stepper, "spring", 0.5));
    take_steps(&m, 1);
    depth = field(&m, "depth");
    ck_assert_double_lt(depth[far], 2);
    ck_assert_double_eq_tol(depth[3] * m.size[3], 0.5 * (swe_state_time(m.state) - 1), 1e-14);
    ck_assert_double_eq_tol(volume_in(&m, "host"), 2 * m.size[far], 1e-14);
    expect_sound(&m);
}
END_TEST

/* At rest g h h′ = τ / ρ, so h² rises evenly downwind. Wu's drag at 20 m/s is 2.1e-3. */
START_TEST(wind_sets_up_a_lake) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "source", "wind"));
    OK(swe_scheme_set_parameter(scheme, "wind_x", 20));
    model m = make_model((plan){.columns = 12,
                                .rows = 4,
                                .dx = 100,
                                .shape = _i,
                                .depth = one,
                                .roughness = 0.1,
                                .scheme = scheme});
    OK(swe_stepper_advance(m.stepper, 15000));
    size_t a = 0, b = 0;
    OK(swe_mesh_locate(swe_state_mesh(m.state), 260, 130, &a));
    OK(swe_mesh_locate(swe_state_mesh(m.state), 940, 270, &b));
    const double *h = field(&m, "depth"), stress = 1.225e-3 * 2.1e-3 * 20 * 20;
    ck_assert_double_eq_tol((h[b] * h[b] - h[a] * h[a]) / (2 * stress / G * (m.x[b] - m.x[a])), 1,
                            0.03);
}
END_TEST

static void push_by_number(void *data, swe_source_batch *batch) {
    (void)data;
    for (size_t k = 0; k < batch->count; k++) batch->force_y[k] += (double)batch->cell[k];
    batch->status = SWE_OK;
}

START_TEST(a_source_and_the_rate_use_the_hosts_numbers_of_the_cells) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_add_source(
        scheme, &(swe_source){sizeof(swe_source), "push", NULL, 0, push_by_number}, NULL));
    model m = make_model(
        (plan){.columns = 30, .rows = 20, .dx = 1, .shape = _i, .bed = hills, .scheme = scheme});
    OK(swe_state_set(m.state, "level", (double[]){2}, 1));
    double *values = make_array(3 * m.cells), *rates = make_array(3 * m.cells);
    OK(swe_state_get(m.state, "depth", values, m.cells));
    OK(swe_stepper_rate(m.stepper, 0, values, rates, 3 * m.cells));
    ck_assert_double_le(largest(rates, 2 * m.cells), 1e-10);
    for (size_t k = 0; k < m.cells; k++)
        ck_assert_double_eq_tol(rates[2 * m.cells + k], (double)k, 1e-10);
}
END_TEST

START_TEST(a_friction_law_needs_a_roughness_and_all_else_a_place_on_the_mesh) {
    model m =
        make_model((plan){.columns = 4, .rows = 4, .dx = 1, .shape = MIXED, .friction = "manning"});
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "'manning' needs a roughness");
    REFUSED(swe_stepper_set_field(m.stepper, "roughness", &(double){-1}, 1), SWE_INVALID,
            "negative");
    REFUSED(swe_stepper_add_gauge(m.stepper, "bridge", 4.5, 1), SWE_INVALID, "bridge");
    REFUSED(swe_stepper_add_inflow(m.stepper, "brook", &m.cells, 1), SWE_INVALID, "brook");
    REFUSED(swe_stepper_add_boundary(m.stepper, "gap", "west", 5, 9), SWE_INVALID, "gap");
}
END_TEST

void add_tests(TCase *tests) {
    ON_POLYGONS(tests, a_sink_takes_momentum_with_the_water);
    ON_POLYGONS(tests, losses_stop_at_zero_and_the_ledger_shows_what_they_took);
    ON_POLYGONS(tests, a_hosts_settings_and_edits_act_in_the_very_next_step);
    ON_POLYGONS(tests, wind_sets_up_a_lake);
    ON_POLYGONS(tests, a_source_and_the_rate_use_the_hosts_numbers_of_the_cells);
    tcase_add_test(tests, a_friction_law_needs_a_roughness_and_all_else_a_place_on_the_mesh);
}
