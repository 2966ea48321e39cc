/* Reaches that split, join and form loops. */
#include "support/channels.h"

/* In a rectangle with a Manning value of 0.03, on a slope of 0.001. */
static double uniform_flow(double width, double depth) {
    return width * depth * pow(width * depth / (width + 2 * depth), 2.0 / 3) * sqrt(0.001) / 0.03;
}

static swe_mesh *sloping(double top, double width, size_t cells) {
    return make_canal((canal){300, top, top - 0.3, width, 0, cells});
}

START_TEST(branches_of_a_loop_share_the_flow_by_their_conveyance) {
    const double narrow = uniform_flow(3, 1), wide = uniform_flow(8, 1);
    /* One branch is drawn against the flow. The trunk carries both at the same depth. */
    const double trunk = 10.18;
    ck_assert_double_eq_tol(uniform_flow(trunk, 1) / (narrow + wide), 1, 0.01);
    model m = make_river(NETWORK({sloping(0.9, trunk, 10), "in", "fork"},
                                 {sloping(0.6, 3, 10), "fork", "join"},
                                 {make_canal((canal){300, 0.3, 0.6, 8, 0, 7}), "join", "fork"},
                                 {sloping(0.3, trunk, 10), "join", "out"}),
                         0.03, _i);
    set_boundary(&m, "in", "discharge", narrow + wide);
    set_boundary(&m, "out", "depth", 1);
    OK(swe_stepper_advance(m.stepper, 10000));
    ck_assert_double_eq_tol(value_at(&m, "discharge", 150, 1), narrow, 0.003 * narrow);
    ck_assert_double_eq_tol(value_at(&m, "discharge", 150, 2), -wide, 0.003 * wide);
    ck_assert_double_eq_tol(value_at(&m, "discharge", 150, 3), narrow + wide, 1e-6);
    ck_assert_double_lt(departure(&m, "depth", 1), 0.01);
    expect_sound(&m);
}
END_TEST

START_TEST(tributaries_add_up_and_a_high_one_stays_dry) {
    model m = make_river(
        NETWORK({sloping(0.6, 4, 10), "north", "meet"}, {sloping(2.5, 2, 10), "fall", "meet"},
                {sloping(3, 2, 10), "gully", "meet"}, {sloping(0.3, 6, 10), "meet", "out"}),
        0.03, _i);
    set_boundary(&m, "north", "discharge", uniform_flow(6, 1) - 1);
    set_boundary(&m, "fall", "discharge", 1);
    set_boundary(&m, "out", "normal-depth", 0.001);
    OK(swe_stepper_advance(m.stepper, 10000));
    take_steps(&m, 200);
    ck_assert_double_eq_tol(value_at(&m, "depth", 1, 3), 1, 1e-3);
    ck_assert_double_eq_tol(value_at(&m, "discharge", 299, 1), 1, 1e-5);
    ck_assert_double_eq(largest(field(&m, "peak_depth") + 20, 10), 0);
    expect_sound(&m);
}
END_TEST

static double behind_dam(double x, double y) { return y == 0 && x < 70 ? 4 : 0; }

START_TEST(a_sub_or_supercritical_dam_break_passes_a_junction_of_two) {
    const canal half = {100, .width = 1, .cells = 100};
    model m = make_model(
        (plan){.mesh = NETWORK({make_canal(half), "in", "mid"}, {make_canal(half), "mid", "out"}),
               .depth = behind_dam});
    const double tail = _i ? 1.5 : 0.02;
    double *depth = field(&m, "depth"), *x = make_array(200), *exact = make_array(200), error = 0;
    for (size_t k = 0; k < 200; k++) {
        depth[k] = fmax(depth[k], tail);
        x[k] = m.x[k] + 100 * m.y[k] - 70;
    }
    OK(swe_state_set(m.state, "depth", depth, 200));
    OK(swe_stepper_advance(m.stepper, 9));
    OK(swe_exact_riemann(G, 4, 0, tail, 0, 9, x, 200, exact, NULL));
    depth = field(&m, "depth");
    for (size_t k = 0; k < 200; k++) error += fabs(depth[k] - exact[k]) / 200;
    ck_assert_double_lt(error, 0.01 * (4 - tail));
}
END_TEST

/* It is steepest, at 1 m in 4,000 s, after 2,000 s and 6,000 s. */
static void tide(void *unused, swe_boundary_query *query) {
    (void)unused;
    query->value = 1 + (1 - cos(PI * query->time / 4000)) / PI;
    query->status = SWE_OK;
}

/* A slow tide fills each basin at its area times the rate of rise, and empties it so. A seiche
 * adds a few per cent. */
START_TEST(a_tide_reverses_the_flow_through_reaches_of_one_and_two_cells) {
    model m = make_river(NETWORK({make_canal((canal){40, 0, 0, 10, 0, 2}), "sea", "fork"},
                                 {make_canal((canal){30, 0, 0, 4, 0, 1}), "fork", "dock"},
                                 {make_canal((canal){60, 0, 0, 6, 0, 3}), "creek", "fork"}),
                         0.03, _i);
    set_water(&m, "level", 1);
    OK(swe_stepper_set_boundary_callback(m.stepper, "sea", "level", tide, NULL));
    for (int sign = 1; sign >= -1; sign -= 2) {
        OK(swe_stepper_advance(m.stepper, 4000 - 2000 * sign));
        ck_assert_double_eq_tol(value_at(&m, "discharge", 15, 1) * 4000, sign * 60, 6);
        ck_assert_double_eq_tol(value_at(&m, "discharge", 30, 2) * 4000, -sign * 180, 18);
    }
    expect_sound(&m);
}
END_TEST

START_TEST(the_ledger_closes_as_a_looped_network_with_structures_floods_and_drains) {
    model m = make_model((plan){.mesh = NETWORK({make_wild_reach(15, 3, 1), "in", "fork"},
                                                {make_wild_reach(12, 0, 2), "fork", "join"},
                                                {make_wild_reach(9, 0, 3), "join", "fork"},
                                                {make_wild_reach(15, 0, 4), "join", "out"}),
                                .roughness = 0.04,
                                .integrator = _i ? "ssp-rk2" : "hancock"});
    add_structure(&m, "gate", 200, 1, SETTINGS({"sill", 0.5}, {"width", 3}, {"opening", 1}));
    add_structure(&m, "pump", 200, 2, SETTINGS({"discharge", 1}));
    add_structure(&m, "weir", 100, 3, SETTINGS({"crest", 1.5}, {"width", 8}));
    OK(swe_stepper_set_boundary_series(m.stepper, "in", "discharge", (double[]){0, 600, 2500},
                                       (double[]){0, 25, 0}, 3));
    OK(swe_stepper_set_rain_series(m.stepper, (double[]){0, 3000}, (double[]){1e-5, 0}, 2));
    OK(swe_stepper_set_field(m.stepper, "infiltration", &(double){2e-6}, 1));
    set_boundary(&m, "out", "level", 0.2);
    OK(swe_stepper_advance(m.stepper, 6000));
    ck_assert_double_gt(volume_out(&m, "boundary out"), 1000);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, branches_of_a_loop_share_the_flow_by_their_conveyance, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, tributaries_add_up_and_a_high_one_stays_dry, 0, CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_sub_or_supercritical_dam_break_passes_a_junction_of_two, 0, 2);
    tcase_add_loop_test(tests, a_tide_reverses_the_flow_through_reaches_of_one_and_two_cells, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(
        tests, the_ledger_closes_as_a_looped_network_with_structures_floods_and_drains, 0, 2);
}
