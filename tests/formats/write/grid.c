#include "scratch.h"

#include <fenv.h>

enum { CELLS = 6 };

/* Three columns and two rows, with no data in the north-east corner. */
static swe_mesh *small_raster(double dx, double dy) {
    static const double bed[CELLS] = {0};
    static const uint8_t active[CELLS] = {1, 1, 1, 1, 1, 0};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(3, 2, dx, dy, 382249.78, -0.007, bed, active, CELLS, &mesh));
    return mesh;
}

START_TEST(a_grid_starts_in_the_north_and_marks_what_has_no_data) {
    swe_mesh *mesh = small_raster(0.5, 0.5);
    OK(swe_field_write("a.asc", mesh, (double[]){1, 2.5, -3e-9, NAN, 0, INFINITY}, CELLS));
    ck_assert_str_eq(contents("a.asc", NULL),
                     "ncols 3\nnrows 2\nxllcorner 382249.78\nyllcorner -0.007\ncellsize 0.5\n"
                     "NODATA_value -9999\n-9999 0 -9999\n1 2.5 -3e-9\n");
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(rectangular_cells_have_dx_and_dy) {
    swe_mesh *mesh = small_raster(20, 25);
    OK(swe_field_write("a.asc", mesh, (double[CELLS]){0}, CELLS));
    ck_assert_ptr_nonnull(strstr(contents("a.asc", NULL), "-0.007\ndx 20\ndy 25\nNODATA"));
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_field_reads_back_to_the_same_bits_even_at_the_usual_marker) {
    const double values[CELLS] = {1.0 / 3, -9999, -99999.001, 5e-324, -1.2345678901234567e9, 0};
    swe_mesh *mesh = small_raster(1.0 / 3, 0.7);
    (void)fesetround(FE_UPWARD);
    OK(swe_field_write("a.asc", mesh, values, CELLS));
    ck_assert_int_eq(fegetround(), FE_UPWARD);
    (void)fesetround(FE_TONEAREST);
    ck_assert_ptr_nonnull(strstr(contents("a.asc", NULL), "NODATA_value -999999\n"));

    double read_back[CELLS];
    OK(swe_field_read("a.asc", mesh, read_back, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++) ck_assert_double_eq(read_back[cell], values[cell]);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(bad_arguments_are_refused_and_leave_no_file) {
    swe_mesh *mesh = small_raster(1, 1);
    const double values[CELLS] = {0, INFINITY};
    REFUSED(swe_field_write(NULL, mesh, values, CELLS), SWE_INVALID, "'path' is null");
    REFUSED(swe_field_write("a.asc", NULL, values, CELLS), SWE_INVALID, "'mesh' is null");
    REFUSED(swe_field_write("a.asc", mesh, NULL, CELLS), SWE_INVALID, "'values' is null");
    REFUSED(swe_field_write("a.asc", mesh, values, 5), SWE_INVALID, "length of 5");
    REFUSED(swe_field_write("a.asc", mesh, values, CELLS), SWE_INVALID, "infinite value in cell 1");
    ck_assert_int_eq(remove_files(), 0);
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_test(tests, a_grid_starts_in_the_north_and_marks_what_has_no_data);
    tcase_add_test(tests, rectangular_cells_have_dx_and_dy);
    tcase_add_test(tests, a_field_reads_back_to_the_same_bits_even_at_the_usual_marker);
    tcase_add_test(tests, bad_arguments_are_refused_and_leave_no_file);
}
