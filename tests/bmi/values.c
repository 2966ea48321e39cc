/* The BMI's variables: their names, and what setting them does. */
#include "bmi/models.h"

#define SPRING "land_surface_water_source~hot-spring__volume_flow_rate"
#define INLET "land_surface_water_inlet~upstream__volume_flow_rate"
#define OUTLET "land_surface_water_outlet~downstream__volume_flow_rate"
#define TIDE "land_surface_water_boundary~downstream__elevation"
#define RUNOFF "land_surface_water__runoff_depth"
#define AREA "basin__area"
#define DISCHARGE "channel_water_x-section__volume_flow_rate"

static const char *const lake = "[initial]\ndepth = 1\n[run]\nend = 100\n";
/* A fixed step, since a last step that is cut short would stir the steady flow by 1e-6. */
static const char *const river =
    "[physics]\nroughness = 0.03\n[initial]\nlevel = 1\n"
    "[boundary upstream]\ntype = Discharge\nvalue = 1\n"
    "[boundary downstream]\ntype = level\nvalue = 1\n"
    "[region Hot Spring]\nrange = 40 60\ninflow = 0\n[run]\nend = 100\ndt = 1\n";

static void expect_names(Bmi *m, int (*count_of)(Bmi *, int *), int (*names_of)(Bmi *, char **),
                         const char *const (*expected)[2], int count) {
    char texts[9][BMI_MAX_VAR_NAME], *names[9], unit[BMI_MAX_UNITS_NAME];
    for (int k = 0; k < 9; k++) names[k] = texts[k];
    int found = 0;
    OK(count_of(m, &found));
    ck_assert_int_eq(found, count);
    OK(names_of(m, names));
    for (int k = 0; k < count; k++) {
        ck_assert_str_eq(names[k], expected[k][0]);
        OK(m->get_var_units(m, names[k], unit));
        ck_assert_str_eq(unit, expected[k][1]);
    }
}

START_TEST(the_case_decides_the_variables) {
    Bmi m = open_canal(river);
    const char *const inputs[][2] = {
        {RAIN, "m s-1"}, {INLET, "m3 s-1"}, {TIDE, "m"}, {SPRING, "m3 s-1"}};
    const char *const outputs[][2] = {
        {DEPTH, "m"},        {LEVEL, "m"},
        {VELOCITY, "m s-1"}, {DISCHARGE, "m3 s-1"},
        {BED, "m"},          {"land_surface_water_outlet~upstream__volume_flow_rate", "m3 s-1"},
        {OUTLET, "m3 s-1"},  {RUNOFF, "m"},
        {AREA, "m2"}};
    expect_names(&m, m.get_input_item_count, m.get_input_var_names, inputs, LENGTH(inputs));
    expect_names(&m, m.get_output_item_count, m.get_output_var_names, outputs, LENGTH(outputs));
    ck_assert_double_eq(value_at(&m, INLET, 0), 1);
    FAILS(m.get_var_grid(&m, "land_surface_water_depth", &(int){0}), "did you mean '" DEPTH);
    FAILS(m.get_var_grid(&m, NULL, &(int){0}), "null");
    OK(m.finalize(&m));

    write_text("twins.ini", "[mesh]\nchannel = canal.csv\n[run]\nend = 1\n"
                            "[region a b]\nrange = 0 50\ninflow = 1\n"
                            "[region a_b]\nrange = 0 50\ninflow = 1\n");
    FAILS(m.initialize(&m, "twins.ini"), "'a b' and 'a_b' would both be");
}
END_TEST

START_TEST(a_river_carries_the_inflows_that_were_set_to_the_level_that_was_set) {
    Bmi m = open_canal(river);
    OK(m.set_value(&m, INLET, &(double){2}));
    *pointer_to(&m, SPRING) = 0.5;
    *pointer_to(&m, TIDE) = 1.5;
    OK(m.update_until(&m, 5000));
    OK(m.update_until(&m, 5100));
    ck_assert_double_eq_tol(value_at(&m, DISCHARGE, 1), 2, 1e-6);
    ck_assert_double_eq_tol(value_at(&m, OUTLET, 0), 2.5, 1e-6);
    ck_assert_double_eq_tol(value_at(&m, LEVEL, 9), 1.5, 0.02); /* half a cell of friction */
    OK(m.finalize(&m));
}
END_TEST

START_TEST(an_inflows_series_holds_until_the_host_takes_over) {
    write_text("flow.csv", "time,inflow\n0,0\n100,12\n");
    Bmi m = open_pond("[region hot spring]\ncircle = 115 520 99\ninflow = flow.csv\n"
                      "[run]\nend = 100\n");
    double *inflow = pointer_to(&m, SPRING);
    ck_assert_double_nan(*inflow);
    OK(m.update_until(&m, 100));
    *inflow = 0;
    OK(m.update_until(&m, 200));
    ck_assert_double_eq_tol(value_at(&m, DEPTH, 0), 600.0 / POND_AREA, 1e-12);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(rain_written_through_a_pointer_raises_the_water_behind_another) {
    Bmi m = open_pond(lake);
    double *rain = pointer_to(&m, RAIN), *level = pointer_to(&m, LEVEL), expected = 2;
    for (int hour = 1; hour <= 3; hour++) {
        for (int k = 0; k < POND_CELLS; k++) rain[k] = 1e-6 * hour;
        OK(m.update_until(&m, 3600 * hour));
        expected += 3600 * 1e-6 * hour;
        ck_assert_double_eq_tol(level[4], expected, 1e-11);
    }
    ck_assert_ptr_eq(pointer_to(&m, LEVEL), level);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(writes_by_every_way_add_up) {
    Bmi m = open_pond(lake);
    double *depth = pointer_to(&m, DEPTH), *level = pointer_to(&m, LEVEL), found[POND_CELLS];
    depth[0] = 2;
    level[1] = 4;
    OK(m.set_value_at_indices(&m, DEPTH, (int[]){3, 2}, 2, (double[]){5, 4}));
    level[4] = 7;
    depth[5] = 7;
    OK(m.get_value(&m, DEPTH, found));
    for (int k = 0; k < POND_CELLS; k++) {
        ck_assert_double_eq(found[k], 2 + k);
        ck_assert_double_eq(level[k], 3 + k);
    }
    depth[0] = 9;
    OK(m.set_value(&m, DEPTH, depth));
    ck_assert_double_eq(level[0], 10);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(bad_values_and_indices_change_nothing) {
    Bmi m = open_pond(lake);
    double values[POND_CELLS] = {3, -1};
    FAILS(m.set_value(&m, DEPTH, values), DEPTH);
    FAILS(m.set_value(&m, BED, values), "read only");
    FAILS(m.set_value(&m, DEPTH, NULL), "null");
    FAILS(m.set_value_at_indices(&m, DEPTH, (int[]){0, 6}, 2, values), "6 is not from 0 to 5");
    FAILS(m.get_value_at_indices(&m, DEPTH, values, (int[]){0, -1}, 2), "index -1");
    FAILS(m.get_value_at_indices(&m, DEPTH, values, (int[]){0}, -1), "count of indices is -1");
    FAILS(m.get_value_at_indices(&m, DEPTH, values, NULL, 1), "indices are null");
    OK(m.set_value_at_indices(&m, DEPTH, NULL, 0, NULL));
    ck_assert_double_eq(values[0], 3);
    ck_assert_double_eq(value_at(&m, DEPTH, 0), 1);

    pointer_to(&m, RAIN)[2] = -1;
    FAILS(m.update(&m), RAIN);
    ck_assert_double_eq(current_time(&m), 0);
    OK(m.set_value(&m, RAIN, (double[POND_CELLS]){0}));
    OK(m.update(&m));
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_lent_array_shows_what_was_written_to_another) {
    Bmi m = open_pond(lake);
    double *depth = pointer_to(&m, DEPTH);
    depth[0] = 2;
    const double *level = pointer_to(&m, LEVEL);
    ck_assert_double_eq(level[0], 3);
    depth[0] = 3;
    FAILS(m.set_value(&m, BED, depth), "read only");
    ck_assert_double_eq(value_at(&m, DEPTH, 0), 3);
    ck_assert_double_eq(level[0], 4);

    double *rain = pointer_to(&m, RAIN);
    depth[0] = 4;
    rain[0] = -1;
    FAILS(m.update(&m), RAIN);
    ck_assert_double_eq(level[0], 5);
    ck_assert_double_eq(pointer_to(&m, RAIN)[0], -1);
    FAILS(m.update(&m), RAIN);
    rain[0] = 0;
    OK(m.update(&m));
    OK(m.finalize(&m));
}
END_TEST

START_TEST(water_written_to_a_dry_cell_takes_the_velocity_written_with_it) {
    Bmi m = open_pond("[run]\nend = 1\n");
    double *depth = pointer_to(&m, DEPTH), *velocity = pointer_to(&m, VELOCITY);
    depth[0] = 2;
    velocity[0] = 0.5;
    OK(m.set_value(&m, DEPTH, depth));
    ck_assert_double_eq(value_at(&m, VELOCITY, 0), 0.5);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_level_with_gaps_can_be_read_and_set_again) {
    write_text("holed.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 -9999\n");
    Bmi m = open_case("[mesh]\nraster = holed.asc\n", lake);
    double level[2];
    OK(m.get_value(&m, LEVEL, level));
    ck_assert_double_nan(level[1]);
    level[0] += 1;
    OK(m.set_value(&m, LEVEL, level));
    ck_assert_double_eq(value_at(&m, DEPTH, 0), 2);
    OK(m.finalize(&m));
}
END_TEST

static const char *const places[][2] = {
    {"St. Mary's (No. 2)", "land_surface_water_source~st-mary-s-no-2__volume_flow_rate"},
    {"_Rh\xc3\xb4ne", "land_surface_water_source~rhc3b4ne__volume_flow_rate"},
    {"+", "land_surface_water_source__volume_flow_rate"},
};

START_TEST(any_place_gets_a_name_of_the_standard_form) {
    char text[200];
    (void)snprintf(text, sizeof text, "[region %s]\nrange = 0 50\ninflow = 3\n[run]\nend = 1\n",
                   places[_i][0]);
    Bmi m = open_canal(text);
    ck_assert_double_eq(value_at(&m, places[_i][1], 0), 3);
    OK(m.finalize(&m));
}
END_TEST

/* NextGen takes its main output for a depth in each step of an hour. */
static double flow_in_nextgen(Bmi *m, double square_kilometres) {
    return *pointer_to(m, RUNOFF) * square_kilometres * 1e6 / 3600;
}

START_TEST(the_runoff_of_steady_rain_is_its_depth) {
    write_text("hill.asc", "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n"
                           "-9999 3 2 1\n4 3 2 1\n");
    Bmi m = open_case("[mesh]\nraster = hill.asc\n[physics]\nroughness = 0.05\n",
                      "[boundary east]\ntype = normal-depth\nvalue = 0.1\n[run]\nend = 1\n");
    ck_assert_double_eq(value_at(&m, AREA, 0), 700);
    ck_assert_double_eq(flow_in_nextgen(&m, 7e-4), 0);
    double rain[8];
    for (int k = 0; k < 8; k++) rain[k] = 1e-5;
    for (int hour = 1; hour <= 3; hour++) {
        OK(m.set_value(&m, RAIN, rain));
        OK(m.update_until(&m, 3600 * hour));
    }
    ck_assert_double_eq_tol(value_at(&m, RUNOFF, 0), 0.036, 1e-5);
    ck_assert_double_eq_tol(flow_in_nextgen(&m, 7e-4), 700 * 1e-5, 1e-6);
    OK(m.finalize(&m));
}
END_TEST

START_TEST(a_rivers_runoff_is_over_the_area_that_the_host_gives) {
    Bmi m = open_canal(river);
    ck_assert(isnan(value_at(&m, RUNOFF, 0)));
    FAILS(m.set_value(&m, AREA, &(double){0}), "above zero");
    FAILS(m.set_value(&m, RUNOFF, &(double){1}), "read only");
    OK(m.set_value(&m, AREA, &(double){12e6}));
    OK(m.update_until(&m, 3600));
    OK(m.update_until(&m, 7200));
    ck_assert_double_eq_tol(flow_in_nextgen(&m, 12), 1, 1e-4);
    OK(m.finalize(&m));
}
END_TEST

/* One cell holds pixels at 0, 1, 1 and 2 m, so 0.1 m of rain stands 0.4 m deep on the lowest. */
START_TEST(a_subgrid_cell_counts_its_depth_from_its_lowest_pixel) {
    write_text("pit.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 1\n1 2\n");
    Bmi model = open_case("[mesh]\nraster = pit.asc\ncell_size = 2\n", "[run]\nend = 100\n");
    OK(model.set_value(&model, RAIN, &(double){1e-3}));
    OK(model.update_until(&model, 100));
    ck_assert(value_at(&model, BED, 0) == 0);
    ck_assert_double_eq_tol(value_at(&model, DEPTH, 0), 0.4, 0.01);
    ck_assert_double_eq_tol(value_at(&model, LEVEL, 0), 0.4, 0.01);
    OK(model.finalize(&model));
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, the_case_decides_the_variables);
    tcase_add_test(tests, the_runoff_of_steady_rain_is_its_depth);
    tcase_add_test(tests, a_rivers_runoff_is_over_the_area_that_the_host_gives);
    tcase_add_test(tests, a_river_carries_the_inflows_that_were_set_to_the_level_that_was_set);
    tcase_add_test(tests, an_inflows_series_holds_until_the_host_takes_over);
    tcase_add_test(tests, rain_written_through_a_pointer_raises_the_water_behind_another);
    tcase_add_test(tests, writes_by_every_way_add_up);
    tcase_add_test(tests, bad_values_and_indices_change_nothing);
    tcase_add_test(tests, a_lent_array_shows_what_was_written_to_another);
    tcase_add_test(tests, water_written_to_a_dry_cell_takes_the_velocity_written_with_it);
    tcase_add_test(tests, a_level_with_gaps_can_be_read_and_set_again);
    tcase_add_loop_test(tests, any_place_gets_a_name_of_the_standard_form, 0, LENGTH(places));
    tcase_add_test(tests, a_subgrid_cell_counts_its_depth_from_its_lowest_pixel);
}
