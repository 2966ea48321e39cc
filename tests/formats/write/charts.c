#include "decode.h"
#include "picture/reach_charts.h"
#include "support/model.h"

static image picture;

static void forget_picture(void) {
    free(picture.lines);
    picture.lines = NULL;
}

static void look_at(const char *path) {
    forget_picture();
    picture = read_png(path);
}

static bool is_colour(int x, int y, colour paint) {
    const uint8_t *pixel = pixel_at(&picture, x, y);
    return pixel[0] == paint.red && pixel[1] == paint.green && pixel[2] == paint.blue;
}

/* The rows of the first run of a colour down a column, below the legend. */
static extent first_run(int x, colour paint) {
    int top = 130;
    while (top < picture.height && !is_colour(x, top, paint)) top++;
    int bottom = top;
    while (bottom < picture.height && is_colour(x, bottom, paint)) bottom++;
    return (extent){top, bottom};
}

static bool shows(int x, colour paint) { return first_run(x, paint).least < picture.height; }

/* The column at a share of the way along a lone reach. */
static int column_at(double share) { return (int)(92 + share * (1248 - 92)); }

static swe_mesh *flat_reach(size_t cells) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, 100}, (double[]){0, 0}, NULL, NULL, 2, NULL, cells,
                               &mesh));
    return mesh;
}

static void set_depth(const model *m, double depth) {
    OK(swe_state_set(m->state, "depth", &depth, 1));
}

START_TEST(a_profile_shows_the_level_and_its_peak_to_scale) {
    model m = make_model((plan){.mesh = flat_reach(10)});
    set_depth(&m, 4);
    take_steps(&m, 1);
    set_depth(&m, 1);
    OK(swe_stepper_write_picture(m.stepper, "profile.png", NULL));
    look_at("profile.png");
    const int x = column_at(0.4);
    double peak = first_run(x, PEAK_FILL).least, level = first_run(x, WATER_FILL).least;
    double bed = first_run(x, GROUND_FILL).least;
    ck_assert_double_eq_tol((bed - level) / (bed - peak), 0.25, 0.01);
}
END_TEST

START_TEST(structures_and_gauges_stand_at_their_chainage) {
    model m = make_model((plan){.mesh = flat_reach(10), .depth = one});
    OK(swe_stepper_add_structure(m.stepper, "weir", "weir", 70, 0));
    OK(swe_stepper_add_gauge(m.stepper, "staff", 25, 0));
    OK(swe_stepper_write_picture(m.stepper, "profile.png", "Marks"));
    look_at("profile.png");
    ck_assert(shows(column_at(0.25), GAUGE_COLOUR) && !shows(column_at(0.27), GAUGE_COLOUR));
    const int y = (int)first_run(column_at(0.5), GROUND_FILL).least - 50;
    ck_assert(is_colour(column_at(0.7), y, INK) && is_colour(column_at(0.71), y, WATER_FILL));
}
END_TEST

START_TEST(each_reach_of_a_network_has_its_own_charts) {
    swe_mesh *one_cell = flat_reach(1), *mesh = NULL;
    OK(swe_mesh_create_network((const swe_mesh *[]){one_cell, one_cell}, (const char *[]){"a", "b"},
                               (const char *[]){"1", "2"}, (const char *[]){"2", "3"}, 2, &mesh));
    swe_mesh_release(one_cell);
    model m = make_model((plan){.mesh = mesh});
    OK(swe_state_set(m.state, "depth", (double[]){0, 2}, 2));
    OK(swe_stepper_write_picture(m.stepper, "profile.png", NULL));
    look_at("profile.png");
    ck_assert(shows(400, GROUND_FILL) && !shows(400, WATER_FILL));
    ck_assert(shows(1000, GROUND_FILL) && shows(1000, WATER_FILL));
}
END_TEST

/* Rain lifts the level evenly for half of the time, and then stops. */
START_TEST(a_hydrograph_follows_its_record) {
    model m = make_model((plan){.columns = 2, .rows = 2, .dx = 10, .depth = one});
    REFUSED(swe_stepper_write_hydrographs(m.stepper, "gauges.png", NULL), SWE_INVALID, "no gauge");
    OK(swe_stepper_add_gauge(m.stepper, "staff", 5, 5));
    OK(swe_stepper_write_hydrographs(m.stepper, "gauges.png", NULL));
    OK(swe_stepper_set_rain_series(m.stepper, (double[]){50, 50}, (double[]){0.01, 0}, 2));
    OK(swe_stepper_advance(m.stepper, 100));
    OK(swe_stepper_write_hydrographs(m.stepper, "gauges.png", NULL));
    look_at("gauges.png");
    double rows[5];
    for (int k = 0; k < 5; k++) {
        const int x = 92 + (int)(536 * (0.1 + 0.2 * k));
        ck_assert(shows(x, WATER_LINE));
        rows[k] = first_run(x, WATER_LINE).least;
    }
    ck_assert_double_gt(rows[0] - rows[1], 30);
    ck_assert_double_eq_tol(rows[0] - rows[1], rows[1] - rows[2], 4);
    ck_assert_double_eq(rows[3], rows[4]);
    ck_assert(shows(1000, FLOW_LINE));
}
END_TEST

START_TEST(gauges_beyond_the_fortieth_are_not_drawn) {
    const model m = make_model((plan){.mesh = flat_reach(1)});
    int heights[3] = {0};
    for (int count = 1; count <= 41; count++) {
        OK(swe_stepper_add_gauge(m.stepper, (char[]){(char)('0' + count), 0}, 50, 0));
        if (count < 39) continue;
        OK(swe_stepper_write_hydrographs(m.stepper, "gauges.png", NULL));
        look_at("gauges.png");
        heights[count - 39] = picture.height;
    }
    ck_assert(heights[0] < heights[1] && heights[1] == heights[2]);
}
END_TEST

START_TEST(a_long_record_is_in_hours_or_days) {
    ck_assert_double_eq(swi_time_axis((extent){0, 86400}).size, 3600);
    ck_assert_str_eq(swi_time_axis((extent){0, 86400}).label, "Time (h)");
    ck_assert_double_eq(swi_time_axis((extent){0, 30 * 86400}).size, 86400);
    ck_assert_str_eq(swi_time_axis((extent){0, 30 * 86400}).label, "Time (d)");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_checked_fixture(tests, NULL, forget_picture);
    tcase_add_test(tests, a_profile_shows_the_level_and_its_peak_to_scale);
    tcase_add_test(tests, structures_and_gauges_stand_at_their_chainage);
    tcase_add_test(tests, each_reach_of_a_network_has_its_own_charts);
    tcase_add_test(tests, a_hydrograph_follows_its_record);
    tcase_add_test(tests, gauges_beyond_the_fortieth_are_not_drawn);
    tcase_add_test(tests, a_long_record_is_in_hours_or_days);
}
