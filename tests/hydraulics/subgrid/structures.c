/* Structures on sub-grid cells, against hand formulas. */
#include "ditch.h"

#define BROAD_CREST 1.7049 /* q / H^1.5 in critical flow */

static double velocity_head(double speed) { return speed * speed / (2 * G); }

static model make_stream(ditch chosen, double flow, double tail) {
    const model m = make_ditch(chosen);
    set_boundary(&m, "in", "discharge", flow);
    set_boundary(&m, "out", "level", tail);
    OK(swe_stepper_add_flow_line(m.stepper, "line", ACROSS(0.3)));
    return m;
}

static void expect_to_pass(const model *m, const char *name, double flow) {
    EXPECT_SHARE(flow_of(m, name), flow, 0.02);
    EXPECT_SHARE(last_record(m, "line", "discharge", true), flow, 0.02);
}

/* HDS-5: under inlet control and submerged, HW / D = c (1.811 Q / (A √D))² + Y. Running full, the
 * loss is (1 + k + 2 g n² L / R^(4/3)) V² / 2g. */
START_TEST(a_ditch_passes_under_a_road_by_a_pipe) {
    const bool is_drowned = _i >= DITCH_LAYOUTS;
    const double flow = 0.9, diameter = 0.7, area = PI / 4 * diameter * diameter;
    const model m = make_stream((ditch){_i % DITCH_LAYOUTS, .road = 3}, flow, is_drowned ? 0.9 : 0);
    build(&m, "pipe", LINE(-3, 0, 3, 0), SETTINGS({"diameter", diameter}, {"invert", 0}));
    run_to(&m, 2500);
    const double losses = 1.5 + 2 * G * 0.013 * 0.013 * 6 / pow(diameter / 4, 4.0 / 3),
                 intensity = 1.811 * flow / (area * sqrt(diameter));
    EXPECT_SHARE(level_at(&m, "above"),
                 is_drowned ? level_at(&m, "below") + losses * velocity_head(flow / area)
                            : diameter * (0.0398 * intensity * intensity + 0.67),
                 0.07);
    expect_to_pass(&m, "pipe", flow);
}
END_TEST

START_TEST(a_pump_lifts_a_ditch_over_a_road) {
    const model m = make_stream((ditch){_i, .road = 3}, 0.5, 1.2);
    build(&m, "pump", LINE(-3, 0, 3, 0), SETTINGS({"discharge", 0.6}));
    run_to(&m, 1500);
    EXPECT_SHARE(mean_outflow(&m, "boundary out", 1000), 0.5, 0.05);
    ck_assert_double_lt(level_at(&m, "above"), 0.5);
}
END_TEST

/* A levee's crest is as long as the ditch is wide, and a weir's as long as it is given. */
START_TEST(a_crest_in_a_ditch_has_its_own_length) {
    const bool is_weir = _i >= DITCH_LAYOUTS;
    const model m = make_stream((ditch){.layout = _i % DITCH_LAYOUTS}, 1, 0);
    if (is_weir) build(&m, "weir", ACROSS(0), SETTINGS({"crest", 0.8}, {"width", 2}));
    else build(&m, "levee", ACROSS(0), SETTINGS({"crest", 0.8}));
    run_to(&m, 1200);
    const double head = level_at(&m, "above") - 0.8;
    const double rating =
        is_weir ? 0.4 * sqrt(2 * G) * 2 : BROAD_CREST * (2 + (1.6 + 0.8 * head) / 1.5);
    EXPECT_SHARE(pow(1 / rating, 2.0 / 3), head, 0.1);
    expect_to_pass(&m, is_weir ? "weir" : "levee", 1);
}
END_TEST

/* Running full, a bridge passes Q = 0.8 A √(2g (E − tailwater)). */
START_TEST(a_bridge_has_the_opening_of_its_ditch) {
    const bool is_clear = _i >= DITCH_LAYOUTS;
    const model m = make_stream((ditch){.layout = _i % DITCH_LAYOUTS}, 3, 1),
                bare = make_stream(site, 3, 1);
    build(&m, "bridge", ACROSS(0), SETTINGS({"soffit", is_clear ? 2 : 0.8}, {"deck", 3}));
    run_to(&m, 1200);
    run_to(&bare, 1200);
    const double above = level_at(&m, "above"),
                 loss = velocity_head(3 / (0.8 * across_ditch(0.8, 1))) -
                        velocity_head(3 / across_ditch(above, 1));
    ck_assert_double_eq_tol(above - level_at(&bare, "above"), is_clear ? 0 : loss,
                            is_clear ? 0.005 : 0.05);
    expect_to_pass(&m, "bridge", 3);
}
END_TEST

START_TEST(a_bridge_has_the_opening_of_a_gap_in_its_road) {
    const model m = make_stream((ditch){_i, .road = 3, .has_gap = true}, 3, 1),
                bare = make_stream((ditch){.layout = _i}, 3, 1);
    build(&m, "bridge", ACROSS(0), SETTINGS({"soffit", 0.8}, {"deck", 3}));
    run_to(&m, 1200);
    run_to(&bare, 1200);
    const double above = level_at(&m, "above");
    ck_assert_double_eq_tol(above - level_at(&bare, "above"),
                            velocity_head(3 / (0.8 * across_ditch(0.8, 1))) -
                                velocity_head(3 / across_ditch(above, 1)),
                            0.05);
}
END_TEST

/* In the next three tests the line ends within a cell of the ditch. The jet from under a gate
 * contracts to 0.611 of the opening, and keeps its head. */
START_TEST(a_free_gate_has_the_head_of_its_jet) {
    const double flow = 1.5, jet = 0.611 * 0.3;
    const model m = make_stream((ditch){_i, .slope = 0.001}, flow, 0.2);
    build(&m, "gate", LINE(0, -9, 0, 9), SETTINGS({"sill", 0}, {"opening", 0.3}, {"width", 2}));
    run_to(&m, 1200);
    const double above = level_at(&m, "above");
    EXPECT_SHARE(above + velocity_head(flow / across_ditch(above, 1)),
                 jet + velocity_head(flow / (2 * jet)), 0.02);
    for (int k = 0; k < 4; k++) {
        take_steps(&m, 1);
        EXPECT_SHARE(flow_of(&m, "gate"), flow, 0.005);
    }
}
END_TEST

/* A drowned jet loses Borda's head. */
START_TEST(a_drowned_gate_has_the_width_of_its_ditch) {
    const model m = make_stream((ditch){.layout = _i}, 1.5, 0.9);
    build(&m, "gate", LINE(0, -9, 0, 9), SETTINGS({"sill", 0}, {"opening", 0.4}));
    run_to(&m, 1200);
    const double below = level_at(&m, "below"),
                 slowing = 1.5 / (0.611 * across_ditch(0.4, 1)) - 1.5 / across_ditch(below, 1);
    ck_assert_double_eq_tol(level_at(&m, "above") - below, velocity_head(slowing), 0.07);
}
END_TEST

/* Poleni's law with Villemonte's factor. */
START_TEST(a_drowned_weir_has_the_width_of_its_ditch) {
    const model m = make_stream((ditch){.layout = _i}, 1.5, 1.1);
    build(&m, "weir", LINE(0, -9, 0, 9), SETTINGS({"crest", 0.8}));
    run_to(&m, 1200);
    const double head = level_at(&m, "above") - 0.8, tail = level_at(&m, "below") - 0.8,
                 width = 2 + (1.6 + 0.8 * head) / 1.5;
    EXPECT_SHARE(0.4 * sqrt(2 * G) * width * pow(head, 1.5) * pow(1 - pow(tail / head, 1.5), 0.385),
                 1.5, 0.1);
}
END_TEST

static double flat(double s, double r) { return zero(s, r); }

static model make_dyke(int layout, double level) {
    const model m = make_ditch((ditch){layout, .road = 2, .own_bed = flat});
    set_boundary(&m, "in", "level", level);
    set_boundary(&m, "out", "level", -1);
    return m;
}

static void fill_before_road(void *level, swe_pixel_window *window) {
    double *x = make_array(window->count), *y = make_array(window->count);
    OK(swe_mesh_get(window->pixels, "x", x, window->count));
    OK(swe_mesh_get(window->pixels, "y", y, window->count));
    for (size_t k = 0; k < window->count; k++)
        if (s_of(x[k], y[k]) < 0) window->depth[k] = fmax(0, *(double *)level - window->bed[k]);
    window->status = SWE_OK;
}

/* The water is over the terrain's crest but under the levee's, or the other way about. */
START_TEST(nothing_passes_below_the_higher_of_a_levee_and_its_bank) {
    double level = _i < DITCH_LAYOUTS ? 2.4 : 1.8;
    const model m = make_dyke(_i % DITCH_LAYOUTS, level);
    build(&m, "levee", ACROSS(0), SETTINGS({"crest", _i < DITCH_LAYOUTS ? 2.7 : 1}));
    OK(swe_stepper_set_pixels(m.stepper, fill_before_road, &level));
    run_to(&m, 200);
    ck_assert(deepest_beyond(&m) == 0);
}
END_TEST

START_TEST(a_levee_on_the_terrain_spills_on_its_true_length) {
    double level = 2.3;
    const model m = make_dyke(_i, level);
    build(&m, "levee", ACROSS(0), SETTINGS({"on_terrain", 1}));
    OK(swe_stepper_set_pixels(m.stepper, fill_before_road, &level));
    run_to(&m, 600);
    const double flow = mean_outflow(&m, "boundary out", 300);
    EXPECT_SHARE(flow, BROAD_CREST * 2 * HALF_WIDTH * pow(0.3, 1.5), 0.15);
}
END_TEST

START_TEST(a_breach_cuts_through_the_terrain_too) {
    double level = 1.8;
    const model m = make_dyke(_i, level);
    build(&m, "levee", ACROSS(0),
          SETTINGS({"on_terrain", 1}, {"breach_x", 0}, {"breach_y", 0}, {"breach_width", 8},
                   {"breach_crest", 0.5}, {"breach_time", 50}, {"breach_duration", 100}));
    OK(swe_stepper_set_pixels(m.stepper, fill_before_road, &level));
    run_to(&m, 50);
    ck_assert(deepest_beyond(&m) == 0);
    run_to(&m, 700);
    EXPECT_SHARE(mean_outflow(&m, "boundary out", 300), BROAD_CREST * 8 * pow(1.3, 1.5), 0.15);
}
END_TEST

/* The embankment is 35 m wide, so the cells beside the levee lie on its sides. The breach is free,
 * or 80% drowned. */
START_TEST(a_breach_in_a_wide_embankment_passes_its_law) {
    double level = 1.8;
    const double tail = _i < DITCH_LAYOUTS ? -1 : 1.6;
    const model m = make_ditch((ditch){_i % DITCH_LAYOUTS, .road = 3, .side = 5, .own_bed = flat});
    set_boundary(&m, "in", "level", level);
    set_boundary(&m, "out", "level", tail);
    OK(swe_stepper_add_flow_line(m.stepper, "line", ACROSS(0.3)));
    build(&m, "levee", ACROSS(0),
          SETTINGS({"on_terrain", 1}, {"breach_x", 0}, {"breach_y", 0}, {"breach_width", 8},
                   {"breach_crest", 0.7}, {"breach_level", 1.5}, {"breach_duration", 100}));
    OK(swe_stepper_set_pixels(m.stepper, fill_before_road, &level));
    run_to(&m, 700);
    const double head = level_at(&m, "above") - 0.7,
                 drowned = fmax(0, level_at(&m, "below") - 0.7) / head,
                 law = BROAD_CREST * 8 * pow(head, 1.5) * pow(1 - pow(drowned, 1.5), 0.385);
    EXPECT_SHARE(mean_outflow(&m, "boundary out", 300), law, 0.1);
    EXPECT_SHARE(fabs(flow_of(&m, "levee")), law, 0.1);
    EXPECT_SHARE(last_record(&m, "line", "discharge", true), flow_of(&m, "levee"), 0.01);

    OK(swe_stepper_set_structure(m.stepper, "levee", "breach_crest", -2));
    REFUSED(swe_stepper_prepare(m.stepper), SWE_INVALID, "is below the ground there");
}
END_TEST

static double wide_road(double x, double y) {
    return fmax(0, fmin(2, 4 - 0.25 * fabs(x - 0.3 * y - 50)));
}

static double pool_before(double x, double y) {
    return x - 0.3 * y < 50 ? fmax(0, 1.8 - wide_road(x, y)) : 0;
}

START_TEST(on_plain_cells_a_breach_passes_an_uncut_embankment_too) {
    const model m =
        make_model((plan){32, 20, 4, .bed = wide_road, .depth = pool_before, .roughness = MANNING});
    set_boundary(&m, "west", "level", 1.8);
    set_boundary(&m, "east", "level", -1);
    build(&m, "levee", (double[]){47, -10, 77, 90}, 4,
          SETTINGS({"on_terrain", 1}, {"breach_x", 62}, {"breach_y", 40}, {"breach_width", 10},
                   {"breach_crest", 0.7}, {"breach_time", 0}));
    run_to(&m, 300);
    EXPECT_SHARE(mean_outflow(&m, "boundary east", 200), BROAD_CREST * 10 * pow(1.1, 1.5), 0.1);
}
END_TEST

static double oblique_road(double x, double y) {
    return 0.02 * hills(x, y) + fmax(0, fmin(2, 4 - 0.5 * fabs(x - 0.3 * y - 150)));
}

static double lake(double x, double y) {
    return x - 0.3 * y < 150 ? fmax(0, 1.8 - oblique_road(x, y)) : 0;
}

#define ON_ROAD(from, to) (double[]){150 + 0.3 * (from), from, 150 + 0.3 * (to), to}, 4
#define THROUGH_ROAD(y) (double[]){138 + 0.3 * (y), y, 162 + 0.3 * (y), y}, 4
#define IN_LAKE(from, to) (double[]){130 + 0.3 * (from), from, 130 + 0.3 * (to), to}, 4

/* It has enough cells for three threads. */
static model make_works(double threads) {
    const model m = make_model((plan){420, 360, 1, .bed = oblique_road, .depth = lake,
                                      .roughness = MANNING, .cell_size = 3});
    OK(swe_stepper_set_option(m.stepper, "threads", threads));
    build(&m, "levee", ON_ROAD(-5, 365),
          SETTINGS({"on_terrain", 1}, {"breach_x", 204}, {"breach_y", 180}, {"breach_width", 30},
                   {"breach_crest", 0.3}, {"breach_time", 0}, {"breach_duration", 2}));
    build(&m, "weir", IN_LAKE(160, 170), SETTINGS({"crest", 1}));
    build(&m, "gate", IN_LAKE(175, 185), SETTINGS({"sill", 0.1}, {"opening", 0.5}));
    build(&m, "bridge", IN_LAKE(190, 200), SETTINGS({"soffit", 1}, {"deck", 3}));
    build(&m, "pipe", THROUGH_ROAD(40), SETTINGS({"diameter", 1}, {"invert", 0.1}));
    build(&m, "culvert", THROUGH_ROAD(90), SETTINGS({"width", 2}, {"height", 1}, {"invert", 0.1}));
    build(&m, "pump", THROUGH_ROAD(300), SETTINGS({"discharge", 2}));
    return m;
}

START_TEST(threads_give_the_same_bits) {
    const model alone = make_works(1), shared = make_works(3);
    run_to(&alone, 12);
    run_to(&shared, 12);
    expect_same_bits(&alone, &shared);
    const char *names[] = {"levee", "weir", "gate", "bridge", "pipe", "culvert", "pump"};
    for (size_t k = 0; k < LENGTH(names); k++) {
        ck_assert_double_gt(fabs(flow_of(&alone, names[k])), 0.01);
        ck_assert_double_eq(flow_of(&alone, names[k]), flow_of(&shared, names[k]));
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_ditch_passes_under_a_road_by_a_pipe, 0, 2 * DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_pump_lifts_a_ditch_over_a_road, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_crest_in_a_ditch_has_its_own_length, 0, 2 * DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_bridge_has_the_opening_of_its_ditch, 0, 2 * DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_bridge_has_the_opening_of_a_gap_in_its_road, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_free_gate_has_the_head_of_its_jet, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_drowned_gate_has_the_width_of_its_ditch, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_drowned_weir_has_the_width_of_its_ditch, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, nothing_passes_below_the_higher_of_a_levee_and_its_bank, 0,
                        2 * DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_levee_on_the_terrain_spills_on_its_true_length, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_breach_cuts_through_the_terrain_too, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_breach_in_a_wide_embankment_passes_its_law, 0, 2 * DITCH_LAYOUTS);
    tcase_add_test(tests, on_plain_cells_a_breach_passes_an_uncut_embankment_too);
    tcase_add_test(tests, threads_give_the_same_bits);
}
