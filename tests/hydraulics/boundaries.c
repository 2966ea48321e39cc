#include "support/model.h"

static double mild(double x, double y) { return -0.001 * x * one(x, y); }

/* h = (n q / √S)^(3/5) */
static double normal_depth(double x, double y) {
    return pow(0.03 * 2 / sqrt(0.001), 0.6) * one(x, y);
}

START_TEST(an_inlet_gives_normal_depth_from_the_first_cell_on) {
    model m =
        make_model((plan){.columns = 100, .rows = 2, .dx = 10, .bed = mild, .roughness = 0.03});
    const double h = normal_depth(0, 0), rating[] = {-1, 0, -0.995 + h, 40, 3, 150};
    set_boundary(&m, "west", "discharge", 40);
    if (_i == 0) set_boundary(&m, "east", "normal-depth", 0.001);
    if (_i == 1) set_boundary(&m, "east", "depth", h);
    if (_i == 2) set_boundary(&m, "east", "level", h - 1);
    if (_i == 3) OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    if (_i == 4) OK(swe_stepper_set_boundary(m.stepper, "east", "rating", rating, 6));
    OK(swe_stepper_advance(m.stepper, 20000));
    const double *depth = field(&m, "depth"), *q = field(&m, "discharge_x");
    for (size_t k = 0; k < m.cells; k++) {
        ck_assert_double_eq_tol(depth[k], 1.469, 5e-4);
        ck_assert_double_eq_tol(q[k], 2, 1e-4);
    }
    ck_assert_double_eq_tol(volume_in(&m, "boundary west"), 40 * 20000, 1e-7);
    expect_sound(&m);
}
END_TEST

static const char *const sides[] = {"west", "east", "south", "north"};

/* Still water of depth H spills over the edge at the critical q = √(g (2H/3)³). */
START_TEST(a_level_or_head_floods_dry_land_at_critical_flow) {
    const char *side = sides[_i % 4], *type = _i < 4 ? "level" : "head";
    model m = make_model((plan){.columns = 60, .rows = 60, .dx = 1});
    set_boundary(&m, side, type, 1);
    OK(swe_stepper_step(m.stepper, 1000));
    ck_assert_double_le(swe_state_time(m.state), 0.2);
    OK(swe_stepper_advance(m.stepper, 4));
    double exact = 60 * 4 * sqrt(G * 8 / 27);
    ck_assert_double_eq_tol(total(&m, "volume_end"), exact, 0.005 * exact);
    expect_sound(&m);
}
END_TEST

static double vee(double x, double y) { return 0.5 * fabs(y - 20) - 0.01 * x; }

START_TEST(a_discharge_enters_a_dry_valley_at_its_bottom) {
    model m = make_model((plan){.columns = 50, .rows = 40, .dx = 1, .bed = vee, .roughness = 0.03});
    set_boundary(&m, "west", "discharge", 5);
    OK(swe_stepper_advance(m.stepper, 15));
    ck_assert_double_eq_tol(total(&m, "volume_end"), 75, 1e-11);
    ck_assert_double_eq(field(&m, "peak_depth")[10 * 50], 0);
    ck_assert_double_le(largest(field(&m, "peak_depth"), m.cells), 1.5);
}
END_TEST

START_TEST(no_step_jumps_over_a_hydrograph) {
    model m = make_model((plan){.columns = 30, .rows = 5, .dx = 10, .roughness = 0.03});
    const double times[] = {1000, 1030, 1060}, flows[] = {0, 10, 0};
    if (_i) {
        OK(swe_stepper_add_inflow(m.stepper, "spring", (size_t[]){61, 62}, 2));
        OK(swe_stepper_set_inflow_series(m.stepper, "spring", times, flows, 3));
    } else {
        OK(swe_stepper_set_boundary_series(m.stepper, "west", "discharge", times, flows, 3));
    }
    OK(swe_stepper_advance(m.stepper, 5000));
    ck_assert_double_eq_tol(total(&m, "volume_in"), 300, 1e-10);
    ck_assert_double_eq_tol(total(&m, "volume_end"), 300, 1e-10);
    ck_assert_double_le(largest(field(&m, "peak_depth"), m.cells), 0.4);
}
END_TEST

static double ripple(double x, double y) { return 0.02 * exp(-pow(x - 100, 2) / 50) * one(x, y); }
static double flat_sea(double x, double y) { return -2 * one(x, y); }
static double deepening(double x, double y) { return -2 - 0.01 * fabs(x - 100) * one(x, y); }
static double shoaling(double x, double y) { return -3 + 0.01 * fabs(x - 100) * one(x, y); }

START_TEST(waves_leave_through_open_sides) {
    const surface beds[] = {flat_sea, deepening, shoaling};
    model m = make_model(
        (plan){.columns = 200, .dx = 1, .bed = beds[_i], .level = ripple, .roughness = 0.01});
    set_sides(&m, "open");
    OK(swe_stepper_set_boundary(m.stepper, "south", "wall", NULL, 0));
    OK(swe_stepper_set_boundary(m.stepper, "north", "wall", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 40));
    ck_assert_double_le(largest(field(&m, "level"), m.cells), _i ? 1e-3 : 1e-5);
    OK(swe_stepper_advance(m.stepper, 1000));
    ck_assert_double_le(largest(field(&m, "level"), m.cells), _i ? 1e-3 : 1e-5);
    expect_sound(&m);
}
END_TEST

static double basin(double x, double y) { return 0.1 * hypot(x - 20, y - 20) + 0.3 * hills(x, y); }

START_TEST(an_open_side_above_a_basin_lets_no_water_in) {
    model m =
        make_model((plan){.columns = 40, .rows = 40, .dx = 1, .bed = basin, .roughness = 0.03});
    set_sides(&m, "open");
    OK(swe_stepper_set_field(m.stepper, "rain", (double[]){1e-3}, 1));
    OK(swe_stepper_advance(m.stepper, 300));
    ck_assert_double_eq_tol(total(&m, "volume_in"), 480, 1e-9);
    expect_sound(&m);
}
END_TEST

static double uniform_speed(double x, double y) { return 2 / normal_depth(x, y); }

START_TEST(a_river_that_flows_in_through_an_open_side_keeps_flowing) {
    model m = make_model((plan){.columns = 50,
                                .dx = 10,
                                .bed = mild,
                                .depth = normal_depth,
                                .u = uniform_speed,
                                .roughness = 0.03});
    OK(swe_stepper_set_boundary(m.stepper, "west", "open", NULL, 0));
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 5000));
    ck_assert_double_le(mean_error(&m, "depth", normal_depth), 1e-8);
}
END_TEST

/* H = (q / (2/3 C_d √(2g)))^(2/3) */
START_TEST(a_weir_holds_water_to_its_crest_and_then_passes_its_law) {
    model m = make_model((plan){.columns = 20, .rows = 2, .dx = 1, .depth = one});
    OK(swe_stepper_set_boundary(m.stepper, "east", "weir", (double[]){2, 0.7}, 2));
    set_boundary(&m, "west", "discharge", 1);
    OK(swe_stepper_advance(m.stepper, 20));
    ck_assert_double_eq(total(&m, "volume_out"), 0);
    OK(swe_stepper_advance(m.stepper, 1000));
    ck_assert_double_eq_tol(field(&m, "level")[19],
                            2 + pow(0.5 / (0.7 * 2 / 3 * sqrt(2 * G)), 2.0 / 3), 1e-6);
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", 10), 1, 1e-6);
}
END_TEST

START_TEST(a_head_drives_bernoullis_flow) {
    model m = make_model((plan){.columns = 2, .rows = 20, .dx = 1, .depth = one});
    set_boundary(&m, "north", "head", 1.1);
    set_boundary(&m, "south", "level", 1);
    OK(swe_stepper_advance(m.stepper, 1000));
    ck_assert_double_eq_tol(field(&m, "velocity_y")[20], -sqrt(2 * G * 0.1), 1e-6);
}
END_TEST

/* At a Froude number of 3 the conjugate depth is (√73 − 1) / 2 = 3.77 times the depth. */
START_TEST(a_tailwater_pushes_a_jump_in_only_above_the_conjugate_depth) {
    model m = make_model((plan){.columns = 100, .dx = 1, .dy = 50});
    OK(swe_stepper_set_boundary(m.stepper, "west", "state", (double[]){1, 3 * sqrt(G), 0}, 3));
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 60));
    set_boundary(&m, "east", "depth", _i ? 3.9 : 3.65);
    OK(swe_stepper_advance(m.stepper, 200));
    ck_assert_double_eq_tol(field(&m, "depth")[95], _i ? 3.9 : 1, _i ? 0.03 : 1e-9);
    ck_assert_double_eq_tol(field(&m, "depth")[5], 1, 1e-9);
}
END_TEST

START_TEST(a_state_brings_both_its_velocities) {
    const double u[] = {8, -8, 1, 1}, v[] = {2, 2, 8, -8};
    model m = make_model((plan){.columns = 12, .rows = 12, .dx = 1});
    set_sides(&m, "periodic");
    OK(swe_stepper_set_boundary(m.stepper, sides[_i], "state", (double[]){0.5, u[_i], v[_i]}, 3));
    OK(swe_stepper_set_boundary(m.stepper, sides[_i ^ 1], "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 20));
    ck_assert_double_eq_tol(field(&m, "velocity_x")[77], u[_i], 1e-9);
    ck_assert_double_eq_tol(field(&m, "velocity_y")[77], v[_i], 1e-9);
    expect_sound(&m);
}
END_TEST

/* Ritter's flow at a free edge is 8/27 √(g H³). */
START_TEST(a_low_level_or_a_greedy_outlet_drains_at_critical_flow) {
    model m = make_model((plan){.columns = 400, .dx = 0.1, .dy = 1, .depth = one});
    set_boundary(&m, "east", _i ? "discharge" : "level", -50);
    OK(swe_stepper_advance(m.stepper, 4));
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", 4), 8.0 / 27 * sqrt(G), 0.003);
    expect_sound(&m);
}
END_TEST

START_TEST(a_part_of_a_side_takes_only_its_own_faces) {
    model m = make_model((plan){.columns = 20, .rows = 20, .dx = 2, .west = 100});
    OK(swe_stepper_add_boundary(m.stepper, "breach", "south", 110, 116));
    set_boundary(&m, "breach", "discharge", 3);
    take_steps(&m, 1);
    const double *depth = field(&m, "depth");
    for (size_t k = 0; k < 20; k++)
        ck_assert_double_eq_tol(depth[k], k >= 5 && k < 8 ? swe_state_time(m.state) / 4 : 0, 1e-15);
}
END_TEST

static double block(double x, double y) { return x < 6 ? 2 * one(x, y) : 0; }

START_TEST(a_periodic_part_passes_water_and_the_rest_of_its_side_does_not) {
    model m = make_model((plan){.columns = 60, .rows = 30, .dx = 1, .depth = block});
    const char *names[] = {"out", "in"};
    for (size_t k = 0; k < 2; k++) {
        OK(swe_stepper_add_boundary(m.stepper, names[k], sides[k], 0, 8));
        OK(swe_stepper_set_boundary(m.stepper, names[k], "periodic", NULL, 0));
    }
    OK(swe_stepper_advance(m.stepper, 1));
    ck_assert_double_gt(field(&m, "depth")[59], 0.5);
    ck_assert_double_eq(field(&m, "depth")[25 * 60 + 59], 0);
    OK(swe_stepper_advance(m.stepper, 30));
    ck_assert_double_eq(total(&m, "volume_in"), 0);
    expect_sound(&m);
}
END_TEST

static double no_west(double x, double y) { return x < 1 ? NAN : zero(x, y); }

START_TEST(bad_boundaries_are_refused_by_name) {
    model m = make_model((plan){.columns = 8, .rows = 8, .dx = 1, .bed = no_west, .depth = one});
    swe_stepper *s = m.stepper;
    const double two[] = {1, 0}, falling[] = {2, 1, 1, 2};
    REFUSED(swe_stepper_add_boundary(s, "gate", "north", 50, 60), SWE_INVALID,
            "'gate' lies outside");
    REFUSED(swe_stepper_add_boundary(s, "east", "north", 0, 8), SWE_INVALID, "exists already");
    REFUSED(swe_stepper_set_boundary(s, "west", "open", NULL, 0), SWE_INVALID,
            "'west' lies outside");
    REFUSED(swe_stepper_set_boundary(s, "est", "open", NULL, 0), SWE_UNKNOWN_NAME, "did you mean");
    REFUSED(swe_stepper_set_boundary(s, "east", "levle", two, 1), SWE_UNKNOWN_NAME, "mean 'level'");
    REFUSED(swe_stepper_set_boundary(s, "east", "level", two, 2), SWE_INVALID, "one value");
    REFUSED(swe_stepper_set_boundary(s, "east", "level", NULL, 1), SWE_INVALID, "null");
    REFUSED(swe_stepper_set_boundary(s, "east", "level", (double[]){NAN}, 1), SWE_INVALID, "NaN");
    REFUSED(swe_stepper_set_boundary(s, "east", "depth", (double[]){-1}, 1), SWE_INVALID,
            "negative");
    REFUSED(swe_stepper_set_boundary(s, "east", "rating", falling, 4), SWE_INVALID, "must rise");
    REFUSED(swe_stepper_set_boundary_series(s, "east", "level", two, two, 2), SWE_INVALID,
            "goes back");
    REFUSED(swe_stepper_set_boundary_series(s, "east", "open", two, two, 1), SWE_INVALID, "series");
    OK(swe_stepper_advance(s, 1));
    ck_assert_double_eq(total(&m, "volume_out"), 0);

    OK(swe_stepper_set_boundary(s, "south", "periodic", NULL, 0));
    REFUSED(swe_stepper_advance(s, 2), SWE_UNSUPPORTED, "'north', which lies opposite");
    set_boundary(&m, "south", "normal-depth", 0.01);
    REFUSED(swe_stepper_advance(s, 2), SWE_UNSUPPORTED, "needs friction");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, an_open_side_above_a_basin_lets_no_water_in);
    tcase_add_test(tests, a_river_that_flows_in_through_an_open_side_keeps_flowing);
    tcase_add_loop_test(tests, an_inlet_gives_normal_depth_from_the_first_cell_on, 0, 5);
    tcase_add_loop_test(tests, a_level_or_head_floods_dry_land_at_critical_flow, 0, 8);
    tcase_add_test(tests, a_discharge_enters_a_dry_valley_at_its_bottom);
    tcase_add_loop_test(tests, no_step_jumps_over_a_hydrograph, 0, 2);
    tcase_add_loop_test(tests, waves_leave_through_open_sides, 0, 3);
    tcase_add_test(tests, a_weir_holds_water_to_its_crest_and_then_passes_its_law);
    tcase_add_test(tests, a_head_drives_bernoullis_flow);
    tcase_add_loop_test(tests, a_tailwater_pushes_a_jump_in_only_above_the_conjugate_depth, 0, 2);
    tcase_add_loop_test(tests, a_state_brings_both_its_velocities, 0, 4);
    tcase_add_loop_test(tests, a_low_level_or_a_greedy_outlet_drains_at_critical_flow, 0, 2);
    tcase_add_test(tests, a_part_of_a_side_takes_only_its_own_faces);
    tcase_add_test(tests, a_periodic_part_passes_water_and_the_rest_of_its_side_does_not);
    tcase_add_test(tests, bad_boundaries_are_refused_by_name);
}
