/* Lakes, thin sheets and rough ground. */
#include "support/model.h"

static double islands(double x, double y) {
    if (noise(x, y) < 0.02) return NAN;
    return 3 * hills(x, y) + (noise(y, x) < 0.1 ? 8 : 0.5 * noise(x + 1, y));
}
static double lake_level(double x, double y) { return 0.7 * one(x, y); }

static const plan lakes[] = {
    {.flux = "hllc"},
    {.flux = "rusanov", .limiter = "minmod"},
    {.bed_treatment = "hydrostatic", .roughness = 0.03},
    {.integrator = "ssp-rk2"},
    {.reconstruction = "constant", .integrator = "euler"},
};

static model make_lake(plan p) {
    p.columns = 37;
    p.rows = 29;
    p.dx = 1;
    p.dy = 1.5;
    p.bed = islands;
    p.level = lake_level;
    const model m = make_model(p);
    OK(swe_stepper_set_option(m.stepper, "skip_still_water", 0)); /* or it would prove nothing */
    return m;
}

static void expect_rest(const model *m) {
    const double *before = field(m, "depth");
    take_steps(m, 10000);
    ck_assert_double_le(largest(field(m, "discharge"), m->cells), 1e-11);
    ck_assert_double_le(largest_difference(field(m, "depth"), before, m->cells), 1e-11);
}

START_TEST(a_lake_with_islands_and_cliffs_stays_at_rest) {
    model m = make_lake(lakes[_i]);
    expect_rest(&m);
}
END_TEST

START_TEST(a_lake_stays_at_rest_against_every_boundary_that_allows_it) {
    model m = make_lake((plan){.roughness = 0.03 * _i});
    set_boundary(&m, "west", "level", 0.7);
    set_boundary(&m, "east", "head", 0.7);
    set_boundary(&m, "south", "discharge", 0);
    set_boundary(&m, "north", "weir", 0.7);
    expect_rest(&m);
}
END_TEST

START_TEST(a_lake_stays_at_rest_between_open_sides) {
    model m = make_lake((plan){.roughness = 0.03 * _i});
    set_sides(&m, "open");
    const double *before = field(&m, "depth");
    take_steps(&m, 10000);
    ck_assert_double_le(largest_difference(field(&m, "depth"), before, m.cells), 1e-9);
}
END_TEST

static double rough_floor(double x, double y) { return 2 - 5 * noise(x, y); }
static double reefs(double x, double y) { return noise(x, y) < 0.3 ? 0.6 : -3; }
static double rippled_level(double x, double y) { return 0.7 + 1e-6 * noise(x + 3, y); }

START_TEST(ripples_on_a_rough_lake_die_away) {
    const surface beds[] = {islands, rough_floor, reefs};
    model m = make_model(
        (plan){.columns = 37, .rows = 29, .dx = 1, .bed = beds[_i], .level = rippled_level});
    take_steps(&m, 5000);
    ck_assert_double_le(largest(field(&m, "discharge"), m.cells), 1e-6);
}
END_TEST

static double plane(double x, double y) { return 0.1 * (100 - x) * one(x, y); }

/* The kinematic wave: q = r L, and h = (n q / √S)^(3/5) = 4.7 mm. */
START_TEST(rain_on_a_steep_plane_runs_off_at_its_normal_depth) {
    const size_t columns[] = {100, 20, 10, 100};
    model m = make_model((plan){.columns = columns[_i],
                                .rows = 3,
                                .dx = 100.0 / (double)columns[_i],
                                .bed = plane,
                                .roughness = 0.03,
                                .integrator = _i == 3 ? "ssp-rk2" : NULL});
    const double rain = 0.05 / 3600, width = 300.0 / (double)columns[_i];
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 1500));
    double before = volume_out(&m, "boundary east");
    OK(swe_stepper_advance(m.stepper, 2500));
    ck_assert_double_eq_tol((volume_out(&m, "boundary east") - before) / 1000 / width, 1.389e-3,
                            2e-6);
    ck_assert_double_eq_tol(field(&m, "depth")[m.cells - 1], 4.7e-3, 4.7e-4);
    ck_assert_double_eq_tol(field(&m, "discharge_x")[m.cells - 1], 1.389e-3, 1.389e-4);
    expect_sound(&m);
}
END_TEST

static double film(double x, double y) { return 1e-3 * one(x, y); }

START_TEST(a_film_without_friction_falls_freely_with_no_cap_on_its_speed) {
    model m = make_model((plan){.columns = 4000, .dx = 1, .bed = plane, .depth = film});
    OK(swe_stepper_set_boundary(m.stepper, "east", "open", NULL, 0));
    OK(swe_stepper_advance(m.stepper, 50));
    ck_assert_double_eq_tol(field(&m, "velocity_x")[3700], G * 0.1 * 50, 1e-6);
    expect_sound(&m);
}
END_TEST

static double scree(double x, double y) { return -0.2 * x + hills(x, y) + 0.5 * noise(x, y); }
static double patchy_water(double x, double y) {
    return noise(y, x) < 0.5 ? 0 : pow(noise(x, y + 1), 6);
}

START_TEST(water_on_rough_ground_never_outruns_its_fall) {
    plan p = lakes[_i];
    p.columns = p.rows = 60;
    p.dx = 1;
    p.bed = scree;
    p.depth = patchy_water;
    model m = make_model(p);
    for (int second = 1; second <= 60; second++) {
        OK(swe_stepper_advance(m.stepper, second));
        /* The whole fall is 15 m. A vanishing film lingers in each cell, and may gain more. */
        const double *speed = field(&m, "speed"), *depth = field(&m, "depth");
        for (size_t k = 0; k < m.cells; k++)
            if (speed[k] > (depth[k] > 1e-4 ? 1 : 1.5) * sqrt(2 * G * 15))
                ck_abort_msg("%g m of water runs at %g m/s", depth[k], speed[k]);
    }
    expect_sound(&m);
}
END_TEST

enum { FAR = 6000000, HIGH = 3000 };
static double hump(double x, double y) {
    return 2 + 0.2 * exp(-(pow(x - 20, 2) + pow(y - 15, 2)) / 20);
}
static double far_hills(double x, double y) { return HIGH + hills(x - FAR, y - FAR); }
static double far_hump(double x, double y) { return HIGH + hump(x - FAR, y - FAR); }

START_TEST(a_high_datum_and_map_coordinates_change_nothing) {
    model near = make_model(
        (plan){.columns = 50, .rows = 40, .dx = 1, .bed = hills, .level = hump, .roughness = 0.03});
    model far = make_model((plan){.columns = 50,
                                  .rows = 40,
                                  .dx = 1,
                                  .west = FAR,
                                  .south = FAR,
                                  .bed = far_hills,
                                  .level = far_hump,
                                  .roughness = 0.03});
    set_boundary(&near, "west", "level", 2);
    set_boundary(&far, "west", "level", HIGH + 2);
    OK(swe_stepper_advance(near.stepper, 20));
    OK(swe_stepper_advance(far.stepper, 20));
    ck_assert_double_le(largest_difference(field(&near, "depth"), field(&far, "depth"), near.cells),
                        1e-8);
}
END_TEST

static double framed_hills(double x, double y) {
    return x < 0 || x > 50 || y < 0 || y > 40 ? NAN : hills(x, y);
}

START_TEST(no_data_cells_are_walls) {
    model bare =
        make_model((plan){.columns = 50, .rows = 40, .dx = 1, .bed = hills, .level = hump});
    model framed = make_model((plan){.columns = 60,
                                     .rows = 45,
                                     .dx = 1,
                                     .west = -7,
                                     .south = -2,
                                     .bed = framed_hills,
                                     .level = hump});
    /* The frame shifts the blocks in which still water is skipped, and with them its roundings. */
    OK(swe_stepper_set_option(bare.stepper, "skip_still_water", 0));
    OK(swe_stepper_set_option(framed.stepper, "skip_still_water", 0));
    OK(swe_stepper_advance(bare.stepper, 20));
    OK(swe_stepper_advance(framed.stepper, 20));
    const double *inner = field(&bare, "depth"), *outer = field(&framed, "depth");
    for (size_t row = 0; row < 40; row++)
        ck_assert_double_eq(largest_difference(inner + 50 * row, outer + 60 * (row + 2) + 7, 50),
                            0);
    ck_assert_double_eq(total(&framed, "cells"), 2000);
    ck_assert_double_eq(outer[0], 0);
    expect_sound(&framed);
}
END_TEST

static double even_hills(double x, double y) {
    return hills(fabs(x), fabs(y)) + hills(fabs(y), fabs(x));
}
static double column(double x, double y) { return hypot(x, y) < 6 ? 5 : 0; }

/* To the bit; but links along banks are added in the order of their vertices. */
START_TEST(every_flux_keeps_a_flood_against_walls_symmetric) {
    enum { N = 40 };
    const bool links_banks = _i == 1;
    for (size_t k = 0; swe_catalogue_name("flux", k); k++) {
        model m = make_model((plan){.columns = N,
                                    .rows = N,
                                    .dx = 1,
                                    .west = -N / 2.0,
                                    .south = -N / 2.0,
                                    .bed = even_hills,
                                    .depth = column,
                                    .flux = swe_catalogue_name("flux", k)});
        OK(swe_stepper_set_parameter(m.stepper, "bank_links", links_banks));
        OK(swe_stepper_advance(m.stepper, 8));
        const double *h = field(&m, "depth");
        double asymmetry = 0;
        for (size_t j = 0; j < N; j++)
            for (size_t i = 0; i < N; i++)
                asymmetry +=
                    fabs(h[j * N + i] - h[j * N + N - 1 - i]) + fabs(h[j * N + i] - h[i * N + j]);
        ck_assert_double_le(asymmetry, links_banks ? 1e-12 : 0);
        ck_assert_double_gt(largest(field(&m, "peak_depth"), N), 0.1);
        ck_assert_double_eq(total(&m, "volume_out"), 0);
        expect_sound(&m);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, ripples_on_a_rough_lake_die_away, 0, 3);
    tcase_add_loop_test(tests, a_lake_with_islands_and_cliffs_stays_at_rest, 0, LENGTH(lakes));
    tcase_add_loop_test(tests, a_lake_stays_at_rest_against_every_boundary_that_allows_it, 0, 2);
    tcase_add_loop_test(tests, a_lake_stays_at_rest_between_open_sides, 0, 2);
    tcase_add_loop_test(tests, rain_on_a_steep_plane_runs_off_at_its_normal_depth, 0, 4);
    tcase_add_test(tests, a_film_without_friction_falls_freely_with_no_cap_on_its_speed);
    tcase_add_loop_test(tests, water_on_rough_ground_never_outruns_its_fall, 0, LENGTH(lakes));
    tcase_add_test(tests, a_high_datum_and_map_coordinates_change_nothing);
    tcase_add_test(tests, no_data_cells_are_walls);
    tcase_add_loop_test(tests, every_flux_keeps_a_flood_against_walls_symmetric, 0, 2);
}
