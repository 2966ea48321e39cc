/* Maps on the pixels under coarse cells. */
#include "support/model.h"

#include <stdlib.h>

/* Pixels of 1 m. The parameters of a loop test are in `given`. */
enum { COLUMNS = 96, ROWS = 64, PIXELS = COLUMNS * ROWS };
static struct { double angle, slope, depth; } given;

typedef struct {
    surface bed, roughness, depth;
    size_t columns;
} terrain;

static double x_of(size_t pixel) { return (double)(pixel % COLUMNS) + 0.5; }
static double y_of(size_t pixel) { return floor((double)pixel / COLUMNS) + 0.5; }

/* From the terrain's middle: along the given angle, and to the left of that. */
static double along(double x, double y) {
    return (x - 44) * cos(given.angle * PI / 180) + (y - 28) * sin(given.angle * PI / 180);
}

static double across(double x, double y) {
    return (y - 28) * cos(given.angle * PI / 180) - (x - 44) * sin(given.angle * PI / 180);
}

static void serve(void *data, swe_pixel_window *window) {
    const terrain *t = data;
    const surface of = window->depth ? t->depth : window->pixels ? t->roughness : t->bed;
    double *values = window->depth    ? window->depth
                     : window->pixels ? window->roughness
                                      : window->bed;
    for (size_t row = 0; values && row < window->rows; row++)
        for (size_t column = 0; column < t->columns; column++)
            values[row * t->columns + column] =
                of((double)column + 0.5, (double)(window->first_row + row) + 0.5);
    window->status = SWE_OK;
}

static model coarse_of(terrain *t, size_t rows, double size, bool is_plain) {
    const swe_pixel_source source = {sizeof source, t->columns, rows, 1, 1,
                                     .read = serve, .data = t};
    const swe_subgrid cells = {
        sizeof cells, size, is_plain, t->roughness != NULL, t->roughness ? serve : NULL, .data = t};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_subgrid_from_source(&source, &cells, &mesh));
    const model m = make_model((plan){.mesh = mesh, .roughness = t->roughness ? 0 : 0.03});
    OK(swe_stepper_set_option(m.stepper, "peak_flow", 1));
    if (t->depth) OK(swe_state_set_pixels(m.state, serve, t));
    return m;
}

static model coarse(surface bed, surface depth, double size) {
    static terrain t;
    t = (terrain){bed, NULL, depth, COLUMNS};
    return coarse_of(&t, ROWS, size, false);
}

static double *map(const model *m, const char *name) {
    double *values = make_array(PIXELS);
    OK(swe_stepper_sample_pixels(m->stepper, swe_state_time(m->state), name, 0, ROWS, values,
                                 PIXELS));
    return values;
}

static double sum_of(const double *values) {
    double sum = 0;
    for (size_t p = 0; p < PIXELS; p++) sum += isnan(values[p]) ? 0 : values[p];
    return sum;
}

static bool is_inland(size_t p, double margin) {
    return fabs(x_of(p) - COLUMNS / 2.0) < COLUMNS / 2.0 - margin &&
           fabs(y_of(p) - ROWS / 2.0) < ROWS / 2.0 - margin;
}

static double bowl(double x, double y) {
    return x + y < 20 ? NAN : ((x - 45) * (x - 45) + 2 * (y - 30) * (y - 30)) / 1000;
}

static double lake(double x, double y) { return fmax(1.3 - bowl(x, y), 0); }

START_TEST(a_lake_has_its_level_up_to_the_pixels_shore) {
    const model m = coarse(bowl, lake, (double[]){2, 4, 5.5, 16}[_i]);
    OK(swe_stepper_advance(m.stepper, 5));
    const double *depth = map(&m, "depth"), *level = map(&m, "level"), *speed = map(&m, "speed"),
                 *peak = map(&m, "peak_depth"), *arrival = map(&m, "arrival");
    for (size_t p = 0; p < PIXELS; p++) {
        const double bed = bowl(x_of(p), y_of(p));
        ck_assert(isnan(arrival[p]));
        ck_assert(isnan(depth[p]) == isnan(bed));
        if (isnan(bed)) continue;
        ck_assert_double_eq_tol(depth[p], fmax(1.3 - bed, 0), 1e-9);
        ck_assert_double_eq_tol(peak[p], depth[p], 1e-9);
        ck_assert_double_eq_tol(level[p], fmax(1.3, bed), 1e-9);
        ck_assert_double_lt(speed[p], 1e-9);
    }
}

static double slope(double x, double y) { return 10 - given.slope * along(x, y); }
static double even(double x, double y) { return given.depth + zero(x, y); }

/* From a film on a hillside to a river, with sub-grid cells and with plain ones. */
START_TEST(even_water_on_a_slope_has_no_steps_or_puddles) {
    given.angle = 30;
    given.slope = (double[]){0.002, 0.02, 0.2}[_i % 3];
    given.depth = (double[]){0.005, 0.05, 0.3, 2}[_i / 3 % 4];
    const model m = coarse_of(&(terrain){slope, NULL, even, COLUMNS}, ROWS, 8, _i >= 12);
    const double *depth = map(&m, "depth");
    for (size_t p = 0; p < PIXELS; p++)
        if (is_inland(p, 12)) ck_assert_double_eq_tol(depth[p], given.depth, 0.05 * given.depth);
}

/* The kinematic wave's steady depth is (n r x / √S)^(3/5). */
START_TEST(rain_on_a_steep_plane_is_a_sheet) {
    given.angle = 0;
    given.slope = 0.1;
    const double rain = 0.1 / 3600;
    const model m = coarse(slope, NULL, 8);
    set_boundary(&m, "east", "normal-depth", given.slope);
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    OK(swe_stepper_advance(m.stepper, 900));
    const double *depth = map(&m, "peak_depth"), *speed = map(&m, "velocity_x");
    for (size_t p = 0; p < PIXELS; p++) {
        const double exact = pow(0.03 * rain * x_of(p) / sqrt(given.slope), 0.6);
        ck_assert_double_lt(depth[p], 0.02);
        if (!is_inland(p, 16)) continue;
        ck_assert_double_eq_tol(depth[p], exact, 0.2 * exact);
        ck_assert_double_eq_tol(speed[p], rain * x_of(p) / exact, 0.2 * speed[p]);
    }
    ck_assert_double_eq_tol(sum_of(map(&m, "depth")) / total(&m, "volume_end"), 1, 0.02);
}

static double banked(double x, double y) { return fabs(across(x, y)) < 1.5 ? 2 : 0; }
static double river(double x, double y) { return across(x, y) >= 1.5; }

START_TEST(ground_behind_a_bank_stays_dry) {
    given.angle = (double[]){0, 17, 45, 100}[_i];
    const model m = coarse(banked, river, 8);
    OK(swe_stepper_advance(m.stepper, 20));
    const double *depth = map(&m, "peak_depth"), *crest = map(&m, "crest");
    for (size_t p = 0; p < PIXELS; p++) {
        if (across(x_of(p), y_of(p)) < 1.5) ck_assert_double_eq(depth[p], 0);
        else if (is_inland(p, 8)) ck_assert_double_eq_tol(depth[p], 1, 1e-9);
        ck_assert(isnan(crest[p]) || crest[p] == 2);
    }
    ck_assert_double_gt(sum_of(crest), 2 * 20);
}

static double flood(double x, double y) {
    return across(x, y) >= 1.5 ? 2.3 : across(x, y) <= -1.5 ? 0.2 : 0;
}

/* On a crest under 0.3 m of head, the depth is between critical and that head. A cell that
 * meets the river only at a corner shows no spill. */
START_TEST(a_bank_that_is_overtopped_is_wet) {
    given.angle = (double[]){0, 17, 45, 100}[_i];
    const model m = coarse(banked, flood, 8);
    take_steps(&m, 1);
    const double *depth = map(&m, "peak_depth");
    double crest = 0, wet = 0;
    for (size_t p = 0; p < PIXELS; p++)
        if (is_inland(p, 8) && banked(x_of(p), y_of(p)) > 0) {
            crest++;
            wet += depth[p] > 0.1;
            ck_assert_double_lt(depth[p], 0.35);
        }
    ck_assert_double_gt(wet / crest, 0.85);
}

static void add_levee(const model *m, double length) {
    const double x = length * cos(given.angle * PI / 180), y = length * sin(given.angle * PI / 180);
    OK(swe_stepper_add_structure_line(m->stepper, "wall", "levee",
                                      (double[]){44 - x, 28 - y, 44, 28, 44 + x, 28 + y}, 6));
    OK(swe_stepper_set_structure(m->stepper, "wall", "crest", 3));
}

static double last_depth_at(const model *m, const char *gauge) {
    double depths[64];
    size_t count = 0;
    OK(swe_stepper_get_gauge(m->stepper, gauge, "depth", depths, LENGTH(depths), &count));
    return depths[count - 1];
}

static double two_lakes(double x, double y) { return across(x, y) > 0 ? 1 : given.depth; }

/* The first line runs through the cells' centres. The gauges are older than the levee. */
START_TEST(each_side_of_a_drawn_levee_has_its_own_water) {
    given.angle = (double[]){0, 17, 44, 100}[_i % 4];
    given.depth = _i / 4 % 2 ? 0.8 : 0;
    terrain t = {zero, NULL, NULL, COLUMNS};
    const model m = coarse_of(&t, ROWS, 8, _i >= 8);
    const double x = -1.5 * sin(given.angle * PI / 180), y = 1.5 * cos(given.angle * PI / 180);
    OK(swe_stepper_add_gauge(m.stepper, "river", 44 + x, 28 + y));
    OK(swe_stepper_add_gauge(m.stepper, "town", 44 - x, 28 - y));
    OK(swe_stepper_set_option(m.stepper, "gauge_every", 5));
    add_levee(&m, 80);
    t.depth = two_lakes;
    OK(swe_stepper_set_pixels(m.stepper, serve, &t));
    OK(swe_stepper_advance(m.stepper, 10));
    const double *depth = map(&m, "peak_depth");
    for (size_t p = 0; p < PIXELS; p++)
        ck_assert_double_eq_tol(depth[p], two_lakes(x_of(p), y_of(p)), 1e-9);
    ck_assert_double_eq_tol(last_depth_at(&m, "river"), 1, 1e-9);
    ck_assert_double_eq_tol(last_depth_at(&m, "town"), given.depth, 1e-9);
}

static double beach(double x, double y) { return 0.02 * x + zero(x, y); }
static double at_foot(double x, double y) { return fmax(0.3 - beach(x, y), 0); }

/* The tide is so slow that the water stays level. */
START_TEST(a_tide_arrives_on_each_pixel_as_it_passes_its_level) {
    const double rate = 1.0 / 3000;
    const model m = coarse(beach, at_foot, 16);
    OK(swe_stepper_set_option(m.stepper, "arrival_depth", 0.1));
    OK(swe_stepper_set_boundary_series(m.stepper, "west", "level", (double[]){0, 3000, 3600},
                                       (double[]){0.3, 1.3, 1.1}, 3));
    OK(swe_stepper_advance(m.stepper, 3600));
    const double *arrival = map(&m, "arrival"), *peak = map(&m, "peak_level"),
                 *time = map(&m, "peak_time");
    for (size_t p = 0; p < PIXELS; p++) {
        const double bed = beach(x_of(p), 0), due = (fmax(bed, 0.3) + 0.1 - 0.3) / rate;
        if (bed > 1.32) ck_assert(isnan(arrival[p]) && isnan(time[p]));
        if (bed > 1.18) continue;
        ck_assert_double_eq_tol(arrival[p], due, 0.02 / rate);
        ck_assert_double_eq_tol(peak[p], 1.3, 0.02);
        ck_assert_double_eq_tol(time[p], 3000, 0.02 / rate);
    }
}

static double reservoir(double x, double y) { return (x < 16) + zero(x, y); }

START_TEST(a_front_over_flat_ground_arrives_without_steps) {
    const model m = coarse(zero, reservoir, 8);
    OK(swe_stepper_advance(m.stepper, 40));
    const double *arrival = map(&m, "arrival") + 30 * (size_t)COLUMNS;
    const double mean = (arrival[72] - arrival[32]) / 40;
    for (size_t p = 32; p < 72; p++)
        ck_assert_double_eq_tol(arrival[p + 1] - arrival[p], mean, 0.6 * mean);
}

static bool is_channel(double y) { return y > 26 && y < 30; }
static double compound(double x, double y) { return 1 - is_channel(y) + zero(x, y); }
static double over_banks(double x, double y) { return 1.5 - compound(x, y); }
static double grass(double x, double y) { return (is_channel(y) ? 0.03 : 0.06) + zero(x, y); }

/* Manning's speeds under one slope go as h^(2/3) / n. */
START_TEST(a_channel_within_a_cell_is_faster_than_its_banks) {
    const model m = coarse_of(&(terrain){compound, grass, over_banks, COLUMNS}, ROWS, 8, false);
    const double channel = pow(1.5, 2.0 / 3) / 0.03, banks = pow(0.5, 2.0 / 3) / 0.06;
    const double mixed = (1.5 * channel + 0.5 * banks) / 2;
    double *speeds = make_array(m.cells);
    for (size_t cell = 0; cell < m.cells; cell++)
        speeds[cell] = 0.02 * (is_channel(m.y[cell]) ? mixed : banks);
    OK(swe_state_set(m.state, "velocity_x", speeds, m.cells));
    const double *speed = map(&m, "velocity_x"), *peak = map(&m, "peak_speed"),
                 *hazard = map(&m, "peak_hazard"), *flow = map(&m, "discharge_x");
    for (size_t p = 0; p < PIXELS; p++) {
        const double exact = 0.02 * (is_channel(y_of(p)) ? channel : banks);
        ck_assert_double_eq_tol(speed[p], exact, 1e-6);
        ck_assert_double_eq_tol(peak[p], exact, 1e-6);
        ck_assert_double_eq_tol(flow[p], exact * over_banks(0, y_of(p)), 1e-6);
        ck_assert_double_eq_tol(hazard[p], flow[p], 1e-6);
    }
}

static double rough(double x, double y) { return hills(x / 2, y / 2) + 0.03 * noise(x, y); }
static double heap(double x, double y) { return 1.5 * (hypot(x - 40, y - 30) < 20); }

START_TEST(the_map_holds_the_models_volume) {
    const model m = coarse(rough, heap, (double[]){4, 6.5, 8}[_i]);
    for (int k = 1; k <= 3; k++) {
        OK(swe_stepper_advance(m.stepper, 10 * k * k));
        const double *depth = map(&m, "depth"), *peak = map(&m, "peak_depth");
        ck_assert_double_eq_tol(sum_of(depth) / total(&m, "volume_end"), 1, 0.02);
        for (size_t p = 0; p < PIXELS; p++) ck_assert(depth[p] >= 0 && peak[p] >= depth[p]);
    }
}

/* The terrain is too large to be mapped whole. */
START_TEST(windows_change_no_bit) {
    enum { WIDE = 96, HIGH = 11000, TESTED = 120 };
    given.angle = 60;
    const double rain = 1e-4;
    const model m = coarse_of(&(terrain){rough, NULL, NULL, WIDE}, HIGH, 9.5, false);
    add_levee(&m, 80);
    OK(swe_stepper_set_field(m.stepper, "rain", &rain, 1));
    OK(swe_stepper_set_pixels(m.stepper, serve, &(terrain){.depth = heap, .columns = WIDE}));
    take_steps(&m, 5);
    const double now = swe_state_time(m.state);
    double *whole = make_array((size_t)WIDE * TESTED), *parts = make_array((size_t)WIDE * TESTED);
    const char *const names[] = {"speed", "arrival", "peak_depth"};
    for (size_t k = 0; k < LENGTH(names); k++) {
        for (size_t row = 0; row < TESTED; row += 6) {
            OK(swe_stepper_sample_pixels(m.stepper, now, "bed", HIGH - 1, 1, whole, WIDE));
            OK(swe_stepper_sample_pixels(m.stepper, now, names[k], row, 6, parts + row * WIDE,
                                         6 * (size_t)WIDE));
        }
        OK(swe_stepper_sample_pixels(m.stepper, now, names[k], 0, TESTED, whole,
                                     (size_t)WIDE * TESTED));
        ck_assert_mem_eq(whole, parts, sizeof *whole * WIDE * TESTED);
    }
}

/* Only the larger terrain is surveyed just round its water. */
START_TEST(dry_land_far_away_changes_no_bit) {
    enum { WIDE = 400, COUNT = WIDE * ROWS };
    double *maps[2];
    for (size_t k = 0; k < 2; k++) {
        const model m = coarse_of(&(terrain){rough, NULL, heap, WIDE}, k ? 2700 : 200, 8, false);
        OK(swe_stepper_advance(m.stepper, 5));
        maps[k] = make_array(COUNT);
        OK(swe_stepper_sample_pixels(m.stepper, 5, "peak_hazard", 0, ROWS, maps[k], COUNT));
    }
    ck_assert_double_gt(largest(maps[0], COUNT), 0.5);
    ck_assert_mem_eq(maps[0], maps[1], sizeof(double) * COUNT);
}

START_TEST(a_small_terrain_may_change_but_a_large_one_is_refused) {
    terrain small = {beach, NULL, NULL, COLUMNS}, large = {beach, NULL, NULL, 100};
    const model kept = coarse_of(&small, ROWS, 8, true), read = coarse_of(&large, 100001, 50, true);
    small.bed = large.bed = one;
    ck_assert_double_eq(map(&kept, "bed")[7], beach(7.5, 0));
    REFUSED(swe_stepper_sample_pixels(read.stepper, 0, "depth", 0, 1, make_array(100), 100),
            SWE_BAD_FILE, "the terrain has changed");
    large.bed = beach;
    OK(swe_stepper_sample_pixels(read.stepper, 0, "depth", 0, 1, make_array(100), 100));
}

static double negative(double x, double y) { return -one(x, y); }

START_TEST(bad_requests_are_refused) {
    const model m = coarse(bowl, lake, 8),
                plain = make_model((plan){.columns = 2, .rows = 2, .dx = 1});
    double *values = make_array(PIXELS);
    REFUSED(swe_stepper_sample_pixels(plain.stepper, 0, "depth", 0, 1, values, 2), SWE_INVALID,
            "no pixels");
    REFUSED(swe_stepper_sample_pixels(m.stepper, 0, "depth", ROWS, 1, values, COLUMNS), SWE_INVALID,
            "do not fit");
    REFUSED(swe_stepper_sample_pixels(m.stepper, 0, "depth", 0, 2, values, COLUMNS), SWE_INVALID,
            "a length of");
    ck_assert_int_ne(swe_stepper_sample_pixels(m.stepper, 0, "dept", 0, 1, values, COLUMNS),
                     SWE_OK);
    ck_assert_int_ne(swe_stepper_sample_pixels(m.stepper, 9, "depth", 0, 1, values, COLUMNS),
                     SWE_OK);
    const double before = sum_of(map(&m, "depth"));
    REFUSED(
        swe_stepper_set_pixels(m.stepper, serve, &(terrain){.depth = negative, .columns = COLUMNS}),
        SWE_INVALID, "the depth of the pixel");
    ck_assert_double_eq(sum_of(map(&m, "depth")), before);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lake_has_its_level_up_to_the_pixels_shore, 0, 4);
    tcase_add_loop_test(tests, even_water_on_a_slope_has_no_steps_or_puddles, 0, 24);
    tcase_add_test(tests, rain_on_a_steep_plane_is_a_sheet);
    tcase_add_loop_test(tests, ground_behind_a_bank_stays_dry, 0, 4);
    tcase_add_loop_test(tests, a_bank_that_is_overtopped_is_wet, 0, 4);
    tcase_add_loop_test(tests, each_side_of_a_drawn_levee_has_its_own_water, 0, 12);
    tcase_add_test(tests, a_tide_arrives_on_each_pixel_as_it_passes_its_level);
    tcase_add_test(tests, a_front_over_flat_ground_arrives_without_steps);
    tcase_add_test(tests, a_channel_within_a_cell_is_faster_than_its_banks);
    tcase_add_loop_test(tests, the_map_holds_the_models_volume, 0, 3);
    tcase_add_test(tests, windows_change_no_bit);
    tcase_add_test(tests, dry_land_far_away_changes_no_bit);
    tcase_add_test(tests, a_small_terrain_may_change_but_a_large_one_is_refused);
    tcase_add_test(tests, bad_requests_are_refused);
}
