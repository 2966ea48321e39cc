/* Still water stays still in any channel, and small waves do not grow. */
#include "support/channels.h"

static void expect_rest(const model *m, double level, int steps) {
    set_water(m, "level", level);
    const double *depth = field(m, "depth");
    take_steps(m, steps);
    ck_assert_double_lt(largest_difference(depth, field(m, "depth"), m->cells), 1e-12);
    ck_assert_double_lt(departure(m, "discharge_x", 0), 1e-10);
}

START_TEST(a_lake_rests_in_surveyed_sections_wet_or_partly_dry) {
    for (int seed = 0; seed < 6; seed++) {
        model m = make_river(make_wild_reach(40, 2, seed), seed % 2 ? 0.03 : 0, _i);
        expect_rest(&m, 0.9 + 0.7 * seed, seed == 2 ? 10000 : 1500);
    }
}
END_TEST

START_TEST(a_lake_rests_over_steps_in_bed_width_and_side_slope) {
    const double x[] = {0, 30, 30, 52, 52, 70, 100}, bed[] = {0, 0.5, -2, 1.5, 0.9, 0, 2},
                 width[] = {5, 1, 40, 3, 0, 0, 8}, side_slope[] = {0, 2, 0, 0, 3, 1, 0};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, bed, width, side_slope, LENGTH(x), NULL, 50, &mesh));
    model m = make_river(mesh, 0, _i);
    set_boundary(&m, "upstream", "level", 1.2);
    expect_rest(&m, 1.2, 2000);
}
END_TEST

START_TEST(a_lake_rests_in_a_looped_network_with_structures) {
    model m = make_river(NETWORK({make_wild_reach(15, 1, 1), "in", "fork"},
                                 {make_wild_reach(12, 0, 2), "fork", "join"},
                                 {make_wild_reach(2, 0, 3), "join", "fork"},
                                 {make_wild_reach(15, 0, 4), "join", "out"}),
                         0, _i / 2);
    add_structure(&m, "gate", 200, 1, SETTINGS({"sill", 0}, {"width", 5}, {"opening", 1}));
    add_structure(&m, "culvert", 100, 3,
                  SETTINGS({"invert", 0}, {"width", 5}, {"height", 1}, {"length", 10}));
    expect_rest(&m, _i % 2 ? 0.9 : 3, 1000);
    ck_assert_double_lt(fabs(flow_of(&m, "gate")) + fabs(flow_of(&m, "culvert")), 1e-10);
}
END_TEST

START_TEST(pointwise_sources_stir_a_lake) {
    model m = make_model((plan){.mesh = make_wild_reach(40, 2, 1),
                                .scheme = make_scheme("roe-upwind"),
                                .bed_treatment = "pointwise"});
    set_water(&m, "level", 5);
    take_steps(&m, 100);
    ck_assert_double_gt(departure(&m, "discharge_x", 0), 1e-3);
}
END_TEST

static void expect_ripples_to_stay_small(const model *m, double level) {
    double *levels = make_array(m->cells);
    for (size_t k = 0; k < m->cells; k++) levels[k] = level + 1e-7 * noise(m->x[k], 0);
    OK(swe_state_set(m->state, "level", levels, m->cells));
    const double *depth = field(m, "depth");
    take_steps(m, 4000);
    ck_assert_double_lt(largest_difference(depth, field(m, "depth"), m->cells), 1e-6);
}

START_TEST(ripples_do_not_grow_where_a_lake_narrows_to_a_canal) {
    const double x[] = {0, 400, 401, 600}, bed[4] = {0}, width[] = {500, 500, 20, 20};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, bed, width, NULL, 4, NULL, 60, &mesh));
    model m = make_river(mesh, 0, _i);
    expect_ripples_to_stay_small(&m, 5);
    ck_assert_double_gt(total(&m, "time") / total(&m, "steps"), 0.8 * 10 / sqrt(G * 5));
}
END_TEST

START_TEST(the_default_lets_no_ripple_grow_at_shores_on_uneven_cells) {
    for (int seed = 0; seed < 6; seed++) {
        model m = make_river(make_wild_reach(30, 3, seed), 0, 0);
        expect_ripples_to_stay_small(&m, 2.2);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lake_rests_in_surveyed_sections_wet_or_partly_dry, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_lake_rests_over_steps_in_bed_width_and_side_slope, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_lake_rests_in_a_looped_network_with_structures, 0,
                        2 * CHANNEL_PRESETS);
    tcase_add_test(tests, pointwise_sources_stir_a_lake);
    tcase_add_loop_test(tests, ripples_do_not_grow_where_a_lake_narrows_to_a_canal, 0,
                        CHANNEL_PRESETS);
    tcase_add_test(tests, the_default_lets_no_ripple_grow_at_shores_on_uneven_cells);
}
