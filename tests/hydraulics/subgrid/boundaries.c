/* Boundaries, forcing and records on sub-grid cells, against hand formulas. */
#include "ditch.h"

START_TEST(a_ditch_between_oblique_edges_has_its_normal_depth) {
    const double depth = _i < DITCH_LAYOUTS ? 1 : 1.9;
    const model m = make_ditch((ditch){_i % DITCH_LAYOUTS, .slope = 0.002});
    set_boundary(&m, "in", "discharge", normal_flow(depth));
    set_boundary(&m, "out", "normal-depth", site.slope);
    OK(swe_stepper_add_flow_line(m.stepper, "line", ACROSS(3)));
    run_to(&m, 1500);
    EXPECT_SHARE(level_at(&m, "above") - 25 * site.slope, depth, 0.1);
    EXPECT_SHARE(last_record(&m, "line", "discharge", true), normal_flow(depth), 0.01);
}
END_TEST

START_TEST(a_ditch_has_its_normal_depth_right_up_to_an_oblique_outlet) {
    const int place = _i / DITCH_LAYOUTS;
    const model m = make_ditch((ditch){_i % DITCH_LAYOUTS, .slope = 0.002, .shift = 2.1 * place});
    set_boundary(&m, "in", "discharge", normal_flow(1));
    set_boundary(&m, "out", "normal-depth", site.slope);
    OK(swe_stepper_add_gauge(m.stepper, "end", x_of(50, 0), y_of(50, 0)));
    run_to(&m, 1000);
    EXPECT_SHARE(level_at(&m, "end") + 50 * site.slope, 1, 0.1);
}
END_TEST

/* At some of these places the ditch cuts the corner of a cell. */
START_TEST(a_flow_line_need_only_span_the_ditch) {
    const model m = make_ditch((ditch){_i, .slope = 0.002});
    set_boundary(&m, "in", "discharge", normal_flow(1));
    set_boundary(&m, "out", "normal-depth", site.slope);
    char name[] = "a";
    for (int s = -20; s <= 20; s += 2, name[0]++)
        OK(swe_stepper_add_flow_line(m.stepper, name, LINE(s, -2.5, s, 2.5)));
    run_to(&m, 1500);
    while (name[0]-- > 'a')
        EXPECT_SHARE(last_record(&m, name, "discharge", true), normal_flow(1), 0.02);
}
END_TEST

/* Each of these outlets is set to hold uniform flow. */
START_TEST(every_type_of_outlet_holds_its_level) {
    const model m = make_ditch((ditch){2 * (_i % 2), .slope = 0.002});
    const double flow = normal_flow(1), level = 1 - HALF_LENGTH * site.slope,
                 speed = flow / across_ditch(1, 1), width = 2 + 2 * 0.8 / 1.5;
    const double weir_head = pow(flow / (0.4 * width * sqrt(2 * G)), 2.0 / 3);
    const struct {
        const char *type;
        size_t count;
        double values[4];
    } outlets[] = {{"level", 1, {level}},
                   {"absorbing", 1, {level}},
                   {"depth", 1, {1}},
                   {"head", 1, {level + speed * speed / (2 * G)}},
                   {"rating", 4, {level - 0.5, 0, level + 0.5, 2 * flow}},
                   {"weir", 1, {level - weir_head}},
                   {"open", 0, {0}}};
    OK(swe_stepper_set_boundary(m.stepper, "out", outlets[_i / 2].type, outlets[_i / 2].values,
                                outlets[_i / 2].count));
    set_boundary(&m, "in", "discharge", flow);
    run_to(&m, 6000);
    EXPECT_SHARE(level_at(&m, "below") + 25 * site.slope, 1, 0.1);
    EXPECT_SHARE(mean_outflow(&m, "boundary out", 50), flow, 0.01);
}
END_TEST

START_TEST(a_lake_rests_against_its_own_level) {
    const model m = make_ditch((ditch){_i, .slope = 0.002});
    set_level(&m, 1.52);
    set_boundary(&m, "in", "level", 1.52);
    set_boundary(&m, "out", "absorbing", 1.52);
    run_to(&m, 100);
    ck_assert_double_lt(largest(field(&m, "speed"), m.cells), 1e-10);
}
END_TEST

START_TEST(a_flow_line_agrees_with_the_water_beyond_it) {
    const model m = make_ditch((ditch){_i, 0.002, .road = 1.8});
    set_boundary(&m, "in", "discharge", 8);
    OK(swe_stepper_add_flow_line(m.stepper, "line", ACROSS(0)));
    run_to(&m, 200);
    OK(swe_stepper_set_boundary(m.stepper, "in", "wall", NULL, 0));
    run_to(&m, 6000);
    const double held = (HALF_LENGTH - 2.5) * across_ditch(1.8 - 31.25 * site.slope, 1);
    EXPECT_SHARE(1600 - last_record(&m, "line", "volume", true), held, 0.03);
}
END_TEST

START_TEST(a_gauge_has_its_own_pixel_and_stays_dry_behind_a_bank) {
    const model m = make_ditch((ditch){_i, .road = 3});
    const double places[][2] = {{-4, 0}, {-4, 6}, {4, 0}}, depths[] = {2, 0.5, 0};
    const char *names[] = {"ditch", "plain", "behind"};
    for (size_t k = 0; k < LENGTH(names); k++)
        OK(swe_stepper_add_gauge(m.stepper, names[k], x_of(places[k][0], places[k][1]),
                                 y_of(places[k][0], places[k][1])));
    set_boundary(&m, "in", "level", 2);
    OK(swe_stepper_make_steady(m.stepper));
    run_to(&m, 10);
    for (size_t k = 0; k < LENGTH(names); k++)
        ck_assert_double_eq_tol(last_record(&m, names[k], "depth", false), depths[k], 0.02);
    ck_assert_double_eq_tol(level_at(&m, "plain"), 2, 0.02);
    ck_assert(deepest_beyond(&m) == 0);
}
END_TEST

START_TEST(the_steady_start_finds_uniform_flow) {
    const model m = make_ditch((ditch){_i, .slope = 0.002});
    set_boundary(&m, "in", "discharge", normal_flow(1));
    set_boundary(&m, "out", "level", 1 - HALF_LENGTH * site.slope);
    OK(swe_stepper_make_steady(m.stepper));
    EXPECT_SHARE(level_at(&m, "above") - 25 * site.slope, 1, 0.06);
    EXPECT_SHARE(mean_outflow(&m, "boundary out", 20), normal_flow(1), 0.01);
}
END_TEST

START_TEST(only_wet_ground_soaks_but_all_of_it_takes_rain) {
    const double capacity = 1e-5, rain = _i % 2 * 0.4 * capacity, wet = 2 + 2 / 1.5;
    const model m = make_ditch((ditch){.layout = _i / 2});
    set_level(&m, 1);
    OK(swe_stepper_set_field(m.stepper, "infiltration", &capacity, 1));
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    run_to(&m, 100);
    const double exposure = 100 * 2 * HALF_LENGTH;
    EXPECT_SHARE(volume_out(&m, "infiltration"),
                 exposure * (capacity * wet + rain * (2 * HALF_WIDTH - wet)), 0.1);
    if (rain > 0) EXPECT_SHARE(volume_in(&m, "rain"), exposure * rain * 2 * HALF_WIDTH, 0.01);
}
END_TEST

START_TEST(a_sink_takes_what_an_inflow_brings) {
    const model m = make_ditch((ditch){_i, .slope = 0.002});
    for (int k = 0; k < 2; k++) {
        size_t cell = 0;
        OK(swe_mesh_locate(swe_state_mesh(m.state), x_of(80 * k - 40, 0), y_of(80 * k - 40, 0),
                           &cell));
        OK(swe_stepper_add_inflow(m.stepper, k ? "sink" : "spring", &cell, 1));
        OK(swe_stepper_set_inflow(m.stepper, k ? "sink" : "spring", k ? -0.6 : 0.5));
    }
    run_to(&m, 1500);
    EXPECT_SHARE(mean_outflow(&m, "inflow sink", 300), 0.5, 0.02);
}
END_TEST

/* With no net flow, the surface slopes by τ B / (ρ g A). */
START_TEST(wind_sets_up_the_water_by_its_mean_depth) {
    const double speed = 30, drag = 2e-3, stress = 1.225e-3 * drag * speed * speed;
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "source", "wind"));
    OK(swe_scheme_set_parameter(scheme, "wind_drag", drag));
    const model m = make_ditch((ditch){.scheme = scheme});
    set_level(&m, 1);
    OK(swe_stepper_set_parameter_series(m.stepper, "wind_x", (double[]){0, 2000},
                                        (double[]){0, speed}, 2));
    run_to(&m, 3000);
    EXPECT_SHARE(level_at(&m, "below") - level_at(&m, "above"),
                 50 * stress * (2 + 2 / 1.5) / (G * across_ditch(1, 1)), 0.15);
}
END_TEST

#define GENTLE_SLOPE 1e-4

static double tilt_of_stream(double latitude, double speed) {
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "source", "coriolis"));
    OK(swe_scheme_set_parameter(scheme, "latitude", latitude));
    const model m = make_ditch((ditch){.slope = GENTLE_SLOPE, .own_bed = zero, .scheme = scheme});
    OK(swe_stepper_add_gauge(m.stepper, "left", 0, 10));
    OK(swe_stepper_add_gauge(m.stepper, "right", 0, -10));
    set_level(&m, 1);
    set_boundary(&m, "in", "discharge", 2 * HALF_WIDTH * speed);
    set_boundary(&m, "out", "normal-depth", site.slope);
    run_to(&m, 3000);
    return level_at(&m, "right") - level_at(&m, "left");
}

/* Across a steady stream the surface slopes by f u / g. That is 0.1 mm here, so the two poles are
 * compared. The four cells across it give 0.9 of that, and the bound is a regression baseline. */
START_TEST(coriolis_tilts_a_stream) {
    const double speed = sqrt(GENTLE_SLOPE) / MANNING;
    EXPECT_SHARE(0.5 * (tilt_of_stream(90, speed) - tilt_of_stream(-90, speed)),
                 20 * 1.4584e-4 * speed / G, 0.15);
}
END_TEST

START_TEST(what_cannot_work_is_refused_with_the_reason) {
    const model m = make_model((plan){12, 12, 1, .bed = hills, .level = one, .cell_size = 3});
    const char *choices[][2] = {{"flux", "roe"},           {"reconstruction", "constant"},
                                {"limiter", "minmod"},     {"bed", "hydrostatic"},
                                {"friction", "chezy"},     {"friction_step", "split"},
                                {"integrator", "ssp-rk2"}, {"local_stepping", "levels"}};
    swe_stepper *other = NULL;
    for (size_t k = 0; k < LENGTH(choices); k++) {
        swe_scheme *scheme = make_scheme("default");
        OK(swe_scheme_choose(scheme, choices[k][0], choices[k][1]));
        REFUSED(swe_stepper_create(scheme, m.state, &other), SWE_UNSUPPORTED,
                k + 1 < LENGTH(choices) ? "sub-grid cells" : "raster");
    }
    swe_scheme *scheme = make_scheme("default");
    swe_flux own = *swe_flux_find("hllc");
    own.name = "own";
    OK(swe_scheme_set_flux(scheme, &own, NULL));
    REFUSED(swe_stepper_create(scheme, m.state, &other), SWE_UNSUPPORTED, "the flux 'own'");
    double *values = make_array(3 * m.cells);
    REFUSED(swe_stepper_rate(m.stepper, 0, values, make_array(3 * m.cells), 3 * m.cells),
            SWE_UNSUPPORTED, "no rate of change");
    REFUSED(swe_stepper_set_option(m.stepper, "refinement_levels", 2), SWE_UNSUPPORTED, "channel");
    set_sides(&m, "periodic");
    REFUSED(swe_stepper_prepare(m.stepper), SWE_UNSUPPORTED, "cannot be periodic");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_ditch_between_oblique_edges_has_its_normal_depth, 0,
                        2 * DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_ditch_has_its_normal_depth_right_up_to_an_oblique_outlet, 0,
                        4 * DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_flow_line_need_only_span_the_ditch, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, every_type_of_outlet_holds_its_level, 0, 14);
    tcase_add_loop_test(tests, a_lake_rests_against_its_own_level, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_flow_line_agrees_with_the_water_beyond_it, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, a_gauge_has_its_own_pixel_and_stays_dry_behind_a_bank, 0,
                        DITCH_LAYOUTS);
    tcase_add_loop_test(tests, the_steady_start_finds_uniform_flow, 0, DITCH_LAYOUTS);
    tcase_add_loop_test(tests, only_wet_ground_soaks_but_all_of_it_takes_rain, 0, 6);
    tcase_add_loop_test(tests, a_sink_takes_what_an_inflow_brings, 0, 4);
    tcase_add_test(tests, wind_sets_up_the_water_by_its_mean_depth);
    tcase_add_test(tests, coriolis_tilts_a_stream);
    tcase_add_test(tests, what_cannot_work_is_refused_with_the_reason);
}
