/* A tide between stations, a wind and a reset of the records, on a raster that processes share. */
#include "core/error.h"
#include "formats/read/text.h"
#include "threads.h"

#include <stdlib.h>

static swe_status forecast(swe_stepper *stepper, const char *path) {
    TRY(swe_stepper_advance(stepper, 1));
    TRY(swe_stepper_reset_records(stepper));
    TRY(swe_stepper_advance(stepper, 2));
    return swe_stepper_write_cells(stepper, path);
}

static swe_status run_coast(swe_team *team, int rank, void *path) {
    (void)rank;
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    swe_status status = swe_case_read("valley.ini", &settings);
    if (status == SWE_OK) status = swe_team_build_case(team, settings, &stepper);
    if (status == SWE_OK) status = forecast(stepper, path);
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return status;
}

START_TEST(a_team_has_the_bits_of_one_process) {
    write_text("tide.csv", "time,a,b\n0,0.3,0.3\n2,0.8,0.1\n");
    write_text("wind.csv", "time,wind_x,wind_y\n0,0,0\n2,20,-9\n");
    write_valley(
        "[physics]\nwind_x = wind.csv\nwind_y = wind.csv\n[initial]\nlevel = 0.3\n"
        "[boundary rest]\ntype = absorbing\nstations = 1000 2005, 1030 2069\nvalue = tide.csv\n"
        "[run]\nend = 2\nabsorbing_time = 1\nthreads = 2\n");
    OK(run_coast(NULL, 0, "one.csv"));
    OK(run_team(3, run_coast, "three.csv"));
    char *expected = NULL, *found = NULL;
    OK(swi_text_load("one.csv", &expected));
    OK(swi_text_load("three.csv", &found));
    ck_assert(strcmp(expected, found) == 0);
    free(expected);
    free(found);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, a_team_has_the_bits_of_one_process);
}
