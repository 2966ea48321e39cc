#include "support/suite.h"

static const double bed[] = {1, 2, NAN, 4, 5, 6};
static const uint8_t active[] = {1, 1, 0, 1, 1, 1};

static swe_mesh *make_mesh(void) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(3, 2, 10, 5, 100, 200, bed, active, 6, &mesh));
    return mesh;
}

START_TEST(cells_run_east_and_then_north_from_the_corner) {
    swe_mesh *mesh = make_mesh();
    const char *names[] = {"x", "y", "size", "bed", "active"};
    const double of_cell_four[] = {115, 207.5, 50, 5, 1};
    double values[6], count = 0;
    for (size_t k = 0; k < LENGTH(names); k++) {
        ck_assert_str_eq(swe_mesh_field_name(mesh, k), names[k]);
        OK(swe_mesh_get(mesh, names[k], values, 6));
        ck_assert_double_eq(values[4], of_cell_four[k]);
    }
    OK(swe_mesh_get_property(mesh, "active_cells", &count));
    ck_assert_double_eq(count, 5);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(points_and_shapes_find_only_active_cells) {
    swe_mesh *mesh = make_mesh();
    size_t cells[6], found = 0;
    OK(swe_mesh_locate(mesh, 130, 210, cells));
    ck_assert_uint_eq(cells[0], 5);
    REFUSED(swe_mesh_locate(mesh, 125, 201, cells), SWE_INVALID, "no-data");
    REFUSED(swe_mesh_locate(mesh, 99, 201, cells), SWE_INVALID, "outside");
    REFUSED(swe_mesh_locate(mesh, NAN, 201, cells), SWE_INVALID, "outside");

    OK(swe_mesh_select(mesh, "circle", (double[]){125, 205, 6}, 3, cells, 6, &found));
    ck_assert(found == 1 && cells[0] == 5);
    const double triangle[] = {100, 200, 135, 200, 100, 212};
    OK(swe_mesh_select(mesh, "polygon", triangle, 6, cells, 2, &found));
    ck_assert(found == 3 && cells[0] == 0 && cells[1] == 1);
    REFUSED(swe_mesh_select(mesh, "polygon", triangle, 4, cells, 6, &found), SWE_INVALID,
            "corners");
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_bad_raster_is_refused_with_the_cause) {
    swe_mesh *mesh = NULL;
    REFUSED(swe_mesh_create_raster(3, 2, 1, 1, 0, 0, bed, NULL, 6, &mesh), SWE_INVALID,
            "NaN (nan) in cell 2");
    REFUSED(swe_mesh_create_raster(3, 2, 1, 1, 0, 0, NULL, NULL, 6, &mesh), SWE_INVALID,
            "'bed' is null");
    REFUSED(swe_mesh_create_raster(3, 3, 1, 1, 0, 0, bed, active, 6, &mesh), SWE_INVALID,
            "length of 6");
    REFUSED(swe_mesh_create_raster(3, 2, 1, 1, NAN, 0, bed, active, 6, &mesh), SWE_INVALID,
            "the raster's corner");
    REFUSED(swe_mesh_create_raster(0, 2, 1, 1, 0, 0, bed, active, 0, &mesh), SWE_INVALID, "0 by 2");
    REFUSED(swe_mesh_create_raster(3, 2, 1, -1, 0, 0, bed, active, 6, &mesh), SWE_INVALID,
            "cell size");
    REFUSED(swe_mesh_create_raster(1, 1, 1, 1, 0, 0, bed, active + 2, 1, &mesh), SWE_INVALID,
            "no active");
    ck_assert_ptr_null(mesh);
}
END_TEST

START_TEST(handles_may_be_released_in_any_order) {
    swe_mesh *mesh = make_mesh();
    swe_state *state = NULL;
    swe_scheme *scheme = NULL;
    swe_stepper *stepper = NULL;
    OK(swe_state_create(mesh, &state));
    OK(swe_scheme_create("default", &scheme));
    OK(swe_stepper_create(scheme, state, &stepper));
    swe_scheme_release(scheme);
    OK(swe_state_set(state, "depth", (double[]){1}, 1));
    if (_i != 0) swe_mesh_release(mesh);
    if (_i != 1) swe_state_release(state);
    OK(swe_stepper_advance(stepper, 1));
    swe_stepper_release(stepper);
    if (_i == 0) ck_assert_uint_eq(swe_mesh_cell_count(mesh), 6);
    if (_i == 0) swe_mesh_release(mesh);
    if (_i == 1) OK(swe_state_get(state, "level", (double[6]){0}, 6));
    if (_i == 1) swe_state_release(state);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, cells_run_east_and_then_north_from_the_corner);
    tcase_add_test(tests, points_and_shapes_find_only_active_cells);
    tcase_add_test(tests, a_bad_raster_is_refused_with_the_cause);
    tcase_add_loop_test(tests, handles_may_be_released_in_any_order, 0, 3);
}
