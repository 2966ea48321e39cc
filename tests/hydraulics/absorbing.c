/* Absorbing sides, against the theory of linear long waves. */
#include "coast.h"

#define DEPTH 10.0
#define CELERITY sqrt(G *DEPTH)

static double sea_bed(double x, double y) { return -DEPTH * one(x, y); }

/* Ten periods of a sine. */
static void send_wave(const model *m, const char *name, double height, double period,
                      double phase) {
    enum { ROWS = 1001 };
    double times[ROWS], levels[ROWS];
    for (int k = 0; k < ROWS; k++) {
        times[k] = period * k / 100;
        levels[k] = height * sin(2 * PI * k / 100 + phase);
    }
    OK(swe_stepper_set_boundary_series(m->stepper, name, "absorbing", times, levels, ROWS));
}

static double highest_wave(const model *m) {
    const double *level = field(m, "level"), *depth = field(m, "depth");
    double highest = 0;
    for (size_t k = 0; k < m->cells; k++)
        highest = fmax(highest, depth[k] > 0 ? fabs(level[k]) : 0);
    return highest;
}

static double scale = 1;
static double ridge(double x, double y) {
    return 0.1 * exp(-pow((x / scale - 50) / 6, 2)) * one(x, y);
}

START_TEST(a_plane_pulse_leaves_at_any_scale) {
    scale = pow(10, _i % 4);
    const model m = make_model((plan){100, 2, scale, .shape = _i, .bed = sea_bed, .level = ridge});
    set_boundary(&m, "west", "absorbing", 0);
    set_boundary(&m, "east", "absorbing", 0);
    OK(swe_stepper_advance(m.stepper, 80 * scale / CELERITY));
    ck_assert_double_lt(highest_wave(&m), 0.01 * 0.1);
    expect_sound(&m);
}
END_TEST

static double hump(double x, double y) { return 0.1 * exp(-(x * x + y * y) / (70 * 70)); }
static double diamond(double x, double y) { return fabs(x) + fabs(y) < 499 ? -DEPTH : NAN; }

START_TEST(a_circular_pulse_leaves_by_straight_sides_and_by_staircases) {
    const model m = make_model((plan){50, 50, 20, .west = -500, .south = -500,
                                      .bed = _i ? diamond : sea_bed, .level = hump});
    OK(swe_stepper_add_boundary_rest(m.stepper, "rest"));
    set_boundary(&m, "rest", "absorbing", 0);
    OK(swe_stepper_advance(m.stepper, 900 / CELERITY));
    ck_assert_double_lt(highest_wave(&m), 0.02 * 0.1);
    expect_sound(&m);
}
END_TEST

static double slant = 0;
static double slanted_end(double x, double y) { return x / 800 * slant * (y - 100); }
static double cut_canal(double x, double y) { return x < 801 + slant * (y - 100) ? -DEPTH : NAN; }
static double front(double x, double y) { return 0.1 * exp(-pow((x - 400) / 70, 2)) * one(x, y); }
static double front_speed(double x, double y) { return front(x, y) * CELERITY / DEPTH; }

/* A condition that took all waves as normal would send back 7% at 30°, and 17% at 45°. */
START_TEST(a_plane_pulse_leaves_at_an_angle) {
    const bool is_raster = _i % 2;
    slant = tan((_i < 2 ? 30 : 45) * PI / 180);
    const model m = make_model(
        (plan){is_raster ? 92 : 80, 20, 10, .shape = is_raster ? RASTER_CELLS : RECTANGLES,
               .eastward_shift = is_raster ? NULL : slanted_end,
               .bed = is_raster ? cut_canal : sea_bed, .level = front, .u = front_speed});
    const double line[] = {801 - 100 * slant, 0, 801 + 100 * slant, 200};
    if (is_raster) OK(swe_stepper_add_boundary_line(m.stepper, "cut", line, LENGTH(line)));
    set_boundary(&m, is_raster ? "cut" : "east", "absorbing", 0);
    OK(swe_stepper_advance(m.stepper, 720 / CELERITY));
    ck_assert_double_lt(highest_wave(&m), 0.03 * 0.1);
    expect_sound(&m);
}
END_TEST

static double current(double x, double y) { return 0.1 * one(x, y); }

START_TEST(a_current_along_the_side_is_not_taken_for_an_angle) {
    scale = 1;
    const model m = make_model((plan){100, 4, 1, .bed = sea_bed, .level = ridge, .v = current});
    for (int side = 0; side < 2; side++) {
        set_boundary(&m, side ? "west" : "east", "absorbing", 0);
        OK(swe_stepper_set_boundary(m.stepper, side ? "south" : "north", "periodic", NULL, 0));
    }
    OK(swe_stepper_advance(m.stepper, 80 / CELERITY));
    ck_assert_double_lt(highest_wave(&m), 0.01 * 0.1);
}
END_TEST

START_TEST(a_wave_of_any_period_comes_in_with_its_height_and_phase) {
    const double period = (double[]){10, 1800, TIDAL_PERIOD}[_i], length = CELERITY * period;
    const model m = make_river(make_canal((canal){length, -DEPTH, -DEPTH, 30, 0, 100}), 0, 0);
    set_water(&m, "level", 0);
    send_wave(&m, "upstream", 0.01, period, 0);
    set_boundary(&m, "downstream", "absorbing", 0);
    OK(swe_stepper_advance(m.stepper, 3 * period));
    const double *level = field(&m, "level");
    for (size_t k = 0; k < m.cells / 2; k++)
        ck_assert_double_eq_tol(level[k], -0.01 * sin(2 * PI * m.x[k] / length), 0.03 * 0.01);
}
END_TEST

START_TEST(a_short_wave_stands_twice_as_high_at_a_wall_and_does_not_resonate) {
    const double period = 30, length = 0.75 * CELERITY * period;
    const model m = make_model((plan){60, 1, length / 60, .shape = GRADED, .bed = sea_bed,
                                      .level = zero, .scheme = make_stepping(_i)});
    send_wave(&m, "west", 0.01, period, 0);
    OK(swe_stepper_set_option(m.stepper, "max_step", period / 50));
    OK(swe_stepper_advance(m.stepper, 6 * period));
    ck_assert_double_eq_tol(field(&m, "peak_level")[m.cells - 1], 0.02, 0.001);
}
END_TEST

START_TEST(so_does_a_tsunami) {
    const double period = 1800, length = 0.4 * CELERITY * period;
    const model m = make_model((plan){30, 1, length / 30, .bed = sea_bed, .level = zero});
    send_wave(&m, "west", 0.01, period, 0);
    OK(swe_stepper_advance(m.stepper, 6 * period));
    ck_assert_double_eq_tol(field(&m, "peak_level")[m.cells - 1], 0.02, 0.001);
}
END_TEST

static double beach(double x, double y) { return -6 + 0.002 * x + 0.004 * y + 0.5 * noise(x, y); }
static double high_water(double x, double y) { return 2 * one(x, y); }

/* The side is partly dry, and more so at low water. The tide starts off its mean. */
START_TEST(a_bay_has_the_range_and_the_mean_of_its_tide_for_days) {
    const model m = make_model((plan){6, 6, 400, .shape = _i ? JITTERED_QUADS : RASTER_CELLS,
                                      .bed = beach, .level = high_water, .roughness = 0.025});
    send_wave(&m, "west", 2, TIDAL_PERIOD, PI / 2);
    for (int half = 1; half <= 8; half++) {
        OK(swe_stepper_advance(m.stepper, half * TIDAL_PERIOD / 2));
        ck_assert_double_eq_tol(field(&m, "level")[1], half % 2 ? -2 : 2, 0.02);
    }
    /* At mid-tide it is early by half of `absorbing_time`. */
    OK(swe_stepper_advance(m.stepper, 4.25 * TIDAL_PERIOD - 300));
    ck_assert_double_eq_tol(field(&m, "level")[1], 0, 0.02);
    expect_sound(&m);
}
END_TEST

START_TEST(a_lake_stays_at_rest_against_a_sloping_side) {
    const model m = make_model((plan){8, 8, 300, .shape = _i, .bed = beach, .level = zero});
    set_boundary(&m, "west", "absorbing", 0);
    take_steps(&m, 200);
    ck_assert_double_lt(largest(field(&m, "velocity_x"), m.cells), 1e-10);
}
END_TEST

START_TEST(a_basin_goes_to_a_constant_value_without_doubling_the_step) {
    const double value = _i ? 0.5 : -0.5;
    const model m = make_model((plan){20, 1, 50, .bed = sea_bed, .level = zero});
    set_boundary(&m, "west", "absorbing", value);
    OK(swe_stepper_advance(m.stepper, 300));
    ck_assert_double_eq_tol(highest_wave(&m), 0.5, 0.03);
    OK(swe_stepper_advance(m.stepper, 20000));
    ck_assert_double_lt(departure(&m, "level", value), 1e-4);
}
END_TEST

START_TEST(a_river_leaves_at_the_level_of_the_sea) {
    const model m = make_river(make_canal((canal){500, -3, -3, 20, 2, 20}), 0.02, 0);
    set_water(&m, "level", 0);
    set_boundary(&m, "upstream", "discharge", 40);
    set_boundary(&m, "downstream", "absorbing", 0);
    if (_i) OK(swe_stepper_make_steady(m.stepper));
    OK(swe_stepper_advance(m.stepper, _i ? 100 : 30000));
    ck_assert_double_eq_tol(value_at(&m, "level", 499, 0), 0, 0.002);
    ck_assert_double_eq_tol(mean_outflow(&m, "boundary downstream", 100), 40, 0.01);
}
END_TEST

START_TEST(a_snapshot_holds_the_sea) {
    const model m = make_model((plan){6, 6, 400, .shape = GRADED, .bed = beach, .level = zero,
                                      .scheme = make_stepping(_i)});
    send_wave(&m, "west", 0.5, 3000, 0);
    OK(swe_stepper_set_boundary(m.stepper, "south", "open", NULL, 0));
    expect_snapshots_to_continue(&m, 12);
}
END_TEST

void add_tests(TCase *tests) {
    ON_EVERY_MESH(tests, a_plane_pulse_leaves_at_any_scale);
    tcase_add_loop_test(tests, a_circular_pulse_leaves_by_straight_sides_and_by_staircases, 0, 2);
    tcase_add_loop_test(tests, a_plane_pulse_leaves_at_an_angle, 0, 4);
    tcase_add_test(tests, a_current_along_the_side_is_not_taken_for_an_angle);
    tcase_add_loop_test(tests, a_wave_of_any_period_comes_in_with_its_height_and_phase, 0, 3);
    tcase_add_loop_test(tests, a_short_wave_stands_twice_as_high_at_a_wall_and_does_not_resonate, 0,
                        STEPPINGS);
    tcase_add_loop_test(tests, a_bay_has_the_range_and_the_mean_of_its_tide_for_days, 0, 2);
    tcase_add_test(tests, so_does_a_tsunami);
    ON_EVERY_MESH(tests, a_lake_stays_at_rest_against_a_sloping_side);
    tcase_add_loop_test(tests, a_basin_goes_to_a_constant_value_without_doubling_the_step, 0, 2);
    tcase_add_loop_test(tests, a_river_leaves_at_the_level_of_the_sea, 0, 2);
    tcase_add_loop_test(tests, a_snapshot_holds_the_sea, 0, STEPPINGS);
}
