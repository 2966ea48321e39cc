/* Weirs, gates, bridges and a host's laws, along lines in 2D. */
#include "barriers.h"

static const struct {
    const char *type;
    setting settings[5];
    double flow, tail;
} kinds[] = {{"weir", {{"crest", 2}, {"width", 12}}, 20, 1},
             {"weir", {{"crest", 1.5}, {"width", 3}}, 7, 2.6},
             {"gate", {{"sill", 0}, {"width", 12}, {"opening", 0.5}}, 26, 0.4},
             {"gate", {{"sill", 0}, {"width", 12}, {"opening", 0.5}}, 13, 2.5},
             {"gate", {{"sill", 0}, {"width", 4}, {"opening", 5}}, 36, 2.5},
             {"bridge", {{"soffit", 5}, {"deck", 6}, {"width", 12}, {"blockage", 0.2}}, 48, 2.9},
             {"bridge", {{"soffit", 1.5}, {"deck", 9}, {"width", 12}}, 50, 0.5},
             {"bridge", {{"soffit", 1.5}, {"deck", 2.4}, {"width", 8}}, 50, 2.2},
             {"bridge", {{"soffit", 1}, {"deck", 2}, {"width", 12}}, 33, 2.9}};

/* The level upstream in a channel of 12 m. */
static double level_in_channel(const char *type, const setting *settings, double flow,
                               double tail) {
    model m = make_river(make_canal((canal){48, 0, 0, 12, 0, 12}), 0.01, 0);
    set_water(&m, "level", 3);
    set_boundary(&m, "upstream", "discharge", flow);
    set_boundary(&m, "downstream", "level", tail);
    add_structure(&m, type, 24, 0, settings);
    run_on(&m, 600);
    return value_at(&m, "level", 18, 0);
}

START_TEST(across_a_flume_it_needs_the_head_that_it_does_in_a_channel) {
    model m = make_flume((flume){.degrees = 0, 3, kinds[_i].tail, 0, 48, 12, 4});
    set_boundary(&m, "west", "discharge", kinds[_i].flow);
    add_across(&m, kinds[_i].type, kinds[_i].settings);
    run_on(&m, 600);
    ck_assert_double_eq_tol(
        level_between(&m, -8, -4),
        level_in_channel(kinds[_i].type, kinds[_i].settings, kinds[_i].flow, kinds[_i].tail), 0.02);
    ck_assert_double_lt(chatter_of(&m, kinds[_i].type), 1e-3);
    expect_sound(&m);
}

/* The manual's equations, for an opening of 8 m by 1.5 m. */
START_TEST(a_bridge_follows_its_equations) {
    const double flow = 45, tail = _i == 0 ? 0.5 : 2, deck = _i == 2 ? 2.4 : 9;
    const double level = level_in_channel(
        "bridge", SETTINGS({"soffit", 1.5}, {"deck", deck}, {"width", 8}), flow, tail);
    const double energy = level + pow(flow / (12 * level), 2) / (2 * G);
    const double under =
        12 * (_i == 0 ? 0.5 * sqrt(2 * G * (energy - 0.75)) : 0.8 * sqrt(2 * G * (energy - tail)));
    EXPECT_SHARE(under + 1.435 * 12 * pow(fmax(0, energy - deck), 1.5), flow, 0.03);
}

static double falling_bed(double x, double y) { return -0.005 * x + zero(x, y); }

/* A flood rises through low flow, pressure flow and weir flow, on a slope of 1 in 200. */
START_TEST(a_bridge_fills_without_chatter) {
    site = (flume){0};
    model m = make_model((plan){30, 1, 4, 12, .west = -60, .south = -6, .bed = falling_bed,
                                .depth = one, .roughness = 0.03});
    OK(swe_stepper_set_boundary_series(m.stepper, "west", "discharge", (double[]){100, 1100},
                                       (double[]){25, 90}, 2));
    set_boundary(&m, "east", "normal-depth", 0.005);
    add_between(&m, "bridge", -6, 6, 0,
                SETTINGS({"soffit", 1.5}, {"deck", 2.2}, {"blockage", 0.15 * _i}));
    for (run_on(&m, 100); total(&m, "time") < 1100;)
        ck_assert_double_lt(chatter_of(&m, "bridge"), 0.03);
    ck_assert_double_gt(level_between(&m, -8, 0), 2.5);
}

/* The road is a levee, a bank or the bridge's own deck. The river is 10 m wide and 1 m deep. */
static double river_bed(double x, double y) { return fabs(y) < 5 ? 0 : 1 + zero(x, y); }
static double banked_road(double x, double y) {
    return fabs(y) > 5 && x > 0 && x < 2.5 ? 2.5 : river_bed(x, y);
}
static double flooded(double x, double y) { return 2 * one(x, y); }

START_TEST(a_drowned_bridge_passes_its_pressure_and_weir_flow) {
    site = (flume){0};
    model m = make_model((plan){48, 12, 2.5, .west = -60, .south = -15,
                                .bed = _i == 2 ? banked_road : river_bed, .level = flooded,
                                .roughness = 0.03});
    set_boundary(&m, "west", "discharge", 60);
    set_boundary(&m, "east", "level", 2);
    const double half = _i == 0 ? 15 : 5;
    add_between(&m, "bridge", -half, half, 0,
                SETTINGS({"soffit", 1.3}, {"deck", 2.5}, {"width", 10}));
    if (_i == 1)
        add_between(&m, "levee", -15, 15, 0, SETTINGS({"crest", 2.5}, {"coefficient", 0.486}));
    run_on(&m, 600);
    const double level = level_between(&m, -30, -20), tail = level_between(&m, 30, 40);
    const double energy = level + pow(60 / (30 * level - 20), 2) / (2 * G);
    EXPECT_SHARE(0.8 * 13 * sqrt(2 * G * (energy - tail)) + 1.435 * 30 * pow(energy - 2.5, 1.5), 60,
                 0.1);
    expect_sound(&m);
}

/* The same river, four cells wide, falls by 1 in 200 at an angle to the grid. */
static double oblique_river(double x, double y) {
    const double down = across(x, y), off = across(y, -x);
    return fabs(down) < 60 && fabs(off) < 15 ? river_bed(down, off) - 0.005 * down : NAN;
}
static double dammed(double x, double y) { return across(x, y) < 0 ? 3 : 1.7; }

static double level_at(const model *m, double x, double y) {
    size_t cell = 0;
    OK(swe_mesh_locate(swe_state_mesh(m->state), x, y, &cell));
    return field(m, "level")[cell];
}

START_TEST(so_does_one_at_an_angle) {
    site = (flume){.degrees = 15 * _i};
    const double c = across(1, 0), s = across(0, 1);
    model m = make_model((plan){52, 44, 2.5, .west = -65, .south = -55, .bed = oblique_river,
                                .level = dammed, .roughness = 0.045});
    for (int end = -60; end <= 60; end += 120)
        OK(swe_stepper_add_boundary_line(
            m.stepper, end < 0 ? "in" : "out",
            POINTS(end * c + 15 * s, end * s - 15 * c, end * c - 15 * s, end * s + 15 * c)));
    set_boundary(&m, "in", "discharge", 70);
    set_boundary(&m, "out", "normal-depth", 0.005);
    add_between(&m, "bridge", -16, 16, 0, SETTINGS({"soffit", 1.3}, {"deck", 2.5}, {"width", 10}));
    run_on(&m, 200);
    const double level = level_at(&m, -25 * c, -25 * s), tail = level_at(&m, 10 * c, 10 * s);
    const double energy = level + pow(70 / (30 * level - 24), 2) / (2 * G);
    EXPECT_SHARE(70, 0.8 * 13 * sqrt(2 * G * (energy - tail)) + 1.435 * 30 * pow(energy - 2.5, 1.5),
                 0.1);
}

static void orifice(void *area, swe_structure_flow *flow) {
    const double fall = flow->level_upstream - flow->level_downstream;
    flow->discharge = copysign(*(double *)area * sqrt(2 * G * fabs(fall)), fall);
    flow->status = SWE_OK;
}

/* It is 2 m long among cells of 10 m, and is drawn 3 m off the levee. */
START_TEST(a_short_one_opens_a_levee) {
    static const double angles[] = {0, 20, 45};
    const int kind = _i / 3;
    const double tail = kind % 2 ? 2.6 : -1;
    model m = make_flume((flume){.degrees = angles[_i % 3], 3, tail, 0, 300, 100, 10});
    add_across(&m, "levee", SETTINGS({"crest", 4}));
    const char *type = kind < 2 ? "weir" : "gate";
    add_between(&m, type, 1, 3, -3,
                kind < 2 ? SETTINGS({"crest", 2}) : SETTINGS({"sill", 0}, {"opening", 1}));
    run_on(&m, 300);
    const double weir = 2 * 0.4 * sqrt(2 * G) * villemonte(1, tail - 2),
                 gate = 2 * 0.611 * sqrt(2 * G * (3 - fmax(0.611, tail)));
    EXPECT_SHARE(mean_flow(&m, type, 200), kind < 2 ? weir : gate, 0.08);
    ck_assert_double_eq(flow_of(&m, "levee"), 0);
    expect_sound(&m);
}

START_TEST(a_weir_takes_its_length_from_a_levee_and_a_gate_does_not) {
    model m = make_flume((flume){.degrees = 20, 3, -1, 0, 200, 60, 10});
    add_across(&m, "levee", SETTINGS({"crest", 2.8}));
    add_between(&m, "weir", 0, 15, 0, SETTINGS({"crest", 4}));
    add_between(&m, "gate", -10, -20, 0, SETTINGS({"sill", 0}, {"opening", 0.05}));
    run_on(&m, 300);
    const double head = level_between(&m, -20, 0) - 2.8;
    EXPECT_SHARE(flow_of(&m, "levee"),
                 BROAD_CREST * (60 / cos(20 * PI / 180) - 15) * pow(head, 1.5), 0.03);
    EXPECT_SHARE(flow_of(&m, "gate"), -0.5 * 0.611 * sqrt(2 * G * 3), 0.08);
}

/* The line passes between no two centres. The flume is one cell wide. */
START_TEST(a_flap_lets_water_pass_one_way) {
    model m = make_flume((flume){.degrees = 0, _i ? 1 : 2, _i ? 2 : 1, 0, 100, 10, 10});
    add_between(&m, "gate", 1, 2, 0, SETTINGS({"sill", 0}, {"opening", 0.5}, {"flap", 1}));
    run_on(&m, 200);
    ck_assert_double_eq_tol(mean_flow(&m, "gate", 200), _i ? 0 : 0.5 * 0.611 * sqrt(2 * G),
                            _i ? 1e-300 : 0.08);
}

/* Two pools come to one level, in the time of the formula, and then stay there. */
START_TEST(a_hosts_law_levels_two_pools_without_chatter) {
    double area = _i ? 40 : 2;
    model m = make_pools((flume){.degrees = 0, 2.5, 1.5, 0, 100, 40, 5});
    OK(swe_stepper_add_structure_law_line(m.stepper, "law", orifice, &area, "along",
                                          POINTS(0, 20, 0, -20)));
    if (_i == 0) {
        run_on(&m, 112);
        ck_assert_double_eq_tol(level_between(&m, -50, 0) - level_between(&m, 0, 51), 0.254, 0.02);
    }
    run_on(&m, 3000);
    ck_assert_double_eq_tol(level_between(&m, -50, -10), 2, 0.03);
    double flows[3];
    for (size_t k = 0; k < 3; k++) {
        take_steps(&m, 1);
        flows[k] = flow_of(&m, "law");
    }
    ck_assert_double_lt(fabs(flows[0] - 2 * flows[1] + flows[2]), 0.05);
    expect_sound(&m);
}

START_TEST(one_below_the_ground_is_refused) {
    model m = make_pools((flume){.degrees = 0, 1, 1, 0, 40, 20, 5});
    const char *type = (const char *[]){"weir", "gate", "bridge"}[_i];
    add_across(&m, type,
               _i == 0   ? SETTINGS({"crest", -1})
               : _i == 1 ? SETTINGS({"sill", -1}, {"opening", 2})
                         : SETTINGS({"soffit", -1}, {"deck", 2}));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, ", at -1, is below the ground");
}

static model make_works(cell_shape shape, swe_scheme *scheme) {
    model m = make_flume((flume){.degrees = 25, 2.4, 0.5, 0, 120, 80, 4, shape, scheme});
    add_across(&m, "levee",
               SETTINGS({"crest", 2.2}, {"breach_x", 0}, {"breach_y", 0}, {"breach_width", 9},
                        {"breach_crest", 0.5}, {"breach_time", 1}, {"breach_duration", 4}));
    add_between(&m, "gate", 12, 15, 0, SETTINGS({"sill", 0}));
    OK(swe_stepper_set_structure_series(m.stepper, "gate", "opening", (double[]){0, 5},
                                        (double[]){0, 1}, 2));
    add_between(&m, "bridge", -30, -20, 0, SETTINGS({"soffit", 1}, {"deck", 2}));
    return m;
}

START_TEST(the_bits_do_not_depend_on_instructions_or_clones) {
    const cell_shape shape = _i ? JITTERED_TRIANGLES : RASTER_CELLS;
    model a = make_works(shape, NULL), b = make_works(shape, NULL);
    OK(swe_stepper_set_isa(b.stepper, "baseline"));
    for (int k = 0; k < 40; k++) {
        take_steps(&a, 1);
        take_steps(&b, 1);
        swe_stepper *clone = NULL;
        OK(swe_stepper_clone(b.stepper, &clone));
        model c = {swe_stepper_state(clone), clone, .cells = b.cells};
        OK(swe_stepper_step(clone, INFINITY));
        take_steps(&a, 1);
        take_steps(&b, 1);
        expect_same_bits(&a, &c);
        ck_assert_double_eq(flow_of(&a, "levee"), flow_of(&c, "levee"));
        swe_stepper_release(clone);
    }
}

START_TEST(other_integrators_and_local_steps_agree) {
    static const char *const choices[] = {"ssp-rk3", "dormand-prince", "bdf", "levels"};
    const cell_shape shape = _i == 3 ? GRADED : RASTER_CELLS;
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, _i == 3 ? "local_stepping" : "integrator", choices[_i]));
    model usual = make_works(shape, NULL), other = make_works(shape, scheme);
    run_on(&usual, 15);
    run_on(&other, 15);
    EXPECT_SHARE(mean_flow(&other, "levee", 5), mean_flow(&usual, "levee", 5), 0.05);
    EXPECT_SHARE(flow_of(&other, "bridge"), flow_of(&usual, "bridge"), 0.08);
    expect_sound(&other);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, across_a_flume_it_needs_the_head_that_it_does_in_a_channel, 0,
                        LENGTH(kinds));
    tcase_add_loop_test(tests, a_bridge_follows_its_equations, 0, 3);
    tcase_add_loop_test(tests, a_bridge_fills_without_chatter, 0, 2);
    tcase_add_loop_test(tests, a_drowned_bridge_passes_its_pressure_and_weir_flow, 0, 3);
    tcase_add_loop_test(tests, so_does_one_at_an_angle, 1, 4);
    tcase_add_loop_test(tests, a_short_one_opens_a_levee, 0, 12);
    tcase_add_test(tests, a_weir_takes_its_length_from_a_levee_and_a_gate_does_not);
    tcase_add_loop_test(tests, a_flap_lets_water_pass_one_way, 0, 2);
    tcase_add_loop_test(tests, a_hosts_law_levels_two_pools_without_chatter, 0, 2);
    tcase_add_loop_test(tests, one_below_the_ground_is_refused, 0, 3);
    tcase_add_loop_test(tests, the_bits_do_not_depend_on_instructions_or_clones, 0, 2);
    tcase_add_loop_test(tests, other_integrators_and_local_steps_agree, 0, 4);
}
