/* What a host's own reader or writer needs of a mesh. */
#include "support/suite.h"

/* A square, and to its east a triangle that is given clockwise. */
static const double x[] = {0, 1, 1, 0, 2}, y[] = {0, 0, 1, 1, 0}, z[] = {4, 1, 1, 4, 1};
static const size_t corners[] = {1, 2, 4, 0, 1, 2, 3};

static swe_polygon_import square_and_triangle(void) {
    static const uint8_t counts[] = {3, 4};
    return (swe_polygon_import){
        sizeof(swe_polygon_import), x, y, z, 5, corners, counts, .cell_count = 2};
}

static swe_mesh *holed_raster(void) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(3, 2, 10, 5, 100, 200, (double[]){1, 2, 3, 4, 5, 6},
                              (uint8_t[]){1, 1, 1, 1, 0, 1}, 6, &mesh));
    return mesh;
}

START_TEST(a_raster_s_cell_has_four_sides_and_only_active_neighbours) {
    swe_mesh *mesh = holed_raster();
    size_t beyond[4], found = 0;
    double east[4], north[4];
    OK(swe_mesh_get_sides(mesh, 1, beyond, east, north, 4, &found));
    ck_assert_uint_eq(found, 4);
    ck_assert_mem_eq(beyond, ((size_t[]){2, SIZE_MAX, 0, SIZE_MAX}), sizeof beyond);
    ck_assert_mem_eq(east, ((double[]){120, 120, 110, 110}), sizeof east);
    ck_assert_mem_eq(north, ((double[]){200, 205, 205, 200}), sizeof north);
    OK(swe_mesh_get_sides(mesh, 0, beyond, NULL, NULL, 1, &found));
    ck_assert(found == 4 && beyond[0] == 1 && beyond[1] == SIZE_MAX);
    REFUSED(swe_mesh_get_sides(mesh, 6, NULL, NULL, NULL, 0, &found), SWE_INVALID, "no cell 6");

    OK(swe_mesh_select(mesh, "point", (double[]){129, 209}, 2, beyond, 1, &found));
    ck_assert(found == 1 && beyond[0] == 5);
    OK(swe_mesh_select(mesh, "point", (double[]){115, 209}, 2, beyond, 1, &found));
    ck_assert_uint_eq(found, 0);
    REFUSED(swe_mesh_select(mesh, "point", x, 3, NULL, 0, &found), SWE_INVALID, "x and y");
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_boundary_lists_the_faces_of_its_active_cells) {
    static const char *const fields[] = {"bed", "position", "cell"};
    static const double expected[][2] = {{4, 6}, {105, 125}, {3, 5}};
    swe_mesh *mesh = holed_raster();
    double values[2];
    size_t found = 0;
    OK(swe_mesh_get_boundary(mesh, "north", fields[_i], values, 2, &found));
    ck_assert(found == 2 && values[0] == expected[_i][0] && values[1] == expected[_i][1]);
    OK(swe_mesh_get_boundary(mesh, "south", fields[_i], NULL, 0, &found));
    ck_assert_uint_eq(found, 3);
    REFUSED(swe_mesh_get_boundary(mesh, "nort", "bed", NULL, 0, &found), SWE_UNKNOWN_NAME,
            "mean 'north'");
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(imported_polygons_take_a_bed_and_a_coordinate_system) {
    swe_polygon_import source = square_and_triangle();
    source.bed = (double[]){7, 8};
    swe_mesh *plain = NULL, *mesh = NULL;
    OK(swe_mesh_import_polygons(&source, &plain));
    OK(swe_mesh_copy_with_crs(plain, "EPSG:2154", &mesh));
    ck_assert_ptr_null(swe_mesh_crs(plain));
    swe_mesh_release(plain);
    ck_assert_str_eq(swe_mesh_crs(mesh), "EPSG:2154");
    double values[3];
    OK(swe_mesh_get(mesh, "bed", values, 2));
    ck_assert(values[0] == 7 && values[1] == 8);
    OK(swe_mesh_get(mesh, "node_bed", values, 2));
    ck_assert(values[0] == 1 && values[1] == 2.5);
    size_t beyond[3], found = 0;
    OK(swe_mesh_get_sides(mesh, 0, beyond, values, NULL, 3, &found));
    ck_assert_uint_eq(found, 3);
    ck_assert(beyond[0] == SIZE_MAX && beyond[1] == SIZE_MAX && beyond[2] == 1);
    ck_assert(values[0] == 1 && values[1] == 2 && values[2] == 1);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(an_import_s_faults_are_told_in_the_file_s_numbers) {
    swe_polygon_import source = square_and_triangle();
    swe_mesh *mesh = NULL;
    source.edge_nodes = corners;
    source.edge_names = (const char *[]){"weir"};
    source.edge_count = 1;
    REFUSED(swe_mesh_import_polygons(&source, &mesh), SWE_INVALID, "between two cells");
    ck_assert_uint_eq(source.blamed_cell, SIZE_MAX);
    source.is_lenient = 1;
    OK(swe_mesh_import_polygons(&source, &mesh));
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 0), "rest");
    swe_mesh_release(mesh);

    source.corners = (size_t[]){1, 2, 4, 0, 1, 1, 3};
    source.node_numbers = (size_t[]){10, 20, 30, 40, 50};
    source.cell_numbers = (size_t[]){71, 72};
    REFUSED(swe_mesh_import_polygons(&source, &mesh), SWE_INVALID, "element 72 (nodes 10, 20,");
    ck_assert_uint_eq(source.blamed_cell, 1);
    source.size = 0;
    REFUSED(swe_mesh_import_polygons(&source, &mesh), SWE_INVALID, "size");
}
END_TEST

/* A box 10 m wide with 2 m of water has R = 2 m if its walls have no friction. */
START_TEST(walls_may_be_artificial_where_no_roughness_was_surveyed) {
    const double chainage[] = {0, 0, 0, 0, 9, 9, 9, 9}, station[] = {0, 0, 10, 10, 0, 0, 10, 10};
    const double elevation[] = {5, 0, 0, 5, 5, 0, 0, 5};
    double manning[] = {0, NAN, 0, NAN, 0, NAN, 0, NAN}, value = 1;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_sections(chainage, station, elevation, manning, NULL, 8, "divided", NULL, 1,
                                &mesh));
    OK(swe_mesh_get(mesh, "roughness", &value, 1));
    ck_assert_double_eq(value, 0);
    OK(swe_mesh_get_section(mesh, 0, 2, "conveyance", &value));
    ck_assert_double_eq_tol(value, 20 * cbrt(4), 1e-9);
    REFUSED(swe_mesh_get_sides(mesh, 0, NULL, NULL, NULL, 0, &(size_t){0}), SWE_UNSUPPORTED, "2D");
    swe_mesh_release(mesh);
    manning[1] = 0.03;
    REFUSED(swe_mesh_create_sections(chainage, station, elevation, manning, NULL, 8, "divided",
                                     NULL, 1, &mesh),
            SWE_INVALID, "needs a Manning value");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_raster_s_cell_has_four_sides_and_only_active_neighbours);
    tcase_add_loop_test(tests, a_boundary_lists_the_faces_of_its_active_cells, 0, 3);
    tcase_add_test(tests, imported_polygons_take_a_bed_and_a_coordinate_system);
    tcase_add_test(tests, an_import_s_faults_are_told_in_the_file_s_numbers);
    tcase_add_test(tests, walls_may_be_artificial_where_no_roughness_was_surveyed);
}
