#include "support/files.h"

#include <fenv.h>
#include <stdio.h>

#define SIZE "ncols 3\nnrows 2\n"
#define HEADER SIZE "xllcorner 100\nyllcorner 200\ncellsize 10\n"
#define VALUES "1 2.5 -9999\n4 5 6\n"

static swe_mesh *mesh_of(const char *text) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_read(write_text("bed.asc", text), &mesh));
    return mesh;
}

static double property(const swe_mesh *mesh, const char *name) {
    double value = NAN;
    OK(swe_mesh_get_property(mesh, name, &value));
    return value;
}

static const char *const same_grids[] = {
    HEADER "NODATA_value -9999\n" VALUES,
    HEADER VALUES,
    "\xef\xbb\xbfNROWS\t2\r\nNCols 3.0\r\n\r\nCELLSIZE .1E+02\r\nXLLCORNER 100\r\nYLLCORNER 200\r\n"
    "1\r\n2.5\r\n\r\n-9999 4\r\n5\r\n6",
    SIZE "xllcenter 105\nyllcenter 205\ndx 10\ndy 10\n" VALUES,
    HEADER "NODATA_value 0\n1 2.5 0\n4 5 6\n",
    HEADER "NODATA_value nan\n1 2.5 -NaN\n4 5 6\n",
    HEADER "NODATA_value -9999\n1 2.5 nan\n4 5 6\n",
    HEADER "NODATA_value -3.4028234663852886e+38\n1 2.5 -3.40282e+38\n4 5 6\n",
    SIZE "xllcorner 100,0\nyllcorner 200,0\ncellsize 10\n1,000 2,500 -9999\n4 5 6\n",
    SIZE "xllcorner 100\nyllcorner 200\ncellsize 10\n1,000 2,500 -9999\n4,000 5,000 6,000\n",
    "Survey of 2024, in metres\n# ncols and nrows follow\n\n" HEADER VALUES,
    "ncols;3;\nnrows;2;\nxllcorner;100;\nyllcorner;200;\ncellsize;10;\n;;\n1;2,5;-9999\n4;5;6\n",
    "ncols , 3\nnrows ,2\nxllcorner ,100\nyllcorner ,200\ncellsize ,10\n1 ,2.5 ,-9999\n4 ,5 ,6\n",
    "Bed,,\n\"ncols\",3,\nnrows,2,\nxllcorner,100,\nyllcorner,200,\ncellsize,10,\n"
    "1,\"2.5\",-9999\n4,5,6\n",
};

START_TEST(every_way_of_writing_a_grid_gives_the_same_mesh) {
    swe_mesh *mesh = mesh_of(same_grids[_i]);
    double bed[6], expected[] = {4, 5, 6, 1, 2.5};
    OK(swe_mesh_get(mesh, "bed", bed, 6));
    ck_assert_mem_eq(bed, expected, sizeof expected);
    ck_assert_double_eq(property(mesh, "active_cells"), 5);
    ck_assert_double_eq(property(mesh, "columns"), 3);
    ck_assert_double_eq(property(mesh, "west"), 100);
    ck_assert_double_eq(property(mesh, "south"), 200);
    ck_assert_double_eq(property(mesh, "dy"), 10);
    swe_mesh_release(mesh);
}
END_TEST

static const struct {
    const char *text, *words;
} bad_grids[] = {
    {HEADER "1 2 3\n4 5", "line 7: the header promises 3 columns by 2 rows, but the file holds 5"},
    {HEADER, "holds 0 values: it is truncated"},
    {HEADER VALUES "7\n", "line 8: the header promises"},
    {"ncols 4e9\nnrows 4e9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n", "limit is 500000000 cells"},
    {"ncols 2e4\nnrows 2e4\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n", "it is truncated"},
    {HEADER "950 990 1,020\n4 5 6\n", "line 6: '1,020' is ambiguous"},
    {HEADER "1;;3\n4;5;6\n", "holds 5 values"},
    {"nodata 0\n" HEADER VALUES, "line 1: unknown header key of an ESRI ASCII grid 'nodata'"},
    {HEADER "1 2 3\n4 n/a 6\n", "bed.asc, line 7: 'n/a' is not a finite number"},
    {HEADER "1 2 3\n4 1e999 6\n", "line 7: '1e999' is not a finite number"},
    {HEADER "1 2 3\n4 -3.4e38 6\n", "row 2, column 2 holds -3.4e+38"},
    {HEADER "nan nan nan nan nan nan", "every cell is no-data"},
    {SIZE "xllcorner 0\nyllcorner 0\n" VALUES, "has no 'cellsize'"},
    {SIZE "xllcorner 0\nyllcorner 0\ncelsize 1\n" VALUES, "did you mean 'cellsize'?"},
    {SIZE "xllcorner 0\nyllcorner 0\ncellsize 0\n" VALUES, "line 5: 'cellsize' must be above zero"},
    {SIZE "xllcorner 0\nyllcorner 0\ncellsize 1 2\n" VALUES, "more than one value"},
    {SIZE "xllcorner\nyllcorner 0\ncellsize 1\n" VALUES, "line 3: 'xllcorner' has no value"},
    {SIZE "xllcorner nan\nyllcorner 0\ncellsize 1\n" VALUES, "'xllcorner' is NaN"},
    {HEADER "xllcenter 105\n" VALUES, "both 'xllcorner' and 'xllcenter'"},
    {HEADER "ncols 3\n" VALUES, "line 6: 'ncols' was already given on line 1"},
    {"ncols 2.5\n", "'ncols' must be a whole number"},
    {"$MeshFormat\n2.2 0 8\n", "ESRI ASCII grid has no 'ncols'"},
    {SIZE "xllcorner 6.7\nyllcorner 43.5\ncellsize 0.000277777778\n0 0 0 0 0 0", "in degrees"},
    {SIZE "xllcorner -84.4\nyllcorner 36.4\ncellsize 0.01\n310 325 390 280 299 342", "in degrees"},
};

START_TEST(a_bad_grid_is_refused_with_its_cause) {
    swe_mesh *mesh = NULL;
    REFUSED(swe_mesh_read(write_text("bed.asc", bad_grids[_i].text), &mesh), SWE_BAD_FILE,
            bad_grids[_i].words);
    ck_assert_ptr_null(mesh);
}
END_TEST

/* A bed that slopes by 1 in 2, with a high wall along one side. */
static const char *write_flume(int cells, double size, double corner) {
    FILE *file = fopen("flume.asc", "w");
    ck_assert_ptr_nonnull(file);
    (void)fprintf(file, "ncols %d\nnrows %d\nxllcorner %g\nyllcorner %g\ncellsize %.17g\n", cells,
                  cells, corner, corner, size);
    for (int cell = 0; cell < cells * cells; cell++)
        (void)fprintf(file, "%g\n", cell < cells ? 100 : 0.5 * size * (cell % cells));
    ck_assert_int_eq(fclose(file), 0);
    return "flume.asc";
}

START_TEST(a_small_grid_in_metres_is_not_taken_for_degrees) {
    const double flumes[][3] = {
        {120, 1.0 / 120, 0}, {120, 1.0 / 120, 1}, {40, 0.014, -0.007}, {20, 0.001, 12}};
    for (size_t k = 0; k < LENGTH(flumes); k++) {
        swe_mesh *mesh = NULL;
        OK(swe_mesh_read(write_flume((int)flumes[k][0], flumes[k][1], flumes[k][2]), &mesh));
        swe_mesh_release(mesh);
    }
}
END_TEST

START_TEST(a_prj_file_settles_the_unit) {
    swe_mesh *mesh = NULL;
    write_text("bed.asc", HEADER VALUES);
    write_text("bed.prj", "GEOGCS[\"GCS_WGS_1984\",UNIT[\"Degree\",0.0174532925199433]]");
    REFUSED(swe_mesh_read("bed.asc", &mesh), SWE_BAD_FILE, "in degrees, as its .prj file says");
    write_text("bed.prj", "PROJCS[\"Ohio\",GEOGCS[\"NAD83\"],UNIT[\"Foot_US\",0.3048006096]]");
    REFUSED(swe_mesh_read("bed.asc", &mesh), SWE_BAD_FILE, "in feet");
    write_text("bed.prj", "PROJCS[\"UTM 32N\",GEOGCS[\"WGS 84\"],UNIT[\"metre\",1]]");
    swe_mesh_release(mesh_of(HEADER VALUES));
    write_text("bed.prj", "LOCAL_CS[\"metres\"]");
    swe_mesh_release(mesh_of(SIZE "xllcorner 7\nyllcorner 4\ncellsize 0.0083333\n0 0 0 0 0 0"));
}
END_TEST

START_TEST(a_field_is_read_onto_the_active_cells) {
    swe_mesh *mesh = mesh_of(HEADER VALUES);
    double values[6], expected[] = {4, -5, 6, 1, 2, 0};
    write_text("f.asc", SIZE "xllcorner 100.01\nyllcorner 200\ncellsize 10\n1 2 3\n4 -5 6\n");
    OK(swe_field_read("f.asc", mesh, values, 6));
    ck_assert_mem_eq(values, expected, sizeof expected);

    write_text("f.asc", HEADER "9 -9999 9\n9 9 9\n");
    REFUSED(swe_field_read("f.asc", mesh, values, 6), SWE_BAD_FILE,
            "row 1, column 2 has no data, in the mesh's active cell 4 at (115, 215)");
    write_text("f.asc", SIZE "xllcorner 105\nyllcorner 200\ncellsize 10\n" VALUES);
    REFUSED(swe_field_read("f.asc", mesh, values, 6), SWE_BAD_FILE, "does not line up");
    write_text("f.asc", SIZE "xllcorner 100\nyllcorner 200\ndx 10\ndy 10.1\n" VALUES);
    REFUSED(swe_field_read("f.asc", mesh, values, 6), SWE_BAD_FILE, "does not line up");
    REFUSED(swe_field_read("bed.asc", mesh, values, 5), SWE_INVALID, "the mesh has 6 cells");
    REFUSED(swe_field_read("bed.asc", mesh, NULL, 6), SWE_INVALID, "is null");
    REFUSED(swe_field_read("bed.asc", NULL, values, 6), SWE_INVALID, "'mesh' is null");
    ck_assert_mem_eq(values, expected, sizeof expected);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(the_hosts_rounding_mode_changes_nothing) {
    ck_assert_int_eq(fesetround(FE_DOWNWARD), 0);
    swe_mesh *mesh = mesh_of(SIZE "xllcorner 0.1\nyllcorner 0\ncellsize 1\n" VALUES);
    ck_assert_int_eq(fegetround(), FE_DOWNWARD);
    ck_assert_int_eq(fesetround(FE_TONEAREST), 0);
    ck_assert_double_eq(property(mesh, "west"), 0.1);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_null_or_a_missing_file_is_refused) {
    swe_mesh *mesh = NULL;
    REFUSED(swe_mesh_read(NULL, &mesh), SWE_INVALID, "'path' is null");
    REFUSED(swe_mesh_read("bed.asc", NULL), SWE_INVALID, "'mesh' is null");
    REFUSED(swe_mesh_read("bed.asc", &mesh), SWE_FILE_ERROR, "cannot open bed.asc");
}
END_TEST

static const struct {
    const char *name;
    double rows, columns, active, lowest, highest, dx, dy;
} real_grids[] = {
    {"formats/nodata_zero.asc", 89, 43, 1088, 1680.7794, 1725.4326, 3, 3},
    {"formats/upper_case.asc", 37, 50, 1850, 537.36, 543.81, 1, 1},
    {"formats/xllcenter.asc", 22, 20, 17, 1, 2, 1, 1},
    {"formats/nodata_nan.asc", 2, 3, 5, -1, 3, 1, 1},
    {"formats/wrapped_crlf.asc", 12, 15, 180, 0, 3450, 50, 50},
    {"formats/dx_dy_float_nodata.asc", 22, 38, 429, 1661.3253, 1709.7693, 20, 25},
};

START_TEST(grids_from_other_programs_are_read) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_read(real_data(real_grids[_i].name), &mesh));
    ck_assert_double_eq(property(mesh, "rows"), real_grids[_i].rows);
    ck_assert_double_eq(property(mesh, "columns"), real_grids[_i].columns);
    ck_assert_double_eq(property(mesh, "active_cells"), real_grids[_i].active);
    ck_assert_double_eq(property(mesh, "dx"), real_grids[_i].dx);
    ck_assert_double_eq(property(mesh, "dy"), real_grids[_i].dy);
    if (strstr(real_grids[_i].name, "xllcenter"))
        ck_assert(property(mesh, "west") == -0.5 && property(mesh, "south") == -0.5);

    double bed[89 * 43], lowest = INFINITY, highest = -INFINITY;
    OK(swe_mesh_get(mesh, "bed", bed, swe_mesh_cell_count(mesh)));
    for (size_t cell = 0; cell < swe_mesh_cell_count(mesh); cell++) {
        lowest = fmin(lowest, bed[cell]);
        highest = fmax(highest, bed[cell]);
    }
    ck_assert_double_eq_tol(lowest, real_grids[_i].lowest, 5e-5);
    ck_assert_double_eq_tol(highest, real_grids[_i].highest, 5e-5);
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, every_way_of_writing_a_grid_gives_the_same_mesh, 0,
                        LENGTH(same_grids));
    tcase_add_loop_test(tests, a_bad_grid_is_refused_with_its_cause, 0, LENGTH(bad_grids));
    tcase_add_test(tests, a_small_grid_in_metres_is_not_taken_for_degrees);
    tcase_add_test(tests, a_prj_file_settles_the_unit);
    tcase_add_test(tests, a_field_is_read_onto_the_active_cells);
    tcase_add_test(tests, the_hosts_rounding_mode_changes_nothing);
    tcase_add_test(tests, a_null_or_a_missing_file_is_refused);
    if (have_real_data())
        tcase_add_loop_test(tests, grids_from_other_programs_are_read, 0, LENGTH(real_grids));
}
