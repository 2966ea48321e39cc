/* A host in a Turkish locale, which has a decimal comma, and where the small form of I is not i. */
#include "support/files.h"

#include "formats/read/text.h"
#include "mesh/patchwork.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static void enter_locale(void) {
    ck_assert_ptr_nonnull(setlocale(LC_ALL, TURKISH));
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}

static const char *const meshes[] = {"RASTER = bed.asc", "POLYGONS = bed.2dm", "CHANNEL = bed.csv"};

static swe_stepper *run_case(const char *mesh) {
    write_text("bed.asc", "NCOLS 2\nNROWS 1\nXLLCORNER 0.25\nYLLCORNER 0\nCELLSIZE 1.5\n"
                          "0.30000000000000004 1.5e-300\n");
    write_text("bed.2dm", "MESH2D\nE3T 1 1 2 3 1\nND 1 0 0 0.1\nND 2 3.5 0 0.2\nND 3 0 3.5 0.3\n");
    write_text("bed.csv", "X;BED;WIDTH\n0;0,25;1,5\n300,5;0,125;1,5\n");
    write_text("rain.csv", "TIME (MIN),RAIN (IN/H)\n0,0.5\n1.5,2.5\n");
    write_text("gauges.csv", "ID,X,Y\nİzmir,0.75,0.25\n");
    char text[256];
    (void)snprintf(text, sizeof text,
                   "[MESH]\n%s\n[PHYSICS]\nRAIN = rain.csv\n[INITIAL]\nLEVEL = 0.75\n[RUN]\n"
                   "END = 0.5\n[OUTPUT]\nGAUGES = gauges.csv\n",
                   mesh);
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_case_read(write_text("case.ini", text), &settings));
    OK(swe_case_build(settings, &stepper));
    swe_case_release(settings);
    OK(swe_stepper_advance(stepper, 0.5));
    return stepper;
}

static swe_status write_picture(const swe_stepper *stepper, const char *path) {
    return swe_stepper_write_picture(stepper, path, "Title");
}

static swe_status write_hydrographs(const swe_stepper *stepper, const char *path) {
    return swe_stepper_write_hydrographs(stepper, path, "Title");
}

static void expect_same_files(const char *one, const char *other) {
    char *first = NULL, *second = NULL;
    size_t length = 0, second_length = 0;
    OK(swi_bytes_load(one, &first, &length));
    OK(swi_bytes_load(other, &second, &second_length));
    ck_assert(length == second_length && memcmp(first, second, length) == 0);
    free(first);
    free(second);
}

START_TEST(the_files_written_are_those_of_the_plain_locale) {
    swe_status (*const writers[])(const swe_stepper *, const char *) = {
        swe_stepper_write_cells, swe_stepper_write_gauges, write_picture, write_hydrographs};
    char names[2][LENGTH(writers)][16];
    for (int local = 0; local < 2; local++) {
        if (local) enter_locale();
        swe_stepper *stepper = run_case(meshes[_i]);
        for (size_t k = 0; k < LENGTH(writers); k++) {
            (void)snprintf(names[local][k], sizeof names[local][k], "%d-%zu", local, k);
            OK(writers[k](stepper, names[local][k]));
            if (local) expect_same_files(names[0][k], names[1][k]);
        }
        swe_stepper_release(stepper);
    }
}
END_TEST

static void expect_in_file(const char *path, const char *part) {
    char *text = NULL;
    OK(swi_text_load(path, &text));
    ck_assert_msg(strstr(text, part), "%s lacks '%s'", path, part);
    free(text);
}

START_TEST(numbers_are_written_with_a_point) {
    enter_locale();
    swe_stepper *stepper = run_case(meshes[0]);
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    OK(swe_field_write("out.asc", mesh, mesh_field(mesh, "bed"), 2));
    expect_in_file("out.asc", "0.30000000000000004 1.5e-300");
    OK(swe_stepper_write_summary(stepper, "summary.json"));
    expect_in_file("summary.json", "\"time\": 0.5,");
    OK(swe_vtk_series_write("a.pvd", (const char *[]){"a.vtu"}, (double[]){0.5}, 1));
    expect_in_file("a.pvd", "timestep=\"0.5\"");
    REFUSED(swe_stepper_add_gauge(stepper, "far", 9.5, 0.25), SWE_INVALID, "(9.5, 0.25)");
    swe_stepper_release(stepper);
}
END_TEST

START_TEST(a_message_keeps_its_other_commas) {
    enter_locale();
    (void)FAIL(SWE_INVALID, "%s 100%%, %g,%.*f, %d,%e", "1,5", 2.0, 2, -0.25, 3, 1.5);
    ck_assert_str_eq(swe_error_message(), "1,5 100%, 2,-0.25, 3,1.500000e+00");
}
END_TEST

static void leave_locale(void) { (void)setlocale(LC_ALL, "C"); }

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_checked_fixture(tests, NULL, leave_locale);
    tcase_add_loop_test(tests, the_files_written_are_those_of_the_plain_locale, 0, LENGTH(meshes));
    tcase_add_test(tests, numbers_are_written_with_a_point);
    tcase_add_test(tests, a_message_keeps_its_other_commas);
}
