/* A case's stations and wind. */
#include "basin.h"

#define SOUTH "[initial]\nlevel = 1\n[boundary south]\ntype = absorbing\n"
#define LISTED SOUTH "stations = 0 0, 40 0\n"
#define NAMED SOUTH "stations = stations.csv\nvalue = tide.csv\n"
#define WIND "[initial]\nlevel = 1\n[physics]\nwind_x = wind.csv\nwind_y = wind.csv\n"

static void write_stations(void) {
    write_text("stations.csv", "name,x,y\nPier D,0,0\nold_mill,40,0\n");
}

START_TEST(each_form_of_stations_gives_their_levels) {
    static const struct {
        const char *sections, *table;
    } forms[] = {
        {LISTED "value = 1.1 1.2\n", ""},
        {LISTED "value = tide.csv\n", "time,a,b (cm)\n0,1,100\n60,1.6,220\n"},
        {NAMED, "time (min),Old Mill (mm),spare,pier d\n0,1000,9,1\n1,2200,9,1.6\n"},
        {NAMED "[run]\nstart = 2024-01-01 00:01\nend = 60\n",
         "time,Pier D (m),old_mill\n2024-01-01 00:00,0.4,-0.2\n2024-01-01 00:02,1.6,2.2\n"},
    };
    write_stations();
    for (size_t k = 0; k < LENGTH(forms); k++) {
        write_text("tide.csv", forms[k].table);
        swe_stepper *stepper = built(basin_case(forms[k].sections));
        double levels[2] = {0};
        OK(swe_stepper_advance(stepper, 10));
        OK(swe_stepper_get_boundary_values(stepper, "south", levels, 2, &(size_t){0}));
        ck_assert_double_eq_tol(levels[0], 1.1, 1e-12);
        ck_assert_double_eq_tol(levels[1], 1.2, 1e-12);
        swe_stepper_release(stepper);
    }
}
END_TEST

START_TEST(a_mismatch_is_named) {
    static const struct {
        const char *sections, *table, *words;
    } faults[] = {
        {LISTED "value = 1\n", "", "needs 2 numbers"},
        {LISTED "value = tide.csv\n", "time,a,b,c\n0,1,1,1\n", "2 stations, but 3 columns"},
        {NAMED, "time,Pier D,mill\n0,1,1\n", "no column is named for the station 'old_mill'"},
        {NAMED, "time,Pier D,old_mill\n0,1,1\n9,-9999,1\n20,1,1\n", "missing data"},
        {SOUTH "stations = 0 0 40\nvalue = 1 1\n", "", "has 3 numbers"},
        {SOUTH "stations = 0 0, 4000 0\nvalue = 1 1\n", "", "station 2, at (4000, 0)"},
        {"[boundary west]\ntype = discharge\nvalue = 1\nstations = 0 0\n", "",
         "takes no 'stations'"},
        {WIND, "time,speed\n0,9\n", "no 'wind_x' column"},
        {"[physics]\nwind_y = wind.csv\n", "time,wind_x\n0,9\n", "no 'wind_y' column"},
    };
    write_stations();
    for (size_t k = 0; k < LENGTH(faults); k++) {
        write_text("tide.csv", faults[k].table);
        write_text("wind.csv", faults[k].table);
        swe_case *settings = basin_case(faults[k].sections);
        REFUSED(swe_case_build(settings, &(swe_stepper *){NULL}), SWE_BAD_FILE, faults[k].words);
        swe_case_release(settings);
    }
}
END_TEST

START_TEST(one_table_gives_both_components_of_the_wind_in_its_units) {
    write_text("wind.csv", "time,wind_y (km/h),wind_x (knots)\n0,-36,36\n60,-36,36\n");
    double found[2][CELLS];
    for (int k = 0; k < 2; k++) {
        swe_stepper *stepper = built(basin_case(
            k ? WIND : "[initial]\nlevel = 1\n[physics]\nwind_x = 18.52\nwind_y = -10\n"));
        OK(swe_stepper_advance(stepper, 3));
        OK(swe_state_get(swe_stepper_state(stepper), "level", found[k], CELLS));
        swe_stepper_release(stepper);
    }
    ck_assert_double_gt(found[0][3], 1 + 1e-5);
    for (size_t k = 0; k < CELLS; k++) ck_assert_double_eq_tol(found[1][k], found[0][k], 1e-12);
}
END_TEST

static void cancel(void *data, swe_progress *progress) {
    (void)data;
    progress->status = SWE_CANCELLED;
}

START_TEST(a_host_can_cancel_a_steady_start) {
    swe_case *settings = basin_case("[initial]\nlevel = 1\nsteady = yes\n");
    OK(swe_case_set_progress(settings, cancel, NULL));
    REFUSED(swe_case_build(settings, &(swe_stepper *){NULL}), SWE_CANCELLED, "cancelled");
    swe_case_release(settings);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, each_form_of_stations_gives_their_levels);
    tcase_add_test(tests, a_mismatch_is_named);
    tcase_add_test(tests, one_table_gives_both_components_of_the_wind_in_its_units);
    tcase_add_test(tests, a_host_can_cancel_a_steady_start);
}
