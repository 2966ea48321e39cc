/* Codes for missing data, and true values that look like them. */
#include "support/files.h"

#include <stdio.h>

#define HEADER "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 500\n"

static swe_status read_series(const char *quantity, const char *rows) {
    char text[256];
    (void)snprintf(text, sizeof text, "time,%s", rows);
    return swe_series_read(write_text("s.csv", text), quantity, NULL, NULL, 0, &(size_t){0});
}

static const char *const series_with_gaps[][3] = {
    {"level", "level\n0,1.2\n1,-999\n2,1.3", "s.csv, line 3: '-999' in column 'level' looks like"},
    {"level", "level\n0,-9999\n1,1.2\n2,1.3", "line 2: '-9999'"},
    {"level", "level\n0,1.2\n1,-99.99\n2,-99.99\n3,-99.99", "line 3: '-99.99'"},
    {"level", "level (mm)\n0,1200\n1,-32768\n2,1300", "line 3: '-32768'"},
    {"level", "level (ft)\n0,3\n1,-999.900024\n2,4", "line 3: '-999.900024'"},
    {"level", "level\n0,1.2\n1,-3.4e38", "line 3: '-3.4e38'"},
    {"level", "level\n0,1.2\n1,9999\n2,1.3", "line 3: '9999'"},
    {"level", "level\n0,-999\n1,-999", "line 2: '-999'"},
    {"discharge", "flow\n0,0\n1,500\n2,4000\n3,-999\n4,2000", "line 5: '-999'"},
    {"discharge", "flow\n0,-900\n1,300\n2,1200\n3,-999\n4,1400", "line 5: '-999'"},
    {"discharge", "flow\n0,-4900\n1,-5000\n2,-999\n3,-5200\n4,-5100", "line 4: '-999'"},
    {"rain", "rain (mm)\n0,0\n1,-9999\n2,0", "if that marks missing data, delete the row"},
    {"rain", "rain\n0,0\n1,999.9\n2,0", "line 3: '999.9'"},
};

START_TEST(a_gap_in_a_series_is_refused) {
    const char *const *row = series_with_gaps[_i];
    REFUSED(read_series(row[0], row[1]), SWE_BAD_FILE, row[2]);
}
END_TEST

static const char *const whole_series[][2] = {
    {"discharge", "flow\n0,0\n1,-500\n2,-866\n3,-999\n4,-866\n5,-500"},
    {"discharge", "flow\n0,3000\n1,-999\n2,-5000"},
    {"discharge", "flow\n0,-999\n1,-999\n2,-700"},
    {"discharge", "flow\n0,10\n1,-99\n2,20\n3,-140\n4,5"},
    {"discharge", "flow\n0,0\n1,9999\n2,0"},
    {"discharge", "flow\n0,0\n1,-1000\n2,0"},
    {"level", "level\n-999,1.2\n0,-999.01\n1,1.3"},
    {"level", "level\n0,998.5\n1,999\n2,999.9"},
};

START_TEST(a_code_that_fits_its_series_is_a_value) {
    OK(read_series(whole_series[_i][0], whole_series[_i][1]));
}
END_TEST

/* Gives the count of active cells. */
static swe_status read_mesh(const char *path, const char *text, double *active) {
    swe_mesh *mesh = NULL;
    const swe_status status = swe_mesh_read(write_text(path, text), &mesh);
    if (mesh) OK(swe_mesh_get_property(mesh, "active_cells", active));
    swe_mesh_release(mesh);
    return status;
}

static const struct {
    const char *text;
    double active;
} grids[] = {
    {HEADER "NODATA_value -9999.9\n1 2 -9999.900390625\n4 5 6", 5},
    {HEADER "NODATA_value -99.900001525878906\n1 2 -99.9\n4 5 6", 5},
    {HEADER "NODATA_value 1e20\n1 2 1.00000002004e+20\n4 5 6", 5},
    {HEADER "NODATA_value -2147483648\n1 2 -2.14748e+09\n4 5 6", 5},
    {HEADER "NODATA_value null\nnull 2 NULL\n4 5 -3.4028235e38", 3},
    {"NODATA_value NA\n" HEADER "NA 2 3\n4 5 6", 5},
    {HEADER "NODATA_value -1.#QNAN\n1 2 -1.#QNAN\n4 5 6", 5},
    {HEADER "-1000 -999 -998\n-1001 -999 4", 6},
    {HEADER "-999 -999 -999\n-999 -999 -999", 6},
    {HEADER "-20 -99 -30\n-170 -25 -160", 6},
    {HEADER "1 2 9999\n4 5 9999", 6},
};

START_TEST(a_grid_has_the_gaps_that_it_declares) {
    double active = 0;
    OK(read_mesh("bed.asc", grids[_i].text, &active));
    ck_assert_double_eq(active, grids[_i].active);
}
END_TEST

#define NODES "MESH2D\nND 1 0 0 1\nND 2 900 0 1\nND 3 900 900 1\n"

static const char *const meshes_with_gaps[][3] = {
    {"bed.asc", HEADER "1 2 3\n4 -999 6", "bed.asc, line 7: row 2, column 2 holds -999, which"},
    {"bed.asc", HEADER "NODATA_value -9999\n-32768 -9999 3\n4 5 6", "give it as NODATA_value"},
    {"bed.asc", HEADER "NODATA_value nan\n1 -9999 -9999\n4 -9999 -9999", "holds -9999"},
    {"bed.asc", HEADER "-20 -21 -999\n-22\n-20 -23", "bed.asc: row 1, column 3"},
    {"bed.asc", HEADER "-32768 -32768 -32768\n-32768 -32768 -32768", "holds -32768"},
    {"bed.asc", HEADER "NODATA_value NA\n1 2 3\n4 N 6", "line 8: 'N' is not a finite number"},
    {"a.2dm", NODES "ND 7 0 900 -9999\nE4Q 1 1 2 3 7 1", "line 5: node 7 has a z of -9999"},
    {"a.2dm", NODES "ND 4 0 900 1\nE3T 1 1 2 3 1 2.5\nE3T 2 1 3 4 1 -999.0", "line 7: element 2"},
};

START_TEST(an_undeclared_gap_in_a_mesh_is_refused) {
    const char *const *row = meshes_with_gaps[_i];
    REFUSED(read_mesh(row[0], row[1], &(double){0}), SWE_BAD_FILE, row[2]);
}
END_TEST

START_TEST(a_gap_in_a_field_counts_only_in_an_active_cell) {
    swe_mesh *mesh = NULL;
    double values[6] = {0};
    OK(swe_mesh_read(write_text("bed.asc", HEADER "1 2 nan\n4 5 6"), &mesh));
    REFUSED(swe_field_read(write_text("f.asc", HEADER "1 -999 1\n1 1 1"), mesh, values, 6),
            SWE_BAD_FILE, "f.asc, line 6: row 1, column 2 holds -999");
    ck_assert_double_eq(values[0], 0);
    OK(swe_field_read(write_text("f.asc", HEADER "1 1 -999\n1 1 1"), mesh, values, 6));
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_gap_in_a_series_is_refused, 0, LENGTH(series_with_gaps));
    tcase_add_loop_test(tests, a_code_that_fits_its_series_is_a_value, 0, LENGTH(whole_series));
    tcase_add_loop_test(tests, a_grid_has_the_gaps_that_it_declares, 0, LENGTH(grids));
    tcase_add_loop_test(tests, an_undeclared_gap_in_a_mesh_is_refused, 0, LENGTH(meshes_with_gaps));
    tcase_add_test(tests, a_gap_in_a_field_counts_only_in_an_active_cell);
}
