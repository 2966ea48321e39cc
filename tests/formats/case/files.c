/* The files that a case reads, and the kinds that it asks to have written. */
#include "support/files.h"
#include "core/platform.h"

#include <stdio.h>

static const char *inputs_of(const swe_case *settings) {
    static char listed[256];
    int length = 0;
    for (size_t k = 0;; k++) {
        const char *path = "";
        OK(swe_case_input_path(settings, k, &path));
        if (!path) return listed;
        length +=
            snprintf(listed + length, sizeof listed - (size_t)length, "%s;", swi_file_name(path));
    }
}

START_TEST(each_input_is_listed_once_with_its_prj) {
    static const char *const files[] = {"bed.asc", "bed.prj", "10m",  "tide.csv", "tide.prj",
                                        "level",   "60",      "hllc", "n 2.asc",  "unused.asc"};
    for (size_t k = 0; k < LENGTH(files); k++) write_text(files[k], "-");
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("a.ini", "[mesh]\nraster = bed.asc\n[initial]\ndepth = 10m\n"
                                         "[boundary west]\ntype = level\nvalue = tide.csv\n"
                                         "[boundary east]\ntype = level\nvalue = tide.csv\n"
                                         "[physics]\nrain = missing.csv\n[scheme]\nflux = hllc\n"
                                         "[run]\nend = 60\n"),
                     &settings));
    ck_assert_str_eq(inputs_of(settings), "a.ini;bed.asc;bed.prj;10m;tide.csv;");
    OK(swe_case_set(settings, "initial.depth", "0"));
    OK(swe_case_set(settings, "region wood.roughness", "n 2.asc"));
    ck_assert_str_eq(inputs_of(settings), "a.ini;bed.asc;bed.prj;tide.csv;n 2.asc;");
    REFUSED(swe_case_input_path(settings, 0, NULL), SWE_INVALID, "'path' is null");
    swe_case_release(settings);
}
END_TEST

START_TEST(the_sources_of_a_vrt_are_inputs) {
    static const char *const files[] = {"a&b.tif", "a&b.tfw", "results.nc", "roads.shp"};
    for (size_t k = 0; k < LENGTH(files); k++) write_text(files[k], "-");
    write_text("a.vrt",
               "<VRTDataset><SourceFilename relativeToVRT=\"1\">a&amp;b.tif</SourceFilename>"
               "<SourceFilename>missing.tif</SourceFilename>"
               "<SourceDataset relativeToVRT='1'>./inner</SourceDataset></VRTDataset>");
    write_text("inner", "<VRTDataset><SourceFilename relativeToVRT=\"1\">./inner</SourceFilename>"
                        "<SourceFilename>NETCDF:&quot;results.nc&quot;:level</SourceFilename>");
    write_text("b.vrt", "<OGRVRTDataSource><SrcDataSource>roads.shp</SrcDataSource>");
    swe_case *settings = NULL;
    OK(swe_case_read(write_text("a.ini", "[mesh]\nraster = a.vrt\ndomain = b.vrt\n"), &settings));
    ck_assert_str_eq(inputs_of(settings),
                     "a.ini;a.vrt;b.vrt;a&b.tif;a&b.tfw;inner;roads.shp;results.nc;");
    swe_case_release(settings);
}
END_TEST

static const struct {
    const char *files;
    swe_status status;
    const char *words;
} lists[] = {
    {"Grids,VTK  cells , pictures,", SWE_OK, ""},
    {"none", SWE_OK, ""},
    {"grids, netcdf\nformat = TIF", SWE_OK, ""},
    {"grids\nformat = tiff", SWE_UNKNOWN_NAME,
     "line 7: output.format: unknown format of grid 'tiff'; did you mean 'tif'"},
    {"grid", SWE_UNKNOWN_NAME, "line 6: output.files: unknown kind of file 'grid'; did you mean"},
    {"grids none", SWE_BAD_FILE, "give 'none' alone"},
    {",", SWE_UNKNOWN_NAME, "output.files"}};

START_TEST(the_kinds_of_file_are_checked) {
    write_text("bed.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 1\n");
    char text[128];
    (void)snprintf(text, sizeof text, "[mesh]\nraster=bed.asc\n[run]\nend=1\n[output]\nfiles=%s\n",
                   lists[_i].files);
    swe_case *settings = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_case_read(write_text("a.ini", text), &settings));
    if (lists[_i].status == SWE_OK) OK(swe_case_build(settings, &stepper));
    else REFUSED(swe_case_build(settings, &stepper), lists[_i].status, lists[_i].words);
    swe_stepper_release(stepper);
    swe_case_release(settings);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, each_input_is_listed_once_with_its_prj);
    tcase_add_test(tests, the_sources_of_a_vrt_are_inputs);
    tcase_add_loop_test(tests, the_kinds_of_file_are_checked, 0, LENGTH(lists));
}
