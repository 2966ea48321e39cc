/* A team takes from layers what a single process does, though most features miss most ranks. */
#include "formats/case/layers.h"
#include "threads.h"

static swe_status run_layers(swe_team *team, int rank, void *formats) {
    (void)rank;
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    swe_status status = swe_case_read("valley.ini", &settings);
    if (status == SWE_OK) status = swe_case_set_formats(settings, formats);
    if (status == SWE_OK) status = swe_case_set(settings, "output.gauges", "points.vec");
    if (status == SWE_OK) status = swe_team_build_case(team, settings, &stepper);
    if (status == SWE_OK) status = swe_stepper_advance(stepper, 2);
    if (status == SWE_OK) status = swe_stepper_write_cells(stepper, "final.csv");
    swe_stepper_release(stepper);
    swe_case_release(settings);
    return status;
}

START_TEST(a_team_has_the_bits_of_one_process) {
    write_text("zones.vec", "MOCK |class\npolygon 1000 2000, 1040 2000, 1040 2012|wood\n");
    write_text("points.vec", "MOCK |name\npoint 1010 2002|south\npoint 1005 2065|north\n");
    write_text("m.csv", "class,n\nwood,0.2\ngrass,0.03\n");
    write_text("a.vec", "MOCK |id|z\npolygon 1002 2002, 1008 2002, 1008 2008|a|-1\n"
                        "polygon 0 0, 9 0, 9 9|b|5\n"
                        "polygon 1010 2010, 1030 2010, 1030 2060, 1010 2060; 1015 2015, 1025 2015, "
                        "1025 2055|c|1\n");
    write_valley(
        "[physics]\nland_cover = zones.vec\nland_cover_attribute = class\n"
        "materials = m.csv\ndefault_class = grass\nrain = 900\n[run]\nend = 2\nthreads = 1\n"
        "[region @id]\npolygon = a.vec\nbed = @z\nroughness = roughness.asc\n");
    swe_formats *formats = mock_formats();
    char *alone = NULL, *together = NULL;
    OK(run_layers(NULL, 0, formats));
    OK(swi_text_load("final.csv", &alone));
    ck_assert_int_eq(remove("final.csv"), 0);
    OK(run_team(4, run_layers, formats));
    OK(swi_text_load("final.csv", &together));
    ck_assert(strcmp(alone, together) == 0);
    free(alone);
    free(together);

    write_text("m.csv", "class,n\ngrass,0.03\n");
    REFUSED(run_team(4, run_layers, formats), SWE_BAD_FILE, "it lacks the class wood");
    write_text("zones.vec", "MOCK |class\npolygon 0 0, 9 0, 9 9|grass\n");
    REFUSED(run_team(4, run_layers, formats), SWE_BAD_FILE, "does not overlap the model");
    swe_formats_release(formats);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, a_team_has_the_bits_of_one_process);
}
