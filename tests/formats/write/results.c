#include "scratch.h"
#include "support/channels.h"

/* Four cells of 2 m by 3 m in a row, of which the third has no data. The first two hold a pool
 * with its level at 1 m, and the last is dry. */
static swe_stepper *small_pool(void) {
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_mesh_create_raster(4, 1, 2, 3, 100, 200, (double[]){0.25, 0.5, 0, 7},
                              (uint8_t[]){1, 1, 0, 1}, 4, &mesh));
    OK(swe_state_create(mesh, &state));
    OK(swe_state_set(state, "level", &(double){1}, 1));
    OK(swe_scheme_create("default", &scheme));
    OK(swe_stepper_create(scheme, state, &stepper));
    swe_scheme_release(scheme);
    swe_state_release(state);
    swe_mesh_release(mesh);
    return stepper;
}

static double number_after(const char *text, const char *label) {
    const char *found = strstr(text, label);
    ck_assert_msg(found, "no %s in %s", label, text);
    return strtod(found + strlen(label), NULL);
}

START_TEST(each_active_cell_has_a_row) {
    swe_stepper *stepper = small_pool();
    OK(swe_state_set(swe_stepper_state(stepper), "velocity_y", &(double){-2}, 1));
    OK(swe_stepper_write_cells(stepper, "final.csv"));
    ck_assert_str_eq(contents("final.csv", NULL),
                     "x,y,size,bed,depth,level,velocity_x,velocity_y,discharge,peak_depth,arrival\n"
                     "101,201.5,6,0.25,0.75,1,0,-2,1.5,0.75,\n"
                     "103,201.5,6,0.5,0.5,1,0,-2,1,0.5,\n"
                     "107,201.5,6,7,0,7,0,0,0,0,\n");
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_row_ends_with_the_arrival_to_the_bit) {
    swe_stepper *stepper = small_pool();
    OK(swe_stepper_set_field(stepper, "rain", &(double){0.03}, 1));
    OK(swe_stepper_advance(stepper, 5));
    double arrival[4];
    OK(swe_stepper_get_field(stepper, "arrival", arrival, 4));
    OK(swe_stepper_write_cells(stepper, "final.csv"));
    ck_assert_double_eq(strtod(strrchr(contents("final.csv", NULL), ',') + 1, NULL), arrival[3]);
    ck_assert_double_eq_tol(arrival[3], 0.1 / 0.03, 1e-9);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(each_gauge_has_a_row_for_each_time) {
    swe_stepper *stepper = small_pool();
    OK(swe_stepper_set_option(stepper, "gauge_every", 0.5));
    OK(swe_stepper_add_gauge(stepper, "Pool, west", 101, 201));
    OK(swe_stepper_add_gauge(stepper, "=hill", 107, 201));
    OK(swe_stepper_advance(stepper, 0.5));
    OK(swe_stepper_write_gauges(stepper, "gauges.csv"));
    ck_assert_str_eq(contents("gauges.csv", NULL),
                     "time,name,depth,level,velocity_x,velocity_y,discharge\n"
                     "0,\"Pool, west\",0.75,1,0,0,0\n"
                     "0.5,\"Pool, west\",0.75,1,0,0,0\n"
                     "0,'=hill,0,7,0,0,0\n"
                     "0.5,'=hill,0,7,0,0,0\n");
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(the_summary_has_the_totals_and_the_accounts) {
    swe_stepper *stepper = small_pool();
    OK(swe_stepper_add_inflow(stepper, "the \"spring\"", (size_t[]){0}, 1));
    OK(swe_stepper_set_inflow(stepper, "the \"spring\"", 0.25));
    OK(swe_stepper_set_option(stepper, "dt", 0.125));
    OK(swe_stepper_advance(stepper, 2));
    OK(swe_stepper_write_summary(stepper, "summary.json"));

    const char *json = contents("summary.json", NULL);
    ck_assert_ptr_nonnull(strstr(json, "\n  \"cells\": 3,\n  \"steps\": 16,\n"));
    ck_assert_double_eq(number_after(json, "\"time\": "), 2);
    ck_assert_double_eq(number_after(json, "\"volume_start\": "), 7.5);
    ck_assert_double_eq_tol(number_after(json, "\"volume_end\": "), 8, 1e-13);
    ck_assert_double_eq_tol(number_after(json, "\"volume_in\": "), 0.5, 1e-13);
    ck_assert_double_eq(number_after(json, "\"volume_out\": "), 0);
    ck_assert_double_eq_tol(number_after(json, "\"volume_error\": "), 0, 1e-13);
    ck_assert_double_gt(number_after(json, "\"face_fluxes\": "), 16);
    ck_assert_double_gt(number_after(json, "\"seconds\": "), 0);
    ck_assert_double_eq_tol(number_after(json, "\"inflow the \\\"spring\\\"\": {\"in\": "), 0.5,
                            1e-13);
    ck_assert_str_eq(json + strlen(json) - 8, "}\n  }\n}\n");
    swe_stepper_release(stepper);
}
END_TEST

static swe_status write_untitled_picture(const swe_stepper *stepper, const char *path) {
    return swe_stepper_write_picture(stepper, path, NULL);
}

static swe_status (*const writers[])(const swe_stepper *, const char *) = {
    swe_stepper_write_summary, swe_stepper_write_cells, swe_stepper_write_gauges,
    write_untitled_picture};

START_TEST(every_writer_names_a_null_or_a_bad_path) {
    swe_stepper *stepper = small_pool();
    REFUSED(writers[_i](NULL, "a"), SWE_INVALID, "'stepper' is null");
    REFUSED(writers[_i](stepper, NULL), SWE_INVALID, "'path' is null");
    REFUSED(writers[_i](stepper, "none/a"), SWE_FILE_ERROR, "cannot write none/a");
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_networks_rows_end_with_their_reach) {
    const canal ditch = {10, 0, 0, .cells = 2};
    const model m = make_river(
        NETWORK({make_canal(ditch), "in", "mid"}, {make_canal(ditch), "mid", "out"}), 0, 0);
    OK(swe_stepper_write_cells(m.stepper, "cells.csv"));
    const char *at = contents("cells.csv", &(size_t){0});
    const char *const ends[] = {",reach\n", ",a\n", ",a\n", ",b\n", ",b\n"};
    for (size_t k = 0; k < LENGTH(ends); k++) {
        at = strchr(at, '\n') + 1;
        ck_assert_mem_eq(at - strlen(ends[k]), ends[k], strlen(ends[k]));
    }
    ck_assert_str_eq(at, "");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_test(tests, a_networks_rows_end_with_their_reach);
    tcase_add_test(tests, each_active_cell_has_a_row);
    tcase_add_test(tests, a_row_ends_with_the_arrival_to_the_bit);
    tcase_add_test(tests, each_gauge_has_a_row_for_each_time);
    tcase_add_test(tests, the_summary_has_the_totals_and_the_accounts);
    tcase_add_loop_test(tests, every_writer_names_a_null_or_a_bad_path, 0, LENGTH(writers));
}
