#include "basin.h"

typedef double field[CELLS];

static void expect_state(const swe_stepper *stepper, const char *name, const field expected) {
    field values;
    OK(swe_state_get(swe_stepper_state(stepper), name, values, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++) ck_assert_double_eq(values[cell], expected[cell]);
}

static double option(const swe_stepper *stepper, const char *name) {
    double value = NAN;
    OK(swe_stepper_get_option(stepper, name, &value));
    return value;
}

static double net_volume(const swe_stepper *stepper, const char *account) {
    double in = NAN, out = NAN;
    OK(swe_stepper_get_account(stepper, account, &in, &out));
    return in - out;
}

START_TEST(regions_apply_in_order_on_the_raised_bed) {
    swe_stepper *stepper = built(basin_case("[initial]\nlevel = 1\nvelocity_x = 0.5\n"
                                            "[region west]\npolygon = 0 0, 20 0, 20 20, 0 20\n"
                                            "level = 3\n"
                                            "[region hole]\ncircle = 15 15 1\ndepth = 0\n"
                                            "[region bank]\npolygon = 0 0,40 0,40 10,0 10,\n"
                                            "raise = 1.5\n"
                                            "[region wall]\ncircle = 5, 5, 1\nraise = 0.25\n"));
    expect_state(stepper, "depth", (field){1.25, 1.5, 0, 0, 3, 0, 1, 1});
    expect_state(stepper, "level", (field){3, 3, 1.5, 1.5, 3, 0, 1, 1});
    expect_state(stepper, "velocity_x", (field){0.5, 0.5, 0, 0, 0.5, 0, 0.5, 0.5});
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(fields_come_from_grids_beside_the_case) {
    ck_assert(make_folder("my case") && make_folder("my case/données"));
    write_text("my case/2024.asc", GRID_HEADER "0 0 0 -9999\n0 0 0 0\n");
    write_text("my case/données/h.asc", GRID_HEADER "5 6 7 -9999\n1 2 3 4\n");
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("my case/case.ini", "[mesh]\nraster = 2024.asc\n[run]\nend = 1\n"
                                                    "[initial]\ndepth = données\\h.asc\n"),
                     &settings));
    swe_stepper *stepper = built(settings);
    expect_state(stepper, "depth", (field){1, 2, 3, 4, 5, 6, 7, 0});
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(regions_alone_may_give_the_roughness) {
    swe_stepper *stepper = built(basin_case("[region all]\ncircle = 0 0 99\nroughness = 0.04\n"
                                            "[region road]\ncircle = 15 5 1\nroughness = 0.02\n"));
    field roughness;
    OK(swe_stepper_get_field(stepper, "roughness", roughness, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++)
        ck_assert_double_eq(roughness[cell], cell == 1 ? 0.02 : 0.04);
    swe_stepper_release(stepper);
}
END_TEST

/* The speed after 10 s of a current of 1 m/s, 1 m deep, that has no end. */
static double speed_with(const char *key, const char *value) {
    swe_case *settings = basin_case("[physics]\nroughness = 0.05\n"
                                    "[initial]\ndepth = 1\nvelocity_x = 1\n"
                                    "[boundary west]\ntype = periodic\n"
                                    "[boundary east]\ntype = periodic\n[run]\nend = 10\ndt = 0.01");
    OK(swe_case_set(settings, key, value));
    swe_stepper *stepper = built(settings);
    field speed;
    OK(swe_stepper_advance(stepper, 10));
    OK(swe_state_get(swe_stepper_state(stepper), "speed", speed, CELLS));
    swe_stepper_release(stepper);
    return speed[0];
}

START_TEST(a_roughness_means_manning_unless_a_law_is_named) {
    ck_assert_double_eq_tol(speed_with("scheme.flux", "Rusanov"), 1 / (1 + 9.81 * 0.0025 * 10),
                            1e-3);
    ck_assert_double_eq_tol(speed_with("physics.friction", "darcy-weisbach"),
                            1 / (1 + 0.05 / 8 * 10), 1e-3);
    ck_assert_double_eq(speed_with("physics.friction", "None"), 1);
}
END_TEST

START_TEST(options_reach_the_stepper) {
    swe_stepper *stepper =
        built(basin_case("[physics]\ngravity = 1.62\n"
                         "[run]\nend = 1\ncfl = 0.3\nthreads = 3\nisa = Baseline\n"
                         "[output]\ngauge_every = 5\narrival_depth = 0.25\n"));
    ck_assert_double_eq(option(stepper, "gravity"), 1.62);
    ck_assert_double_eq(option(stepper, "cfl"), 0.3);
    ck_assert_double_eq(option(stepper, "threads"), 3);
    ck_assert_double_eq(option(stepper, "gauge_every"), 5);
    ck_assert_double_eq(option(stepper, "arrival_depth"), 0.25);
    ck_assert_str_eq(swe_stepper_isa(stepper), "baseline");
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(forcing_brings_the_stated_volumes) {
    write_text("flood.csv", "time (min),flow (l/s)\n0,0\n0.5,2000\n1,0\n");
    swe_stepper *stepper = built(basin_case(
        "[physics]\nrain = 36\ninfiltration = 18\n[initial]\ndepth = 1\n"
        "[region pump]\ncircle = 5 5 1\ninflow = -0.5\n"
        "[boundary Creek]\nside = North\nrange = 10 20\ntype = discharge\nvalue = flood.csv\n"));
    OK(swe_stepper_advance(stepper, 60));
    ck_assert_double_eq_tol(net_volume(stepper, "rain"), 1e-5 * 800 * 60, 1e-12);
    ck_assert_double_eq_tol(net_volume(stepper, "infiltration"), -5e-6 * 800 * 60, 1e-12);
    ck_assert_double_eq_tol(net_volume(stepper, "inflow pump"), -30, 1e-10);
    ck_assert_double_eq_tol(net_volume(stepper, "boundary Creek"), 60, 1e-10);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(the_rest_is_what_no_other_section_names) {
    swe_stepper *stepper =
        built(basin_case("[boundary Rest]\ntype = open\n[boundary north]\n"
                         "[boundary west]\nline = 9 -2, 31 3\ntype = discharge\nvalue = 2\n"));
    static const char *const names[] = {"west", "east", "south", "north", "Rest"};
    static const size_t faces[] = {2, 0, 0, 4, 6};
    for (size_t k = 0, found = 0; k < LENGTH(names); k++) {
        ck_assert_str_eq(swe_stepper_boundary_name(stepper, k), names[k]);
        OK(swe_stepper_get_boundary(stepper, names[k], "bed", NULL, 0, &found));
        ck_assert_uint_eq(found, faces[k]);
    }
    OK(swe_stepper_advance(stepper, 10));
    ck_assert_double_eq_tol(net_volume(stepper, "boundary west"), 20, 1e-10);
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(dated_series_share_one_clock) {
    write_text("early.csv", "time,inflow\n2024-03-01 00:00,1\n2024-03-01 00:01,0\n");
    write_text("late.csv", "time,inflow\n2024-03-01 00:00:30,1\n2024-03-01 00:01,0\n");
    swe_case *settings = basin_case("[region a]\ncircle = 5 5 1\ninflow = early.csv\n"
                                    "[region b]\ncircle = 35 5 1\ninflow = late.csv\n");
    swe_stepper *stepper = NULL;
    REFUSED(swe_case_build(settings, &stepper), SWE_BAD_FILE, "begin at different dates");
    OK(swe_case_set(settings, "run.start", "2024-02-29T23:59:50Z"));
    REFUSED(swe_case_build(settings, &stepper), SWE_BAD_FILE, "has a time zone");
    OK(swe_case_set(settings, "run.start", "2024-02-29 23:59:50"));
    stepper = built(settings);
    OK(swe_stepper_advance(stepper, 100));
    ck_assert_double_eq_tol(net_volume(stepper, "inflow a"), 10 + 30, 1e-10);
    ck_assert_double_eq_tol(net_volume(stepper, "inflow b"), 40 + 15, 1e-10);
    swe_stepper_release(stepper);
}
END_TEST

static const struct {
    const char *type, *keys;
    double values[4];
    size_t count;
} boundaries[] = {
    {"open", "", {0}, 0},
    {"level", "value = 1.5", {1.5}, 1},
    {"depth", "value = 0.5", {0.5}, 1},
    {"head", "value = 1.5", {1.5}, 1},
    {"discharge", "value = -3", {-3}, 1},
    {"state", "value = 1 5 0.5", {1, 5, 0.5}, 3},
    {"normal-depth", "value = 1e-3", {1e-3}, 1},
    {"rating", "value = rating.csv", {0.5, 0, 2, 30}, 4},
    {"weir", "value = 0.5", {0.5}, 1},
    {"weir", "value = 0.5\ncoefficient = 0.4", {0.5, 0.4}, 2},
};

START_TEST(each_boundary_acts_as_through_the_api) {
    write_text("rating.csv", "Q (m3/s);Stage (cm)\n0;50\n30;200\n");
    const char *lake = "[physics]\nroughness = 0.03\n[initial]\ndepth = 1\nvelocity_x = -0.1\n";
    char sections[256];
    (void)snprintf(sections, sizeof sections, "%s[boundary WEST]\ntype = %s\n%s", lake,
                   boundaries[_i].type, boundaries[_i].keys);
    swe_stepper *by_case = built(basin_case(sections)), *by_api = built(basin_case(lake));
    OK(swe_stepper_set_boundary(by_api, "west", boundaries[_i].type, boundaries[_i].values,
                                boundaries[_i].count));
    OK(swe_stepper_advance(by_case, 5));
    OK(swe_stepper_advance(by_api, 5));
    ck_assert_double_gt(fabs(net_volume(by_api, "boundary west")), 1);
    ck_assert_double_eq_tol(net_volume(by_case, "boundary west"),
                            net_volume(by_api, "boundary west"), 1e-10);
    swe_stepper_release(by_case);
    swe_stepper_release(by_api);
}
END_TEST

START_TEST(an_override_of_the_type_drops_the_old_value) {
    swe_case *settings = basin_case("[boundary west]\ntype = level\nvalue = 2\n");
    OK(swe_case_set(settings, "boundary.west.type", "wall"));
    swe_stepper *stepper = built(settings);
    OK(swe_stepper_advance(stepper, 5));
    expect_state(stepper, "depth", (field){0});
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(gauges_record_the_cells_that_hold_them) {
    write_text("h.asc", GRID_HEADER "5 6 7 8\n1 2 3 4\n");
    write_text("g.csv",
               "Gauges\nNorthing (km);Name;Easting\n0,015;\"Pont; \"\"neuf\"\"\";25\n0;7;1\n");
    swe_stepper *stepper = built(basin_case("[initial]\ndepth = h.asc\n[output]\ngauges = g.csv"));
    const char *names[] = {"Pont; \"neuf\"", "7"};
    OK(swe_stepper_advance(stepper, 0.1));
    for (size_t k = 0; k < LENGTH(names); k++) {
        double depth = 0;
        size_t found = 0;
        ck_assert_str_eq(swe_stepper_gauge_name(stepper, k), names[k]);
        OK(swe_stepper_get_gauge(stepper, names[k], "depth", &depth, 1, &found));
        ck_assert_double_eq(depth, k == 0 ? 7 : 1);
    }
    swe_stepper_release(stepper);
}
END_TEST

static const struct {
    const char *rows;
    size_t gauges;
} summaries[] = {{"a,5,5\nb,16,5\nTotal,21,10\n", 2},
                 {"a,5,5\nb,16,5\nSUM:,21,10\nMean,10.5,5.0\n", 2},
                 {"a,5,5\nb,6,5\nc,9,5\nAverage,6.67,5\n", 3},
                 {"a,5,5\nb,16,5\nTotal,,\n", 2},
                 {"Total,5,5\nb,16,5\n", 2},
                 {"Mean,5,5\n", 1},
                 {"a,5,5\nSummit,5,5\n", 2}};

static swe_case *case_with_gauges(const char *rows) {
    char text[256];
    (void)snprintf(text, sizeof text, "name,x,y\n%s", rows);
    write_text("g.csv", text);
    return basin_case("[output]\ngauges = g.csv");
}

START_TEST(a_row_that_sums_up_the_gauges_is_no_gauge) {
    swe_stepper *stepper = built(case_with_gauges(summaries[_i].rows));
    ck_assert_ptr_nonnull(swe_stepper_gauge_name(stepper, summaries[_i].gauges - 1));
    ck_assert_ptr_null(swe_stepper_gauge_name(stepper, summaries[_i].gauges));
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_total_that_is_not_the_sum_is_refused_by_name) {
    swe_case *settings = case_with_gauges("a,5,5\nb,16,5\nTotal,22,10\n");
    swe_stepper *stepper = NULL;
    REFUSED(swe_case_build(settings, &stepper), SWE_BAD_FILE,
            "g.csv, line 4: 'Total' is ambiguous");
    swe_case_release(settings);
}
END_TEST

START_TEST(the_real_cases_are_built) {
    const char *names[] = {"malpasset/raster.ini", "merewether/case.ini", "monai/case.ini"};
    const size_t cells[] = {863 * 460, 321 * 416, 393 * 244};
    swe_case *settings = NULL;
    OK(swe_case_read(real_data(names[_i]), &settings));
    swe_stepper *stepper = built(settings);
    ck_assert_uint_eq(swe_mesh_cell_count(swe_state_mesh(swe_stepper_state(stepper))), cells[_i]);
    swe_stepper_release(stepper);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, regions_apply_in_order_on_the_raised_bed);
    tcase_add_test(tests, fields_come_from_grids_beside_the_case);
    tcase_add_test(tests, regions_alone_may_give_the_roughness);
    tcase_add_test(tests, a_roughness_means_manning_unless_a_law_is_named);
    tcase_add_test(tests, options_reach_the_stepper);
    tcase_add_test(tests, forcing_brings_the_stated_volumes);
    tcase_add_test(tests, the_rest_is_what_no_other_section_names);
    tcase_add_test(tests, dated_series_share_one_clock);
    tcase_add_loop_test(tests, each_boundary_acts_as_through_the_api, 0, LENGTH(boundaries));
    tcase_add_test(tests, an_override_of_the_type_drops_the_old_value);
    tcase_add_test(tests, gauges_record_the_cells_that_hold_them);
    tcase_add_loop_test(tests, a_row_that_sums_up_the_gauges_is_no_gauge, 0, LENGTH(summaries));
    tcase_add_test(tests, a_total_that_is_not_the_sum_is_refused_by_name);
    if (have_real_data()) tcase_add_loop_test(tests, the_real_cases_are_built, 0, 3);
}
