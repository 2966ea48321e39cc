/* How culverts, pumps and laws between two places behave, and where they are placed. */
#include "conduits.h"
#include "support/shapes.h"

#define PIPE SETTINGS({"invert", 0}, {"diameter", 1})

/* 60 m by 40 m. */
static plan ponds(double head, double tail) {
    return basins((crossing_site){0, 4, 0, head, tail}, 30, 20, 2);
}

/* The mean level on the side of the embankment that has this sign. */
static double level_of_pond(const model *m, double side) {
    const double *depth = field(m, "depth");
    double volume = 0, area = 0;
    for (size_t k = 0; k < m->cells; k++)
        if (side * across(m->x[k], m->y[k]) > site.half_width) {
            volume += depth[k] * m->size[k];
            area += m->size[k];
        }
    return volume / area;
}

static double reading(const model *m, const char *name, const char *quantity) {
    double value = 0;
    OK(swe_stepper_get_structure(m->stepper, name, quantity, &value));
    return value;
}

/* The barrels could pass a cell's water in a step. Only the ponds' seiche, with a period of
 * 10 s, turns the flow. */
START_TEST(two_ponds_settle_to_one_level_without_chatter_or_shorter_steps) {
    static const char *const integrators[] = {"hancock", "ssp-rk3", "rk4", "dormand-prince",
                                              "wave-propagation"};
    plan p = ponds(3, 2);
    p.integrator = integrators[_i];
    if (_i == 4) p.scheme = make_scheme("high-resolution");
    const model m = make_model(p);
    add_crossing(&m, "c", "culvert", 10, 0, SETTINGS({"invert", 0}, {"width", 4}, {"height", 2}));
    double overshoot = 0, flow = 0;
    int turns = 0, steps = 0;
    for (; total(&m, "time") < 200; steps++) {
        take_steps(&m, 1);
        turns += flow * flow_of(&m, "c") < 0;
        flow = flow_of(&m, "c");
        overshoot = fmax(overshoot, level_of_pond(&m, 1) - 2.5);
    }
    ck_assert_double_lt(overshoot, 0.02);
    ck_assert_double_eq_tol(level_of_pond(&m, 1), 2.5, 0.005);
    ck_assert_int_lt(turns, 50);
    if (_i == 0) ck_assert_double_lt(steps, 1.1 * 200 * 2 * sqrt(G * 3) / 2 / 0.9);
    expect_sound(&m);
}

static double rough_banks(double x, double y) { return embankment(x, y) + 0.8 * noise(x, y) - 0.4; }

START_TEST(a_lake_stays_at_rest) {
    plan p = ponds(0.25, 0.25);
    p.bed = rough_banks;
    p.shape = (cell_shape)_i;
    const model m = make_model(p);
    add_crossing(&m, "c", "pipe", 12, 0, PIPE);
    take_steps(&m, 50);
    ck_assert_double_lt(largest(field(&m, "discharge_x"), m.cells), 1e-12);
}

/* Twins share all their cells. */
START_TEST(culverts_side_by_side_pass_what_their_barrels_would) {
    const model one = make_model(ponds(2, 0)), many = make_model(ponds(2, 0));
    add_crossing(&one, "c", "pipe", 10, 0,
                 SETTINGS({"invert", 0}, {"diameter", 1}, {"barrels", 6}));
    for (char name[] = "0"; name[0] < '6'; name[0]++)
        add_crossing(&many, name, "pipe", 10, 0, PIPE);
    OK(swe_stepper_advance(one.stepper, 40));
    OK(swe_stepper_advance(many.stepper, 40));
    ck_assert_double_eq(flow_of(&many, "0"), flow_of(&many, "5"));
    ck_assert_double_eq_tol(6 * flow_of(&many, "0") / flow_of(&one, "c"), 1, 1e-6);
    expect_sound(&many);
}

/* The water leaves a full barrel at Q / A, into a pond whose walls it has yet to reach. */
START_TEST(the_outflow_has_the_momentum_of_its_jet) {
    plan p = basins((crossing_site){30, 2, 0, 2.5, 1.5}, 80, 80, 1);
    p.roughness = 0;
    const model m = make_model(p);
    add_line(m.stepper, "c", "pipe", LINE(-20, 0, 20, 15), PIPE);
    double impulse = 0, gained[2] = {0};
    while (total(&m, "time") < 2) {
        const double start = total(&m, "time");
        take_steps(&m, 1);
        impulse += pow(flow_of(&m, "c"), 2) / (PI / 4) * (total(&m, "time") - start);
    }
    const double *qx = field(&m, "discharge_x"), *qy = field(&m, "discharge_y");
    for (size_t k = 0; k < m.cells; k++)
        if (across(m.x[k], m.y[k]) > 0) gained[0] += qx[k], gained[1] += qy[k];
    ck_assert_double_eq_tol(hypot(gained[0], gained[1]) / impulse, 1, 0.02);
    ck_assert_double_eq_tol(gained[1] / gained[0], 15.0 / 40, 0.01);
}

START_TEST(a_flap_lets_nothing_back) {
    const model m = make_model(ponds(1, 2));
    add_crossing(&m, "in", "pipe", 10, 9, SETTINGS({"invert", 0}, {"diameter", 1}, {"flap", 1}));
    take_steps(&m, 20);
    ck_assert_double_eq(level_of_pond(&m, -1), 1);
    add_crossing(&m, "out", "pipe", -10, -9, SETTINGS({"invert", 0}, {"diameter", 1}, {"flap", 1}));
    take_steps(&m, 20);
    ck_assert_double_gt(flow_of(&m, "out"), 1);

    const model river = make_river(make_canal((canal){100, 0, 0, 5, 0, 20}), 0.03, 0);
    set_water(&river, "level", 1);
    set_boundary(&river, "downstream", "level", 2);
    add_structure(&river, "pipe", 50, 0,
                  SETTINGS({"invert", 0}, {"diameter", 1}, {"length", 9}, {"flap", 1}));
    OK(swe_stepper_advance(river.stepper, 100));
    ck_assert_double_le(value_at(&river, "level", 45, 0), 1);
}

START_TEST(a_setting_may_follow_a_series_or_the_host) {
    const model m = make_model(ponds(2, 1.5)), open = make_model(ponds(2, 1.5));
    add_crossing(&open, "c", "pipe", 10, 0, PIPE);
    add_crossing(&m, "c", "pipe", 10, 0, PIPE);
    OK(swe_stepper_set_structure_series(m.stepper, "c", "barrels", LINE(0, 5, 6), LINE(0, 0, 1),
                                        3));
    OK(swe_stepper_advance(m.stepper, 5));
    ck_assert_double_eq(level_of_pond(&m, 1), 1.5);
    OK(swe_stepper_advance(m.stepper, 25.5));
    OK(swe_stepper_advance(open.stepper, 20));
    ck_assert_double_eq_tol(flow_of(&m, "c") / flow_of(&open, "c"), 1, 0.01);
    OK(swe_stepper_set_structure(open.stepper, "c", "barrels", 2));
    take_steps(&open, 1);
    ck_assert_double_eq_tol(flow_of(&open, "c") / flow_of(&m, "c"), 2, 0.1);
}

START_TEST(a_pump_takes_no_more_than_reaches_it) {
    const model m = make_model(ponds(0.05, 0));
    add_crossing(&m, "p", "pump", 10, 0, SETTINGS({"discharge", 50}));
    OK(swe_stepper_advance(m.stepper, 2000));
    ck_assert_double_lt(level_of_pond(&m, -1), 0.005);
    ck_assert_double_eq(total(&m, "retries"), 0);
    expect_sound(&m);
}

/* 1 m³/s fills 1040 m² by 0.2 m in 208 s, and a pump of 2 m³/s empties it in as long. The channel's
 * long implicit steps must end when it switches. */
START_TEST(a_pump_runs_between_its_levels) {
    const setting *pump = SETTINGS({"discharge", 2}, {"start_level", 2.2}, {"stop_level", 2});
    const model m =
        make_model(_i == 0 ? ponds(2, 0)
                           : (plan){.mesh = make_canal((canal){52, 0, 0, 40, 0, 10}),
                                    .scheme = make_scheme(_i == 1 ? "default" : "river"),
                                    .roughness = 0.03});
    if (_i == 0) add_crossing(&m, "pump", "pump", 10, 0, pump);
    else add_structure(&m, "pump", 26, 0, pump), set_water(&m, "level", 2);
    set_boundary(&m, _i == 0 ? "west" : "upstream", "discharge", 1);
    int switches = 0;
    for (double ran = 0; total(&m, "time") < 900;) {
        OK(swe_stepper_step(m.stepper, 900));
        ck_assert_double_eq_tol(flow_of(&m, "pump"), 2 * ran, 0.1);
        if (reading(&m, "pump", "running") == ran) continue;
        ran = 1 - ran;
        ck_assert_double_eq_tol(total(&m, "time") / ++switches, 208, 25);
    }
    ck_assert_int_eq(switches, 4);
    OK(swe_stepper_set_structure(m.stepper, "pump", "stop_level", 3));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "'pump': its stop_level (3) is above");
}

START_TEST(a_pump_with_one_level_does_not_cycle_at_each_step) {
    const model m = make_model(ponds(1, 0));
    add_crossing(&m, "p", "pump", 10, 0,
                 SETTINGS({"discharge", 3}, {"start_level", 1}, {"stop_level", 1}));
    set_boundary(&m, "west", "discharge", 1);
    int starts = 0;
    while (total(&m, "time") < 100) {
        const double ran = reading(&m, "p", "running");
        take_steps(&m, 1);
        starts += reading(&m, "p", "running") > ran;
    }
    ck_assert(starts >= 2 && starts <= 10);
}

static void linear_law(void *conductance, swe_structure_flow *flow) {
    flow->discharge = *(double *)conductance * (flow->level_upstream - flow->level_downstream);
    flow->status = SWE_OK;
}

/* The difference in level decays as exp(−2 k t / A). A law that is far too stiff for the step is
 * still stable. */
START_TEST(a_hosts_law_joins_two_ponds) {
    const model m = make_model(ponds(2, 3));
    double conductance = 2;
    OK(swe_stepper_add_structure_law_line(m.stepper, "k", linear_law, &conductance, "ends",
                                          LINE(-5, 0, 5, 0), 4));
    OK(swe_stepper_advance(m.stepper, 260));
    ck_assert_double_eq_tol(level_of_pond(&m, 1) - level_of_pond(&m, -1), exp(-1), 0.005);
    conductance = 1e7;
    OK(swe_stepper_advance(m.stepper, 600));
    ck_assert_double_eq_tol(level_of_pond(&m, 1), 2.5, 0.1);
    expect_sound(&m);
    conductance = NAN;
    REFUSED(swe_stepper_step(m.stepper, 999), SWE_HOST_FAILED, "structure 'k'");
}

static double volume_across(const model *m, const char *line) {
    double *volumes = make_array(1000);
    size_t count = 0;
    OK(swe_stepper_get_flow(m->stepper, line, "volume", volumes, 1000, &count));
    return volumes[count - 1];
}

/* One line runs along the embankment, and the other through the outlet's stencil and the centres of
 * cells. */
START_TEST(a_flow_line_counts_what_passes_under_it) {
    plan p = ponds(2, 0);
    p.shape = (cell_shape)_i;
    const model m = make_model(p);
    add_crossing(&m, "c", "pipe", 10, 0, PIPE);
    OK(swe_stepper_add_flow_line(m.stepper, "road", LINE(0, -30, 0, 30), 4));
    OK(swe_stepper_add_flow_line(m.stepper, "apron", LINE(7, 30, 7, -30), 4));
    OK(swe_stepper_advance(m.stepper, 20));
    const double *depth = field(&m, "depth");
    double beyond_road = 0, beyond_apron = 0;
    for (size_t k = 0; k < m.cells; k++) {
        beyond_road += m.x[k] > 0 ? depth[k] * m.size[k] : 0;
        beyond_apron += m.x[k] >= 7 - 1e-9 ? depth[k] * m.size[k] : 0;
    }
    ck_assert_double_gt(beyond_apron, 20);
    ck_assert_double_eq_tol(volume_across(&m, "road"), beyond_road, 1e-10);
    ck_assert_double_eq_tol(volume_across(&m, "apron"), -beyond_apron, 1e-10);
}

/* A drowned pipe 10 m long, by equation 3.5 of HDS-5. */
static double loss_in_pipe(double flow) {
    return (1.5 + 19.63 * 0.013 * 0.013 * 10 / pow(0.25, 1.33)) * pow(flow / (PI / 4), 2) / (2 * G);
}

START_TEST(a_steady_flow_can_be_sought) {
    const model m = make_model(basins((crossing_site){0, 5, 0, 2, 2}, 10, 6, 5));
    add_crossing(&m, "c", "pipe", 10, 0, PIPE);
    set_boundary(&m, "west", "discharge", 2);
    set_boundary(&m, "east", "level", 2);
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_eq_tol(flow_of(&m, "c"), 2, 0.01);
    ck_assert_double_eq_tol((level_of_pond(&m, -1) - 2) / loss_in_pipe(2), 1, 0.03);
}

START_TEST(the_rate_of_change_has_the_laws_flow) {
    const model m = make_model(ponds(2 + loss_in_pipe(2), 2));
    add_crossing(&m, "c", "pipe", 10, 0, PIPE);
    double *values = make_array(3 * m.cells), *rates = make_array(3 * m.cells), gain = 0, net = 0;
    memcpy(values, field(&m, "depth"), m.cells * sizeof *values);
    OK(swe_stepper_rate(m.stepper, 0, values, rates, 3 * m.cells));
    for (size_t k = 0; k < m.cells; k++) gain += 4 * rates[k] * (m.x[k] > 0), net += rates[k];
    ck_assert_double_eq_tol(gain, 2, 0.01);
    ck_assert_double_eq_tol(net, 0, 1e-14);
}

/* Both ends lie in one cell of 10 m: on an embankment, or on either side of a levee's line. */
START_TEST(a_line_that_is_shorter_than_a_cell_still_crosses) {
    static const double places[] = {0, -4, -2, 0, 1, 4};
    const double x = places[_i], head = 2 + loss_in_pipe(2);
    plan p = basins((crossing_site){0, _i == 0 ? 3 : 0, 0, head, 2}, 15, 9, 10);
    const model m = make_model(p);
    double *level = field(&m, "level");
    for (size_t k = 0; _i > 0 && k < m.cells; k++) level[k] = m.x[k] < x ? head : 2;
    if (_i > 0) {
        OK(swe_state_set(m.state, "level", level, m.cells));
        add_line(m.stepper, "l", "levee", LINE(x, -50, x, 50), SETTINGS({"crest", 9}));
    }
    add_line(m.stepper, "c", "pipe", LINE(x - 0.5, 2, x + 0.9, 2),
             SETTINGS({"invert", 0}, {"diameter", 1}, {"length", 10}));
    OK(swe_stepper_advance(m.stepper, 20));
    ck_assert_double_eq_tol(flow_of(&m, "c"), 2, 0.1);
}

/* The inlet is far nearer the levee than the outlet is, and the land behind must not drain. */
START_TEST(a_stencil_stops_at_a_levee) {
    const model m = make_model(basins((crossing_site){30, 0, 0, 0, 2}, 40, 30, 1));
    add_line(m.stepper, "l", "levee", LINE(20, -20 * sqrt(3), -20, 20 * sqrt(3)),
             SETTINGS({"crest", 9}));
    add_line(m.stepper, "p", "pump", LINE(-0.5, 0, -15, 0), SETTINGS({"discharge", 5}));
    OK(swe_stepper_advance(m.stepper, 5));
    ck_assert_double_eq(level_of_pond(&m, 1), 2);
    ck_assert_double_eq(level_of_pond(&m, -1), 0);
}

/* A ditch of one cell, between banks that are higher than the pipe. */
static double ditch(double x, double y) { return fabs(y - 1) < 1 ? embankment(x, y) : 1.2; }

START_TEST(the_banks_stay_dry) {
    plan p = ponds(1, -1);
    p.bed = ditch;
    const model m = make_model(p);
    add_line(m.stepper, "c", "pipe", LINE(-3.5, 2.5, 3.5, 2.5), PIPE);
    OK(swe_stepper_advance(m.stepper, 30));
    const double *peak = field(&m, "peak_depth");
    for (size_t k = 0; k < m.cells; k++) ck_assert((peak[k] > 0) == (ditch(m.x[k], m.y[k]) == 0));
}

/* Beside the inlet, a wall hides ground that is nearer the invert. */
static double walled(double x, double y) {
    return x > -4 ? embankment(x, y) : y > 2 ? 0 : y > 0 ? 5 : 0.25;
}

START_TEST(an_inlet_does_not_draw_from_behind_a_wall) {
    plan p = ponds(0.2, 0);
    p.bed = walled;
    const model m = make_model(p);
    add_line(m.stepper, "c", "pipe", LINE(-5, -0.1, 5, -0.1), PIPE);
    take_steps(&m, 5);
    ck_assert_double_eq(flow_of(&m, "c"), 0);
}

/* A ditch, and a field behind a bank that is lower than half the barrel. */
static double banked(double x, double y) { return embankment(x, y) + 0.8 * (y > 2 && y < 4); }

static double wet_field(double x, double y) { return x < 0 && y > 4 ? 0.5 : 0; }

START_TEST(nor_from_behind_a_low_bank) {
    plan p = ponds(0, 0);
    p.bed = banked;
    p.level = wet_field;
    const model m = make_model(p);
    add_line(m.stepper, "c", "culvert", LINE(-5, 1, 5, 1),
             SETTINGS({"invert", 0}, {"width", 3}, {"height", 2}));
    take_steps(&m, 5);
    ck_assert_double_eq(flow_of(&m, "c"), 0);
}

/* A GIS may leave a hair's gap between the parts of a line. */
START_TEST(a_line_may_have_parts_that_follow_on) {
    const model m = make_model(ponds(2 + loss_in_pipe(2), 2));
    OK(swe_stepper_add_structure_line(m.stepper, "c", "pipe",
                                      LINE(-5, 0, 0, 0, NAN, NAN, 0.001, 0, 5, 0), 10));
    OK(swe_stepper_set_structure(m.stepper, "c", "invert", 0));
    OK(swe_stepper_set_structure(m.stepper, "c", "diameter", 1));
    take_steps(&m, 1);
    ck_assert_double_eq_tol(flow_of(&m, "c"), 2, 0.1);
}

static double holed(double x, double y) { return x > 20 && y > 10 ? NAN : embankment(x, y); }

START_TEST(faulty_structures_are_named_together) {
    plan p = ponds(1, 1);
    p.bed = holed;
    const model m = make_model(p);
    add_line(m.stepper, "sunk", "pipe", LINE(-6, 0, 6, 0),
             SETTINGS({"invert", -0.25}, {"diameter", 1}));
    OK(swe_stepper_prepare(m.stepper));
    OK(swe_stepper_set_structure(m.stepper, "sunk", "outlet_invert", -1));
    add_line(m.stepper, "off", "pipe", LINE(-60, 0, 6, 0), PIPE);
    add_line(m.stepper, "hole", "pump", LINE(-6, 0, 25, 15), SETTINGS({"discharge", 1}));
    static const char *const faults[] = {
        "structure 'sunk': its outlet at (6, 0) has an invert of -1, which is 1 m below",
        "structure 'off': its inlet at (-60, 0) is outside the mesh",
        "structure 'hole': its outlet at (25, 15) is on a cell with no data"};
    for (size_t k = 0; k < LENGTH(faults); k++)
        REFUSED(swe_stepper_step(m.stepper, 1), SWE_INVALID, faults[k]);
    OK(swe_stepper_add_structure_line(m.stepper, "ring", "pump", LINE(9, 0, 9, 5, 9, 0), 6));
    OK(swe_stepper_set_structure(m.stepper, "ring", "discharge", 1));
    add_line(m.stepper, "fifth", "pipe", LINE(-60, 0, 6, 0), PIPE);
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID,
            "ends where it starts, at (9, 0). In all, 5");
}

START_TEST(implicit_and_local_steps_are_refused) {
    plan p = ponds(1, 1);
    p.shape = RECTANGLES;
    p.scheme = make_scheme(_i ? "default" : "river");
    if (_i) OK(swe_scheme_choose(p.scheme, "local_stepping", "levels"));
    const model m = make_model(p);
    add_crossing(&m, "c", "pipe", 10, 0, PIPE);
    REFUSED(swe_stepper_prepare(m.stepper), SWE_UNSUPPORTED, _i ? "local stepping" : "implicit");
}

/* The inlet lies in a hollow, whose cells limit the step. */
static double hollow(double x, double y) { return embankment(x, y) - (hypot(x + 7, y) < 3); }

static model busy_model(cell_shape shape, double threads) {
    plan p = basins((crossing_site){10, 3, 0, 3, 0}, 90, 70, 2);
    p.bed = hollow;
    p.shape = shape;
    const model m = make_model(p);
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    add_crossing(&m, "c", "pipe", 14, 0, PIPE);
    add_line(m.stepper, "p", "pump", LINE(-60, 50, 70, -50),
             SETTINGS({"discharge", 9}, {"start_level", 2.99}, {"stop_level", 2.98}));
    return m;
}

START_TEST(the_bits_are_the_same_for_any_threads_and_across_a_snapshot) {
    const cell_shape shape = _i ? JITTERED_TRIANGLES : RASTER_CELLS;
    const model whole = busy_model(shape, 1), first = busy_model(shape, 3);
    model broken = first;
    for (int k = 0; k < 30; k++) {
        swe_stepper *clone = NULL;
        OK(swe_stepper_clone(broken.stepper, &clone));
        if (k > 0) swe_stepper_release(broken.stepper);
        broken.stepper = clone;
        broken.state = swe_stepper_state(clone);
        take_steps(&whole, 1);
        take_steps(&broken, 1);
    }
    expect_same_bits(&whole, &broken);
    expect_sound(&whole);
    swe_stepper_release(broken.stepper);

    const double *peak = field(&whole, "peak_depth"), *arrival = field(&whole, "arrival");
    for (size_t k = 0; k < whole.cells; k++)
        if (across(whole.x[k], whole.y[k]) > 0 && peak[k] > 0.2) ck_assert(!isnan(arrival[k]));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, two_ponds_settle_to_one_level_without_chatter_or_shorter_steps, 0,
                        5);
    ON_EVERY_MESH(tests, a_lake_stays_at_rest);
    tcase_add_test(tests, culverts_side_by_side_pass_what_their_barrels_would);
    tcase_add_test(tests, the_outflow_has_the_momentum_of_its_jet);
    tcase_add_test(tests, a_flap_lets_nothing_back);
    tcase_add_test(tests, a_setting_may_follow_a_series_or_the_host);
    tcase_add_test(tests, a_pump_takes_no_more_than_reaches_it);
    tcase_add_loop_test(tests, a_pump_runs_between_its_levels, 0, 3);
    tcase_add_test(tests, a_pump_with_one_level_does_not_cycle_at_each_step);
    tcase_add_test(tests, a_hosts_law_joins_two_ponds);
    tcase_add_loop_test(tests, a_flow_line_counts_what_passes_under_it, RASTER_CELLS, SLIVERS);
    tcase_add_test(tests, a_steady_flow_can_be_sought);
    tcase_add_test(tests, the_rate_of_change_has_the_laws_flow);
    tcase_add_loop_test(tests, a_line_that_is_shorter_than_a_cell_still_crosses, 0, 6);
    tcase_add_test(tests, a_stencil_stops_at_a_levee);
    tcase_add_test(tests, an_inlet_does_not_draw_from_behind_a_wall);
    tcase_add_test(tests, nor_from_behind_a_low_bank);
    tcase_add_test(tests, a_line_may_have_parts_that_follow_on);
    tcase_add_test(tests, the_banks_stay_dry);
    tcase_add_test(tests, faulty_structures_are_named_together);
    tcase_add_loop_test(tests, implicit_and_local_steps_are_refused, 0, 2);
    tcase_add_loop_test(tests, the_bits_are_the_same_for_any_threads_and_across_a_snapshot, 0, 2);
}
