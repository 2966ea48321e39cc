/* Ground on which river models fail: steep, thin, abrupt, and far from the origin. */
#include "support/channels.h"

START_TEST(rain_runs_off_a_plane_whose_cells_drop_far_more_than_its_depth) {
    model m = make_river(make_canal((canal){100, 10, 0, .cells = 50}), 0.03, 0);
    OK(swe_stepper_set_field(m.stepper, "rain", &(double){0.05 / 3600}, 1));
    OK(swe_stepper_set_boundary(m.stepper, "downstream", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 1500));
    const double before = volume_out(&m, "boundary downstream");
    OK(swe_stepper_advance(m.stepper, 1600));
    ck_assert_double_eq_tol((volume_out(&m, "boundary downstream") - before) / 100, 1.389e-3, 1e-6);
    ck_assert_double_eq_tol(field(&m, "depth")[49], 4.7e-3, 4.7e-4);
    expect_sound(&m);
}
END_TEST

START_TEST(an_inlet_gives_normal_depth_from_the_first_cell_on) {
    model m = make_river(make_canal((canal){1000, 1, 0, .cells = 20}), 0.03, _i);
    set_boundary(&m, "upstream", "discharge", 2);
    set_boundary(&m, "downstream", "normal-depth", 0.001);
    OK(swe_stepper_advance(m.stepper, 20000));
    ck_assert_double_lt(departure(&m, "depth", pow(2 * 0.03 / sqrt(0.001), 0.6)), 1e-6);
    ck_assert_double_eq_tol(volume_in(&m, "boundary upstream"), 40000, 1e-7);
}
END_TEST

static model flow_through(double east, double up, double width_before, double width_after,
                          double at) {
    const double x[] = {east, east + at, east + at, east + 100}, bed[] = {up, up, up, up};
    const double width[] = {width_before, width_before, width_after, width_after};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, bed, width, NULL, 4, NULL, 20, &mesh));
    model m = make_river(mesh, 0, 0);
    set_boundary(&m, "upstream", "discharge", 10);
    set_boundary(&m, "downstream", "level", up + 1.5);
    OK(swe_stepper_make_steady(m.stepper));
    return m;
}

START_TEST(an_abrupt_change_of_width_makes_no_head_wherever_it_falls_in_a_cell) {
    for (int k = 0; k < 3; k++) {
        model m = flow_through(0, 0, _i ? 5 : 50, _i ? 50 : 5, 50 + 1.7 * k);
        const double *h = field(&m, "depth"), *u = field(&m, "velocity_x");
        const double loss = h[0] - h[19] + (u[0] * u[0] - u[19] * u[19]) / (2 * G);
        ck_assert_double_gt(loss, -1e-7); /* the steady search leaves 1e-8 of the depth */
        ck_assert_double_lt(loss, pow(u[0] - u[19], 2) / (2 * G));
    }
}
END_TEST

START_TEST(depths_do_not_depend_on_the_datum_or_the_chainage) {
    model near = flow_through(0, 0, 10, 5, 50), far = flow_through(6e6, 3000, 10, 5, 50);
    ck_assert_double_lt(largest_difference(field(&near, "depth"), field(&far, "depth"), 20), 1e-6);
}
END_TEST

START_TEST(a_steep_rough_river_dries_and_refills_without_runaway_speeds) {
    model m = make_river(make_wild_reach(60, 30, _i), 0.05, 0);
    const double times[] = {0, 30, 400, 410, 1500, 1500}, flows[] = {0, 20, 20, 0, 0, 8};
    OK(swe_stepper_set_boundary_series(m.stepper, "upstream", "discharge", times, flows, 6));
    OK(swe_stepper_set_boundary(m.stepper, "downstream", "open", NULL, 0));
    for (int time = 10; time <= 2200; time += 10) {
        OK(swe_stepper_advance(m.stepper, time));
        ck_assert_double_lt(departure(&m, "speed", 0), 12);
        if (time == 1500) ck_assert_double_lt(departure(&m, "discharge", 0), 0.05);
    }
    ck_assert_double_lt(departure(&m, "discharge", 8), 0.4);
    ck_assert_double_lt(total(&m, "retries"), 0.02 * total(&m, "steps"));
    expect_sound(&m);
}
END_TEST

START_TEST(uniform_flow_crosses_cells_a_hundred_times_longer_than_their_neighbours) {
    const double faces[] = {0, 100, 101, 200, 201, 202, 300, 400, 401, 500};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 500}, (double[]){0.5, 0}, NULL, NULL, 2, faces, 9,
                               &mesh));
    model m = make_river(mesh, 0.03, _i);
    set_boundary(&m, "upstream", "discharge", sqrt(0.001) / 0.03);
    set_boundary(&m, "downstream", "depth", 1);
    OK(swe_stepper_advance(m.stepper, 5000));
    ck_assert_double_lt(departure(&m, "depth", 1), 1e-4);
}
END_TEST

START_TEST(an_inflow_that_the_channel_can_carry_does_not_stay_over_the_banks) {
    const double across[] = {0, 200, 202, 218, 220, 420}, heights[] = {2.3, 2, 0, 0, 2, 2.3};
    double chainage[12], station[12], elevation[12];
    for (size_t k = 0; k < 12; k++) {
        chainage[k] = k < 6 ? 0 : 3000;
        station[k] = across[k % 6];
        elevation[k] = heights[k % 6] + (k < 6 ? 15 : 0);
    }
    swe_mesh *mesh = NULL;
    const uint8_t floodplain[] = {1, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1};
    OK(swe_mesh_create_sections(chainage, station, elevation, NULL, floodplain, 12, "divided", NULL,
                                30, &mesh));
    model m = make_river(mesh, 0.03, 0);
    const double area = 17.95 * 1.95, radius = area / (16 + 2 * sqrt(2) * 1.95);
    set_water(&m, "depth", 1.5);
    set_boundary(&m, "upstream", "discharge", area * pow(radius, 2.0 / 3) * sqrt(0.005) / 0.03);
    set_boundary(&m, "downstream", "normal-depth", 0.005);
    take_steps(&m, 2000);
    ck_assert_double_lt(departure(&m, "depth", 1.95), 1e-6);
}
END_TEST

static double dam(double x, double y) { return x < 50 ? 2 + y : 0; }
static double mirrored_dam(double x, double y) { return dam(100 - x, y); }

START_TEST(every_flux_wets_a_dry_trapezoid_alike_both_ways_and_leaks_through_no_wall) {
    for (size_t k = 0; swe_catalogue_name("flux", k); k++) {
        const char *flux = swe_catalogue_name("flux", k);
        if (_i && (swe_flux_find(flux)->traits & SWE_RECTANGULAR)) continue;
        const canal c = {100, 0, 0, 2, _i, 50};
        model m = make_model((plan){.mesh = make_canal(c), .depth = dam, .flux = flux});
        model mirror =
            make_model((plan){.mesh = make_canal(c), .depth = mirrored_dam, .flux = flux});
        OK(swe_stepper_advance(m.stepper, 20));
        OK(swe_stepper_advance(mirror.stepper, 20));
        const double *a = field(&m, "depth"), *b = field(&mirror, "depth");
        for (size_t n = 0; n < 50; n++) ck_assert_msg(fabs(a[n] - b[49 - n]) < 1e-9, "%s", flux);
        ck_assert_double_eq(total(&m, "volume_out"), 0);
        expect_sound(&m);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, rain_runs_off_a_plane_whose_cells_drop_far_more_than_its_depth);
    tcase_add_loop_test(tests, an_inlet_gives_normal_depth_from_the_first_cell_on, 0,
                        CHANNEL_PRESETS);
    tcase_add_loop_test(tests, an_abrupt_change_of_width_makes_no_head_wherever_it_falls_in_a_cell,
                        0, 2);
    tcase_add_test(tests, depths_do_not_depend_on_the_datum_or_the_chainage);
    tcase_add_loop_test(tests, a_steep_rough_river_dries_and_refills_without_runaway_speeds, 0, 5);
    tcase_add_loop_test(tests,
                        uniform_flow_crosses_cells_a_hundred_times_longer_than_their_neighbours, 0,
                        CHANNEL_PRESETS);
    tcase_add_test(tests, an_inflow_that_the_channel_can_carry_does_not_stay_over_the_banks);
    tcase_add_loop_test(
        tests, every_flux_wets_a_dry_trapezoid_alike_both_ways_and_leaks_through_no_wall, 0, 2);
}
