/* Gates, low weirs and culverts in channels, against energy, momentum and FHWA's HDS-5. */
#include "support/channels.h"

/* 40 cells, without friction, and a structure at x = 20. */
static model steady_flume(double width, double flow, double tailwater, const char *type,
                          const setting *settings) {
    model m = make_river(make_canal((canal){40, .width = width, .cells = 40}), 0, 0);
    set_boundary(&m, "upstream", "discharge", flow);
    set_boundary(&m, "downstream", "level", tailwater);
    add_structure(&m, type, 20, 0, settings);
    OK(swe_stepper_make_steady(m.stepper));
    return m;
}

/* The depth at which q, per metre of width, has this energy. */
static double subcritical_depth(double q, double energy) {
    double depth = energy;
    for (int k = 0; k < 200; k++) depth = energy - q * q / (2 * G * depth * depth);
    return depth;
}

/* The jet is 0.3055 m deep, and its conjugate depth 1.49 m. */
START_TEST(a_gate_is_free_and_sends_its_jet_on_until_the_tailwater_passes_the_conjugate_depth) {
    const double q = 2, jet = 0.611 * 0.5, tailwater = (double[]){0.3, 1, 1.45}[_i];
    model m = steady_flume(3, 3 * q, tailwater, "gate",
                           SETTINGS({"sill", 0}, {"width", 3}, {"opening", 0.5}));
    ck_assert_double_eq_tol(value_at(&m, "depth", 10, 0),
                            subcritical_depth(q, jet + q * q / (2 * G * jet * jet)), 1e-4);
    ck_assert_double_eq_tol(value_at(&m, "depth", 20.5, 0), jet, 1e-4);
}
END_TEST

/* Momentum gives the level over the jet, and energy the pool's. */
START_TEST(a_drowned_gate_follows_the_balance_of_momentum) {
    const double width = _i & 1 ? 1 : 3, sill = _i & 2 ? 0.4 : 0, flow = 2 * width, tailwater = 1.8;
    model m = steady_flume(3, flow, tailwater, "gate",
                           SETTINGS({"sill", sill}, {"width", width}, {"opening", 0.5}));
    const double q = flow / 3, speed = flow / (width * 0.611 * 0.5);
    const double over_jet = sqrt(tailwater * tailwater - 2 * q * (speed - q / tailwater) / G);
    ck_assert_double_eq_tol(value_at(&m, "depth", 10, 0),
                            subcritical_depth(q, over_jet + speed * speed / (2 * G)), 1e-3);
}
END_TEST

/* Uniform flow, 1 m deep, in both directions. */
START_TEST(a_gate_clear_of_the_water_or_a_weir_of_no_height_loses_nothing) {
    const double froude = (double[]){0.1, 0.6, 0.95, 1.1, 1.8, 3}[_i / 4], sign = _i & 1 ? -1 : 1;
    const double q = froude * sqrt(G), slope = pow(0.015 * q, 2);
    const canal c = {200, 100 * sign * slope, -100 * sign * slope, .cells = 20};
    model m = make_river(make_canal(c), 0.015, 0);
    set_water(&m, "depth", 1);
    set_water(&m, "discharge_x", sign * q);
    const char *inlet = _i & 1 ? "downstream" : "upstream";
    if (froude < 1) set_boundary(&m, inlet, "discharge", q);
    else OK(swe_stepper_set_boundary(m.stepper, inlet, "state", (double[]){1, sign * q, 0}, 3));
    set_boundary(&m, _i & 1 ? "upstream" : "downstream", "normal-depth", slope);
    if (_i & 2) add_structure(&m, "weir", 100, 0, SETTINGS({"crest", 0}, {"width", 1}));
    else add_structure(&m, "gate", 100, 0, SETTINGS({"sill", 0}, {"width", 1}, {"opening", 1.3}));
    OK(swe_stepper_advance(m.stepper, 600));
    for (int x = 55; x < 150; x += 10)
        ck_assert_double_eq_tol(value_at(&m, "depth", x, 0), 1, 2e-3);
}
END_TEST

START_TEST(a_narrow_opening_chokes_the_flow_to_the_critical) {
    model m = steady_flume(4, 3, 0.4, "gate", SETTINGS({"sill", 0}, {"width", 1}, {"opening", 9}));
    ck_assert_double_eq_tol(value_at(&m, "depth", 10, 0),
                            subcritical_depth(0.75, 1.5 * cbrt(9 / G)), 1e-4);
}
END_TEST

/* Rand's formula gives a depth of 0.54 h (y_c / h)^1.275 at the foot of a drop of height h. */
START_TEST(the_jet_at_the_foot_of_a_weir_is_near_rands) {
    model m = steady_flume(1, 1, 0.2, "weir", SETTINGS({"crest", 2}, {"width", 1}));
    const double by_rand = 0.54 * 2 * pow(cbrt(1 / G) / 2, 1.275);
    ck_assert_double_eq_tol(value_at(&m, "depth", 20.5, 0) / by_rand, 1, 0.12);
}
END_TEST

/* Two basins, 40 m wide, with a fall of 3 m between them. */
static double headwater(const char *type, const setting *settings, double flow, double tailwater) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 20, 20, 40}, (double[]){0, 0, -3, -3},
                               (double[]){40, 40, 40, 40}, NULL, 4, NULL, 8, &mesh));
    model m = make_river(mesh, 0.02, 0);
    set_boundary(&m, "upstream", "discharge", flow);
    set_boundary(&m, "downstream", "level", tailwater);
    add_structure(&m, type, 20, 0, settings);
    OK(swe_stepper_make_steady(m.stepper));
    return value_at(&m, "level", 18, 0);
}

/* HW / D = c x² + Y + k_s S, with x = 1.811 Q / (A √D). */
START_TEST(a_steep_culvert_is_held_by_its_submerged_inlet) {
    static const struct {
        double inlet, c, y, by_slope;
    } rows[] = {{SWE_INLET_SQUARE_EDGE, 0.0398, 0.67, -0.5},
                {SWE_INLET_GROOVE_HEADWALL, 0.0292, 0.74, -0.5},
                {SWE_INLET_MITRED, 0.0463, 0.75, 0.7},
                {SWE_INLET_PROJECTING, 0.0553, 0.54, -0.5}};
    const double x = 1.811 * 3 / (PI / 4 * pow(1.2, 2.5));
    const setting *pipes = SETTINGS({"invert", 0}, {"outlet_invert", -2}, {"diameter", 1.2},
                                    {"length", 40}, {"barrels", 2}, {"inlet", rows[_i].inlet});
    ck_assert_double_eq_tol(headwater("pipe", pipes, 6, -2.2),
                            1.2 * (rows[_i].c * x * x + rows[_i].y + rows[_i].by_slope * 0.05),
                            2e-3);
}
END_TEST

/* HW / D = H_c / D + K x^M − S / 2 */
START_TEST(a_steep_box_that_runs_part_full_is_held_by_its_unsubmerged_inlet) {
    const setting *box =
        SETTINGS({"invert", 0}, {"outlet_invert", -2}, {"width", 2}, {"height", 1.5},
                 {"length", 40}, {"inlet", SWE_INLET_FLARED_WINGWALLS});
    const double x = 1.811 * 3 / (3 * sqrt(1.5));
    ck_assert_double_eq_tol(headwater("culvert", box, 3, -2.2),
                            1.5 * cbrt(2.25 / G) + 1.5 * (0.026 * x - 0.025), 2e-3);
}
END_TEST

/* Half full, the pipe has R = D / 4, and Manning's law gives its flow. */
START_TEST(a_long_mild_pipe_runs_at_its_normal_depth) {
    const setting *pipe = SETTINGS({"invert", 0}, {"outlet_invert", -2}, {"diameter", 1},
                                   {"length", 1000}, {"manning", 0.024});
    const double speed = pow(0.25, 2.0 / 3) * sqrt(0.002) / 0.024;
    ck_assert_double_eq_tol(headwater("pipe", pipe, speed * PI / 8, -2.2),
                            0.5 + 1.5 * speed * speed / (2 * G), 2e-3);
}
END_TEST

/* HDS-5's short cut for a free outlet puts the pressure line midway between y_c and the crown. */
START_TEST(a_rough_level_box_with_a_free_outlet_is_near_the_short_cut) {
    const setting *box =
        SETTINGS({"invert", 0}, {"width", 1}, {"height", 1}, {"length", 60}, {"manning", 0.024});
    const double losses = 1.5 + 2 * G * 0.024 * 0.024 * 60 * pow(4, 4.0 / 3);
    ck_assert_double_eq_tol(
        headwater("culvert", box, 2, -2) / ((cbrt(4 / G) + 1) / 2 + losses * 4 / (2 * G)), 1, 0.03);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(
        tests, a_gate_is_free_and_sends_its_jet_on_until_the_tailwater_passes_the_conjugate_depth,
        0, 3);
    tcase_add_loop_test(tests, a_drowned_gate_follows_the_balance_of_momentum, 0, 4);
    tcase_add_loop_test(tests, a_gate_clear_of_the_water_or_a_weir_of_no_height_loses_nothing, 0,
                        24);
    tcase_add_test(tests, a_narrow_opening_chokes_the_flow_to_the_critical);
    tcase_add_test(tests, the_jet_at_the_foot_of_a_weir_is_near_rands);
    tcase_add_loop_test(tests, a_steep_culvert_is_held_by_its_submerged_inlet, 0, 4);
    tcase_add_test(tests, a_steep_box_that_runs_part_full_is_held_by_its_unsubmerged_inlet);
    tcase_add_test(tests, a_long_mild_pipe_runs_at_its_normal_depth);
    tcase_add_test(tests, a_rough_level_box_with_a_free_outlet_is_near_the_short_cut);
}
