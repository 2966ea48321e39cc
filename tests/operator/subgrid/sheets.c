/* Shallow water on slopes of sub-grid cells, against the kinematic wave. */
#include "coarse.h"

#define RAIN (0.05 / 3600)
#define ROUGHNESS 0.03
#define LENGTH_OF_PLANE 400.0

static const double slopes[] = {0.2, 0.05, 0.01, 0.003, 0.001}, sizes[] = {2, 4, 16.0 / 3, 8};
static double slope, angle;

static double plane(double x, double y) { return 100 - slope * (x * cos(angle) + y * sin(angle)); }

static model rainy_plane(size_t rows, double k) {
    const model m = coarse_model(
        (plan){.columns = 160, .rows = rows, .dx = 2.5, .bed = plane, .roughness = ROUGHNESS}, k);
    set_boundary(&m, "east", "normal-depth", slope * cos(angle) * cos(angle));
    OK(swe_stepper_set_rain_series(m.stepper, (double[]){0}, (double[]){RAIN}, 1));
    return m;
}

/* Until water from the top arrives, the depth is the rain so far, and Manning's law gives the flow
 * for each metre of width. */
static double rising_flow(double time) {
    return sqrt(slope) / ROUGHNESS * pow(RAIN * time, 5.0 / 3);
}

static double time_of_concentration(void) {
    return pow(RAIN * LENGTH_OF_PLANE / rising_flow(1), 0.6);
}

/* The tolerance is a share of the full flow. */
static void expect_kinematic_hydrograph(double k, double tolerance) {
    angle = 0;
    const model m = rainy_plane(32, k);
    const double full = RAIN * LENGTH_OF_PLANE, interval = time_of_concentration() / 20;
    for (int n = 0; n < 50; n++) {
        const double flow = mean_outflow(&m, "boundary east", interval) / 80,
                     exact = fmin(full, rising_flow((n + 0.5) * interval));
        const bool is_at_corner = n >= 16 && n < 28; /* which diffusion rounds */
        ck_assert_double_eq_tol(flow, exact, (is_at_corner ? 0.15 : tolerance) * full);
        ck_assert_double_lt(flow, 1.02 * full);
    }
    expect_sound(&m);
}

/* The gentler slopes pass from sheet to pool on the way. */
START_TEST(the_hydrograph_is_the_kinematic_waves) {
    slope = slopes[_i / LENGTH(sizes)];
    expect_kinematic_hydrograph(sizes[_i % LENGTH(sizes)], 0.04);
}
END_TEST

/* The last cell has one column of pixels. The one before sees too little fall, and pools early. */
START_TEST(a_sheet_leaves_by_a_short_last_cell) {
    slope = slopes[_i];
    expect_kinematic_hydrograph(5.3, 0.1);
}
END_TEST

START_TEST(a_sheet_runs_straight_down_an_oblique_plane) {
    slope = slopes[_i / LENGTH(sizes)], angle = PI / 6;
    const model m = rainy_plane(160, sizes[_i % LENGTH(sizes)]);
    set_boundary(&m, "north", "normal-depth", slope * sin(angle) * sin(angle));
    const double time = 0.4 * time_of_concentration(), exact = rising_flow(time);
    OK(swe_stepper_advance(m.stepper, time));
    size_t cell = 0;
    while (m.x[cell] < 280 || m.y[cell] < 280) cell++;
    ck_assert_double_eq_tol(field(&m, "discharge_x")[cell], exact * cos(angle), 0.05 * exact);
    ck_assert_double_eq_tol(field(&m, "discharge_y")[cell], exact * sin(angle), 0.05 * exact);
}
END_TEST

/* After the rain each flow q travels on from where it was, at 5/3 of the water's speed. */
static double falling_flow(double time) {
    double low = 0, high = RAIN * LENGTH_OF_PLANE;
    for (int n = 0; n < 50; n++) {
        const double q = (low + high) / 2,
                     speed = 5.0 / 3 * pow(sqrt(slope) / ROUGHNESS, 0.6) * pow(q, 0.4);
        *(q / RAIN + speed * time > LENGTH_OF_PLANE ? &high : &low) = q;
    }
    return low;
}

START_TEST(a_pool_thins_into_a_sheet_without_a_surge) {
    slope = 0.003, angle = 0;
    const model m = rainy_plane(32, sizes[_i]);
    const double interval = time_of_concentration() / 20;
    OK(swe_stepper_advance(m.stepper, 40 * interval));
    OK(swe_stepper_set_rain_series(m.stepper, (double[]){0}, (double[]){0}, 1));
    for (int n = 0; n < 30; n++)
        ck_assert_double_eq_tol(mean_outflow(&m, "boundary east", interval) / 80,
                                falling_flow((n + 0.5) * interval), 0.05 * RAIN * LENGTH_OF_PLANE);
}
END_TEST

/* A ditch 5 m wide, down the plane. */
static double ditch(double x, double y) { return plane(x, y) + (fabs(y - 27.5) > 2.5); }

/* Its bed falls by 1.5 to 6 times its depth over a cell. */
START_TEST(a_steep_stream_holds_mannings_volume) {
    slope = 0.03, angle = 0;
    const double depth = _i / 2 ? 0.2 : 0.1;
    const model m = coarse_model(
        (plan){.columns = 160, .rows = 24, .dx = 2.5, .bed = ditch, .roughness = ROUGHNESS},
        _i % 2 ? 8 : 4);
    set_boundary(&m, "west", "discharge", 5 * pow(depth, 5.0 / 3) * sqrt(slope) / ROUGHNESS);
    set_boundary(&m, "east", "normal-depth", slope);
    OK(swe_stepper_advance(m.stepper, 900));
    const double volume = 5 * depth * LENGTH_OF_PLANE;
    ck_assert_double_eq_tol(volume_in(&m, "boundary west") - volume_out(&m, "boundary east"),
                            volume, 0.1 * volume);
    expect_sound(&m);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_pool_thins_into_a_sheet_without_a_surge, 0, LENGTH(sizes));
    tcase_add_loop_test(tests, a_steep_stream_holds_mannings_volume, 0, 4);
    tcase_add_loop_test(tests, a_sheet_leaves_by_a_short_last_cell, 0, LENGTH(slopes));
    tcase_add_loop_test(tests, the_hydrograph_is_the_kinematic_waves, 0,
                        LENGTH(slopes) * LENGTH(sizes));
    tcase_add_loop_test(tests, a_sheet_runs_straight_down_an_oblique_plane, 0,
                        LENGTH(slopes) * LENGTH(sizes));
}
