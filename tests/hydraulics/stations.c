/* Levels that vary along a boundary. */
#include "coast.h"

static double sea_bed(double x, double y) { return -20 * one(x, y); }

/* A weak wave that comes into still water brings c Δη for each metre of the face. So the first rate
 * of rise in a cell with one such face, of width dx, tells that face's level. */
static double level_beside(const model *m, double x, double y, double dx) {
    double *water = make_array(3 * m->cells), *rates = make_array(3 * m->cells);
    size_t cell = 0;
    memcpy(water, field(m, "depth"), m->cells * sizeof *water);
    OK(swe_stepper_rate(m->stepper, 0, water, rates, 3 * m->cells));
    OK(swe_mesh_locate(swe_state_mesh(m->state), x, y, &cell));
    return rates[cell] * dx / sqrt(G * 20);
}

#define EXPECT_LEVEL(m, x, y, level) ck_assert_double_eq_tol(level_beside(m, x, y, 10), level, 1e-7)

static model make_square(int shape) {
    return make_model((plan){10, 10, 10, .shape = shape, .bed = sea_bed, .level = zero});
}

static swe_status set_levels(const model *m, const char *name, const double *places, size_t count) {
    return swe_stepper_set_boundary_stations(m->stepper, name, "level", places, count, &(double){0},
                                             (double[]){0, 1e-4, 3e-4}, 1);
}

START_TEST(the_level_is_linear_round_a_corner_and_held_beyond_the_ends) {
    const model m = make_square(_i);
    OK(swe_stepper_add_boundary_line(m.stepper, "sea", (double[]){0, 100, 0, 0, 100, 0}, 6));
    OK(set_levels(&m, "sea", (double[]){80, -7, 3, 20}, 2));
    EXPECT_LEVEL(&m, 95, 5, 0);
    EXPECT_LEVEL(&m, 45, 5, 0.35e-4);
    EXPECT_LEVEL(&m, 5, 15, 0.95e-4);
    EXPECT_LEVEL(&m, 5, 75, 1e-4);
}
END_TEST

START_TEST(a_station_may_lie_beyond_the_end_and_a_gap_counts) {
    const model m = make_square(_i);
    OK(set_levels(&m, "south", (double[]){-40, 0, 120, 0}, 2));
    OK(swe_stepper_add_boundary(m.stepper, "pier", "south", 20, 60));
    EXPECT_LEVEL(&m, 15, 5, 55.0 / 160 * 1e-4);
    EXPECT_LEVEL(&m, 75, 5, 115.0 / 160 * 1e-4);
}
END_TEST

START_TEST(a_closed_boundary_has_no_ends) {
    const model m = make_square(RASTER_CELLS);
    OK(swe_stepper_add_boundary_rest(m.stepper, "rest"));
    OK(set_levels(&m, "rest", (double[]){50, 0, 50, 100, 0, 50}, 3));
    EXPECT_LEVEL(&m, 95, 55, 0.525e-4);
    EXPECT_LEVEL(&m, 25, 95, 1.5e-4);
    EXPECT_LEVEL(&m, 25, 5, 0.75e-4);
}
END_TEST

static double tide(double x, double time) {
    return 0.2 * sin(2 * PI * (time - x / sqrt(G * 20)) / TIDAL_PERIOD);
}
static double first_tide(double x, double y) { return tide(x, 0) * one(x, y); }
static double first_current(double x, double y) { return first_tide(x, y) * sqrt(G / 20); }

/* An absorbing side that a tide leaves by is early by `absorbing_time`, or 8.4% of the amplitude.
 * Its bound is a regression baseline. */
START_TEST(a_progressive_tide_runs_along_an_open_coast) {
    enum { STATIONS = 6, ROWS = 101 };
    const model m =
        make_model((plan){25, 5, 4000, .bed = sea_bed, .level = first_tide, .u = first_current});
    double places[STATIONS][2] = {{0}}, times[ROWS], levels[ROWS][STATIONS];
    for (int k = 0; k < ROWS * STATIONS; k++) {
        const int row = k / STATIONS, station = k % STATIONS;
        levels[row][station] = tide(places[station][0] = 2e4 * station, times[row] = 600 * row);
    }
    OK(swe_stepper_add_boundary_line(m.stepper, "sea", (double[]){0, 0, 1e5, 0}, 4));
    const char *type = _i ? "absorbing" : "level";
    OK(swe_stepper_set_boundary_stations(m.stepper, "sea", type, *places, STATIONS, times, *levels,
                                         ROWS));
    for (int end = 0; end < 2; end++) {
        double own[ROWS];
        for (int row = 0; row < ROWS; row++) own[row] = tide(1e5 * end, times[row]);
        OK(swe_stepper_set_boundary_series(m.stepper, end ? "east" : "west", type, times, own,
                                           ROWS));
    }
    for (int hour = 8; hour <= 16; hour += 2) {
        OK(swe_stepper_advance(m.stepper, 3600 * hour));
        const double *level = field(&m, "level");
        for (size_t k = 0; k < m.cells; k++)
            ck_assert_double_eq_tol(level[k], tide(m.x[k], 3600 * hour), 0.2 * (_i ? 0.12 : 0.015));
    }
    expect_sound(&m);
    expect_snapshots_to_continue(&m, 5);
}
END_TEST

START_TEST(bad_stations_are_refused_and_change_nothing) {
    const model m = make_square(RASTER_CELLS);
    const double places[] = {0, 0, 100, 0}, time = 0;
    OK(set_levels(&m, "south", places, 2));
    REFUSED(set_levels(&m, "south", (double[]){0, 0, 50, 90}, 2), SWE_INVALID,
            "station 2, at (50, 90), is 90 m");
    REFUSED(set_levels(&m, "south", (double[]){30, 0, 30, 9}, 2), SWE_INVALID, "stations 1 and 2");
    REFUSED(set_levels(&m, "south", (double[]){NAN, 0}, 1), SWE_INVALID, "not finite");
    REFUSED(set_levels(&m, "south", places, 0), SWE_INVALID, "no stations");
    REFUSED(swe_stepper_set_boundary_stations(m.stepper, "south", "discharge", places, 2, &time,
                                              places, 1),
            SWE_INVALID, "takes no stations");
    REFUSED(swe_stepper_set_boundary_stations(m.stepper, "south", "level", places, 2, &time,
                                              (double[]){0, NAN}, 1),
            SWE_INVALID, "row 1 of station 2");
    REFUSED(
        swe_stepper_set_boundary_stations(m.stepper, "south", "level", places, 2, &time, places, 0),
        SWE_INVALID, "no rows");
    EXPECT_LEVEL(&m, 45, 5, 0.45e-4);
    set_boundary(&m, "south", "level", 1e-4);
    EXPECT_LEVEL(&m, 45, 5, 1e-4);
    const model river = make_river(make_canal((canal){100, .cells = 10}), 0, 0);
    REFUSED(set_levels(&river, "upstream", places, 2), SWE_UNSUPPORTED, "channel");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_level_is_linear_round_a_corner_and_held_beyond_the_ends,
                        RASTER_CELLS, JITTERED_QUADS);
    tcase_add_loop_test(tests, a_station_may_lie_beyond_the_end_and_a_gap_counts, RASTER_CELLS,
                        JITTERED_QUADS);
    tcase_add_test(tests, a_closed_boundary_has_no_ends);
    tcase_add_loop_test(tests, a_progressive_tide_runs_along_an_open_coast, 0, 2);
    tcase_add_test(tests, bad_stations_are_refused_and_change_nothing);
}
