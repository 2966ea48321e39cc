#include "formats/mesh/reading.h"

#define HEADER "ncols 2\nnrows 2\nxllcorner 100\nyllcorner 200\n"

START_TEST(each_polygon_takes_the_value_under_its_centre) {
    swe_mesh *mesh = make_patchwork(100, 200, zero);
    const size_t count = swe_mesh_cell_count(mesh);
    const double *x = mesh_field(mesh, "x"), *y = mesh_field(mesh, "y");
    double *values = make_array(count);
    OK(swe_field_read(write_text("a.asc", HEADER "cellsize 9\n3 4\n1 2\n"), mesh, values, count));
    for (size_t cell = 0; cell < count; cell++)
        ck_assert_double_eq(values[cell], 1 + (x[cell] >= 109) + 2 * (y[cell] >= 209));
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_grid_that_leaves_a_polygon_without_a_value_is_refused) {
    swe_mesh *mesh = make_patchwork(100, 200, zero);
    const size_t count = swe_mesh_cell_count(mesh);
    double *values = make_array(count);
    REFUSED(
        swe_field_read(write_text("a.asc", HEADER "cellsize 7\n3 4\n1 2\n"), mesh, values, count),
        SWE_BAD_FILE, "to (114, 214), does not cover the mesh's cell");
    REFUSED(swe_field_read(write_text("a.asc", HEADER "cellsize 9\n3 -9999\n1 2\n"), mesh, values,
                           count),
            SWE_BAD_FILE, "row 1, column 2 has no data");
    ck_assert_double_eq(largest(values, count), 0);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_grid_in_degrees_gives_a_flat_mesh_away) {
    swe_mesh *mesh = make_patchwork(100, 200, zero);
    const size_t count = swe_mesh_cell_count(mesh);
    write_text("a.asc", HEADER "cellsize 9\n3 4\n1 2\n");
    write_text("a.prj", "GEOGCS[\"WGS 84\"]");
    REFUSED(swe_field_read("a.asc", mesh, make_array(count), count), SWE_BAD_FILE,
            "in degrees, as its .prj file says; reproject it and the mesh");
    write_text("a.prj", "PROJCS[\"UTM 31N\",GEOGCS[\"WGS 84\"]]");
    OK(swe_field_read("a.asc", mesh, make_array(count), count));
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, each_polygon_takes_the_value_under_its_centre);
    tcase_add_test(tests, a_grid_that_leaves_a_polygon_without_a_value_is_refused);
    tcase_add_test(tests, a_grid_in_degrees_gives_a_flat_mesh_away);
}
