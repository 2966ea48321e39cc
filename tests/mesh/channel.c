/* Making channels and networks, and the errors that name what is wrong with them. */
#include "support/channels.h"

static const canal plain = {.length = 100, .width = 2, .cells = 4};

START_TEST(a_channel_is_linear_between_its_rows_and_may_jump) {
    const double x[] = {0, 10, 10, 30}, bed[] = {2, 1, 5, 3}, width[] = {1, 3, 8, 8},
                 side_slope[] = {0, 2, 1, 1}, faces[] = {0, 10, 14, 30};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_channel(x, bed, width, side_slope, 4, faces, 3, &mesh));
    model m = make_river(mesh, 0, 0);
    ck_assert_double_lt(largest_difference(m.x, (double[]){5, 12, 22}, 3), 1e-12);
    ck_assert_double_lt(largest_difference(m.size, (double[]){10, 4, 16}, 3), 1e-12);
    set_water(&m, "depth", 2);
    ck_assert_double_lt(largest_difference(field(&m, "level"), (double[]){3.5, 6.8, 5.8}, 3),
                        1e-12);
    ck_assert_double_lt(largest_difference(field(&m, "area"), (double[]){8, 20, 20}, 3), 1e-12);
}
END_TEST

START_TEST(a_bad_row_or_face_is_named) {
    const double x[] = {0, 10, 5}, zeros[] = {0, 0, 0};
    swe_mesh *mesh = NULL;
    REFUSED(swe_mesh_create_channel(x, zeros, NULL, NULL, 3, NULL, 4, &mesh), SWE_INVALID,
            "row 3 of the channel, at x = 5, is out of order");
    REFUSED(swe_mesh_create_channel(x, zeros, zeros, NULL, 2, NULL, 4, &mesh), SWE_INVALID,
            "neither a width nor sloping sides");
    REFUSED(swe_mesh_create_channel(x, (double[]){0, NAN}, NULL, NULL, 2, NULL, 4, &mesh),
            SWE_INVALID, "row 2");
    REFUSED(swe_mesh_create_channel(x, zeros, NULL, NULL, 1, NULL, 4, &mesh), SWE_INVALID,
            "two or more");
    REFUSED(swe_mesh_create_channel(x, zeros, NULL, NULL, 2, NULL, 0, &mesh), SWE_INVALID, "cells");
    REFUSED(swe_mesh_create_channel(x, zeros, NULL, NULL, 2, x, 2, &mesh), SWE_INVALID,
            "face 3, at 5");
    REFUSED(swe_mesh_create_channel(x, zeros, NULL, NULL, 2, (double[]){0, 11}, 1, &mesh),
            SWE_INVALID, "face 2, at 11, lies outside");
    ck_assert_ptr_null(mesh);
}
END_TEST

static swe_status survey(const double *chainage, const double *station, const double *manning) {
    swe_mesh *mesh = NULL;
    swe_status status = swe_mesh_create_sections(chainage, station, (double[]){1, 0, 1, 0, 1},
                                                 manning, NULL, 5, "divided", NULL, 3, &mesh);
    swe_mesh_release(mesh);
    return status;
}

START_TEST(a_bad_section_is_named_by_its_chainage) {
    const double chainage[] = {0, 0, 0, 70, 70}, station[] = {0, 1, 2, 3, 4};
    OK(survey(chainage, station, NULL));
    REFUSED(survey((double[]){0, 0, NAN, 70, 70}, station, NULL), SWE_INVALID,
            "the chainage of point 3 is not finite");
    REFUSED(survey((double[]){90, 90, 90, 70, 70}, station, NULL), SWE_INVALID,
            "chainage 70 is out of order");
    REFUSED(survey((double[]){0, 0, 35, 70, 70}, station, NULL), SWE_INVALID,
            "chainage 35 has one point");
    REFUSED(survey((double[]){0, 0, 0, 0, 0}, station, NULL), SWE_INVALID, "two or more sections");
    REFUSED(survey(chainage, (double[]){0, 2, 1, 3, 4}, NULL), SWE_INVALID,
            "chainage 0, point 3 (station 1) goes back");
    REFUSED(survey(chainage, (double[]){0, 1, 2, 3, 3}, NULL), SWE_INVALID,
            "chainage 70 has no width");
    REFUSED(survey(chainage, station, (double[]){1, 1, 1, 0, 1}), SWE_INVALID,
            "chainage 70 has only artificial walls");
    REFUSED(survey(chainage, station, (double[]){1, 1, 1, -1, 1}), SWE_INVALID,
            "chainage 70, point 1 (station 3) needs a Manning");
}
END_TEST

START_TEST(a_networks_loose_ends_are_its_boundaries) {
    swe_mesh *mesh =
        NETWORK({make_canal(plain), "spring", "fork"}, {make_canal(plain), "fork", "sea"},
                {make_canal(plain), "fork", "lake"});
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 0), "lake");
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 2), "spring");
    ck_assert_ptr_null(swe_mesh_boundary_name(mesh, 3));
    ck_assert_str_eq(swe_mesh_reach_name(mesh, 1), "b");
    size_t cell = 0;
    OK(swe_mesh_locate(mesh, 60, 2, &cell));
    ck_assert_uint_eq(cell, 10);
    REFUSED(swe_mesh_locate(mesh, 60, 3, &cell), SWE_INVALID, "outside");
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(an_unconnected_or_doubled_reach_is_named) {
    swe_mesh *one_reach = make_canal(plain), *mesh = NULL;
    const swe_mesh *reaches[] = {one_reach, one_reach, one_reach};
    const char *names[] = {"stray", "upper", "lower"}, *from[] = {"w", "x", "y"},
               *to[] = {"Y", "y", "z"};
    REFUSED(swe_mesh_create_network(reaches, names, from, to, 3, &mesh), SWE_INVALID,
            "reach 'stray', from 'w' to 'Y', is not connected");
    names[0] = "lower";
    REFUSED(swe_mesh_create_network(reaches, names, from, to, 3, &mesh), SWE_INVALID,
            "two reaches are called 'lower'");
    REFUSED(swe_mesh_create_network(reaches, names, from, (const char *[]){""}, 1, &mesh),
            SWE_INVALID, "reach 'lower' has no 'to' node");
    REFUSED(swe_mesh_create_network((const swe_mesh *[]){NULL}, names, from, to, 1, &mesh),
            SWE_INVALID, "the mesh of reach 'lower' is null");
    swe_mesh_release(one_reach);
}
END_TEST

START_TEST(a_section_is_read_only_in_a_channels_cell_and_at_a_depth) {
    const swe_mesh *mesh = swe_state_mesh(make_river(make_canal(plain), 0, 0).state),
                   *raster = swe_state_mesh(make_model((plan){.columns = 2, .dx = 1}).state);
    double area = 0;
    OK(swe_mesh_get_section(mesh, 3, 1.5, "area", &area));
    REFUSED(swe_mesh_get_section(mesh, 4, 1, "area", &area), SWE_INVALID, "no cell 4");
    REFUSED(swe_mesh_get_section(mesh, 3, -1, "area", &area), SWE_INVALID, "negative");
    REFUSED(swe_mesh_get_section(raster, 0, 1, "area", &area), SWE_UNSUPPORTED, "no sections");
    ck_assert_double_eq(area, 3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_channel_is_linear_between_its_rows_and_may_jump);
    tcase_add_test(tests, a_bad_row_or_face_is_named);
    tcase_add_test(tests, a_bad_section_is_named_by_its_chainage);
    tcase_add_test(tests, a_networks_loose_ends_are_its_boundaries);
    tcase_add_test(tests, an_unconnected_or_doubled_reach_is_named);
    tcase_add_test(tests, a_section_is_read_only_in_a_channels_cell_and_at_a_depth);
}
