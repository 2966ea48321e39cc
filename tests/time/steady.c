/* The steady start. */
#include "support/channels.h"

static void expect_no_drift(const model *m, double tolerance) {
    ck_assert_double_eq(swe_state_time(m->state), 0);
    ck_assert_double_eq(total(m, "steps"), 0);
    const double *depth = field(m, "depth");
    take_steps(m, 2000);
    ck_assert_double_lt(largest_difference(depth, field(m, "depth"), m->cells), tolerance);
    expect_sound(m);
}

START_TEST(a_chute_with_a_jump_starts_steady_from_dry) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 200, 260, 500}, (double[]){3.4, 3.2, 0.2, 0}, NULL,
                               NULL, 4, NULL, 100, &mesh));
    model m = make_river(mesh, 0.02, _i);
    set_boundary(&m, "upstream", "discharge", 2);
    set_boundary(&m, "downstream", "level", 2);
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_lt(value_at(&m, "depth", 225, 0), 0.6 * cbrt(4 / G));
    ck_assert_double_gt(value_at(&m, "depth", 270, 0), 1.8);
    ck_assert_double_lt(departure(&m, "discharge", 2), 1e-5);
    expect_no_drift(&m, 1e-6);
}
END_TEST

START_TEST(a_looped_network_with_structures_starts_steady_for_its_first_values) {
    const canal arm = {300, 0.6, 0.3, 4, 1, 8};
    model m =
        make_river(NETWORK({make_canal((canal){300, 0.9, 0.6, 8, 1, 8}), "in", "fork"},
                           {make_canal(arm), "fork", "join"}, {make_canal(arm), "fork", "join"},
                           {make_canal((canal){300, 0.3, 0, 8, 1, 8}), "join", "out"}),
                   0.03, _i);
    add_structure(&m, "weir", 150, 1, SETTINGS({"crest", 1.8}, {"width", 5}));
    add_structure(&m, "gate", 150, 2, SETTINGS({"sill", 0.5}, {"width", 2}, {"opening", 0.5}));
    OK(swe_stepper_set_boundary_series(m.stepper, "in", "discharge", (double[]){1e6, 2e6},
                                       (double[]){6, 60}, 2));
    set_boundary(&m, "out", "normal-depth", 0.001);
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_gt(flow_of(&m, "weir"), 1);
    ck_assert_double_eq_tol(flow_of(&m, "weir") + flow_of(&m, "gate"), 6, 1e-5);
    expect_no_drift(&m, 1e-6);
}
END_TEST

/* The inflow would need two months to fill it. */
START_TEST(a_large_reservoir_starts_full_to_the_head_of_its_weir) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 2000, 2000, 2400}, (double[]){2, 0, 0, -0.4},
                               (double[]){500, 500, 20, 20}, NULL, 4, NULL, 48, &mesh));
    model m = make_river(mesh, 0.03, 0);
    add_structure(&m, "weir", 2200, 0, SETTINGS({"crest", 6}, {"width", 3}));
    set_boundary(&m, "upstream", "discharge", 1);
    set_boundary(&m, "downstream", "normal-depth", 0.001);
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_eq_tol(value_at(&m, "level", 1000, 0), 6 + pow(1.2 * sqrt(2 * G), -2.0 / 3),
                            1e-4);
    expect_no_drift(&m, 1e-5);
}
END_TEST

START_TEST(a_hollow_that_no_water_reaches_stays_dry) {
    swe_mesh *gully = NULL;
    OK(swe_mesh_create_channel((double[]){0, 50, 100}, (double[]){5, 2, 4}, NULL, NULL, 3, NULL, 10,
                               &gully));
    model m = make_river(NETWORK({gully, "top", "meet"}, {make_wild_reach(20, 1, 1), "in", "meet"},
                                 {make_canal((canal){100, 0, -1, 10, 0, 5}), "meet", "out"}),
                         0.03, 0);
    set_boundary(&m, "in", "discharge", 3);
    set_boundary(&m, "out", "level", 0);
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_eq(largest(field(&m, "depth"), 10), 0);
    /* The mean, since a limiter flutters at the jump below the junction. */
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary out", 600), 3, 1e-4);
}
END_TEST

START_TEST(a_raster_starts_steady_too) {
    model m = make_model((plan){.columns = 20, .rows = 3, .dx = 5, .roughness = 0.03});
    set_boundary(&m, "west", "discharge", 15);
    set_boundary(&m, "east", "level", 1);
    OK(swe_stepper_make_steady(m.stepper));
    ck_assert_double_lt(departure(&m, "discharge_x", 1), 1e-3);
    expect_no_drift(&m, 1e-6);
}
END_TEST

START_TEST(without_a_steady_flow_the_call_fails_and_changes_nothing) {
    model m = make_river(make_canal((canal){100, .width = 5, .cells = 6}), 0.03, 0);
    set_water(&m, "depth", 1);
    set_boundary(&m, "upstream", "discharge", 1);
    if (_i) set_boundary(&m, "downstream", "level", 1);
    if (_i) add_structure(&m, "gate", 50, 0, SETTINGS({"sill", 0}, {"width", 2}, {"opening", 0}));
    REFUSED(swe_stepper_make_steady(m.stepper), SWE_UNSTABLE, "no steady flow");
    ck_assert_double_eq(departure(&m, "depth", 1), 0);
    OK(swe_stepper_advance(m.stepper, 50));
    ck_assert_double_eq_tol(total(&m, "volume_end"), 550, 1e-9);
}
END_TEST

static void give_fickle_level(void *calls, swe_boundary_query *query) {
    query->value = 2 + sin(1e-3 * (double)++*(long *)calls);
    query->status = SWE_OK;
}

START_TEST(a_flow_that_never_settles_is_refused_and_leaves_the_water) {
    const model m = make_model((plan){.mesh = make_canal((canal){100, .cells = 4}), .depth = one});
    long calls = 0;
    OK(swe_stepper_set_boundary_callback(m.stepper, "upstream", "level", give_fickle_level,
                                         &calls));
    REFUSED(swe_stepper_make_steady(m.stepper), SWE_UNSTABLE, "no steady flow was found");
    ck_assert_double_eq(departure(&m, "depth", 1), 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_chute_with_a_jump_starts_steady_from_dry, 0, CHANNEL_PRESETS);
    tcase_add_loop_test(tests, a_looped_network_with_structures_starts_steady_for_its_first_values,
                        0, CHANNEL_PRESETS);
    tcase_add_test(tests, a_large_reservoir_starts_full_to_the_head_of_its_weir);
    tcase_add_test(tests, a_hollow_that_no_water_reaches_stays_dry);
    tcase_add_test(tests, a_raster_starts_steady_too);
    tcase_add_loop_test(tests, without_a_steady_flow_the_call_fails_and_changes_nothing, 0, 2);
    tcase_add_test(tests, a_flow_that_never_settles_is_refused_and_leaves_the_water);
}
