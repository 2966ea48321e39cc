#include "mesh/mesh.h"
#include "mesh/patchwork.h"
#include "mesh/valley.h"

static double plane(double x, double y) { return 3 + 0.02 * x - 0.05 * y; }
static double ramp(double x, double y) { return 0.02 * x + 0 * y; }

START_TEST(a_trapezium_has_its_area_centroid_and_mean_bed) {
    /* Under y = 1 + x for 0 < x < 2: the area is 4, and the moments are 14/3 and 13/3. */
    const double x[] = {0, 2, 2, 0}, y[] = {0, 0, 3, 1}, z[] = {0, 0, 9, 0};
    const size_t corners[2][4] = {{0, 1, 2, 3}, {2, 1, 0, 3}};
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_polygons(x, y, z, 4, corners[_i], (uint8_t[]){4}, 1, NULL, NULL, 0, &mesh));
    ck_assert_str_eq(swe_mesh_kind(mesh), "polygons");
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 0), "rest");
    ck_assert_double_eq_tol(*mesh_field(mesh, "size"), 4, 1e-14);
    ck_assert_double_eq_tol(*mesh_field(mesh, "x"), 14.0 / 12, 1e-14);
    ck_assert_double_eq_tol(*mesh_field(mesh, "y"), 13.0 / 12, 1e-14);
    /* The surface is 9 (x / 2) y / (1 + x), whose integral is 10.5. */
    ck_assert_double_eq_tol(*mesh_field(mesh, "bed"), 10.5 / 4, 1e-14);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(sides_close_each_cell_and_mirror_the_neighbours) {
    swe_mesh *mesh = make_patchwork(0, 0, plane);
    double area = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_side own[MOST_SIDES], other[MOST_SIDES];
        double sum_x = 0, moment = 0, x = 0, y = 0;
        for (size_t k = 0, count = mesh->kind->sides(mesh, cell, own); k < count; k++) {
            const cell_side *s = &own[k];
            sum_x += s->length * s->normal_x;
            moment += s->length * s->normal_y * s->to_y;
            ck_assert((s->neighbour == NO_CELL) != (s->boundary_index == NO_CELL));
            if (s->boundary_index != NO_CELL) {
                ck_assert(mesh->boundary_faces[s->boundary_index].cell == cell &&
                          mesh->boundary_faces[s->boundary_index].width == s->length);
                continue;
            }
            size_t n = mesh->kind->sides(mesh, s->neighbour, other) - 1;
            while (n > 0 && other[n].neighbour != cell) n--;
            ck_assert(other[n].neighbour == cell && other[n].length == s->length);
            ck_assert(other[n].normal_x == -s->normal_x && other[n].normal_y == -s->normal_y);
        }
        ck_assert_double_eq_tol(sum_x, 0, 1e-14);
        ck_assert_double_eq_tol(moment, mesh->kind->cell_size(mesh, cell), 1e-14);
        mesh->kind->centre(mesh, cell, &x, &y);
        ck_assert_double_eq_tol(mesh->bed[cell], plane(x, y), 1e-14);
        area += moment;
    }
    ck_assert_double_eq_tol(area, PATCH_SIDE * PATCH_SIDE, 1e-11);
    ck_assert_uint_eq(mesh->boundary_face_count, 4 * PATCH_SIDE);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(map_coordinates_cost_no_digits) {
    swe_mesh *near = make_patchwork(0, 0, hills), *far = make_patchwork(5e5, 6e6, hills);
    for (size_t host = 0; host < near->cell_count; host++) {
        cell_side a[MOST_SIDES], b[MOST_SIDES];
        const size_t count = near->kind->sides(near, inner_cell(near, host), a);
        ck_assert_uint_eq(far->kind->sides(far, inner_cell(far, host), b), count);
        for (size_t k = 0; k < count; k++)
            ck_assert(a[k].normal_x == b[k].normal_x && a[k].length == b[k].length &&
                      a[k].to_x == b[k].to_x && a[k].to_y == b[k].to_y);
    }
    ck_assert(
        !largest_difference(mesh_field(near, "bed"), mesh_field(far, "bed"), far->cell_count));
    swe_mesh_release(near);
    swe_mesh_release(far);
}
END_TEST

START_TEST(the_rim_knows_the_fall_of_the_bed_and_a_new_bed_changes_it) {
    swe_mesh *flat = make_patchwork(0, 0, zero), *sloping = make_patchwork(0, 0, ramp),
             *mesh = NULL;
    const double *bed = mesh_field(sloping, "bed");
    OK(swe_mesh_copy_with_bed(flat, bed, flat->cell_count, &mesh));
    swe_mesh_release(flat);
    swe_mesh_release(sloping);
    ck_assert(!largest_difference(mesh_field(mesh, "bed"), bed, mesh->cell_count));
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 0), "inlet");
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 1), "rest");
    for (const boundary_face *face = mesh->boundary_faces;
         face < mesh->boundary_faces + mesh->boundary_face_count; face++) {
        ck_assert((face->side == 0) == (face->normal_x == -1));
        ck_assert(face->inner[0] != NO_CELL && face->inner[1] != NO_CELL);
        ck_assert(face->spacing > 0.2 && face->spacing < 1.5);
        /* Along the south and north, the walk must not stray up the slope. */
        valley found[256] = {{0}};
        const size_t index = (size_t)(face - mesh->boundary_faces);
        ck_assert_uint_lt(index, LENGTH(found));
        OK(swi_survey_valleys(mesh, mesh->boundary_faces, &index, 1, found));
        ck_assert_double_eq_tol(found[index].slope, fmax(0, -0.02 * face->normal_x),
                                face->normal_x != 0 ? 1e-14 : 0.002);
        if (face->side == 0) ck_assert_double_eq_tol(fmod(face->position, 1), 0.5, 0.21);
    }
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(every_point_of_the_mesh_is_located_and_no_other) {
    swe_mesh *mesh = make_patchwork(5e5, 6e6, zero);
    const double *x = mesh_field(mesh, "x"), *y = mesh_field(mesh, "y");
    size_t found = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        OK(swe_mesh_locate(mesh, x[cell], y[cell], &found));
        ck_assert_uint_eq(found, cell);
    }
    double node_x[PATCH_NODES], node_y[PATCH_NODES];
    OK(swe_mesh_get_nodes(mesh, node_x, node_y, NULL, PATCH_NODES));
    for (size_t k = 0; k < PATCH_NODES; k++) {
        OK(swe_mesh_locate(mesh, node_x[k], node_y[k], &found));
        ck_assert_double_lt(hypot(x[found] - node_x[k], y[found] - node_y[k]), 1.2);
    }
    REFUSED(swe_mesh_locate(mesh, 5e5 - 0.001, 6e6 + 3, &found), SWE_INVALID, "outside the mesh");
    REFUSED(swe_mesh_locate(mesh, NAN, 6e6 + 3, &found), SWE_INVALID, "outside the mesh");
    swe_mesh_release(mesh);
}
END_TEST

static const double node_x[] = {0, 1, 1, 0, 2, 0.6, 0.05, 1},
                    node_y[] = {0, 0, 1, 1, 0, 0.6, 0.05, 0};

static swe_status try_cells(const size_t *corners, const uint8_t *counts, size_t cells) {
    swe_mesh *mesh = NULL;
    swe_status status = swe_mesh_create_polygons(node_x, node_y, node_x, LENGTH(node_x), corners,
                                                 counts, cells, NULL, NULL, 0, &mesh);
    swe_mesh_release(mesh);
    return status;
}

START_TEST(bad_cells_are_refused_by_name) {
    const uint8_t threes[] = {3, 3, 3}, four[] = {4};
    REFUSED(try_cells((size_t[]){0, 1, 2, 0, 1, 4}, threes, 2), SWE_INVALID,
            "cell 1 (nodes 0, 1, 4) at (0, 0) is degenerate");
    REFUSED(try_cells((size_t[]){0, 1, 7, 2}, four, 1), SWE_INVALID, "at the same place");
    REFUSED(try_cells((size_t[]){0, 1, 3, 2}, four, 1), SWE_INVALID, "its sides cross");
    REFUSED(try_cells((size_t[]){0, 4, 3, 2}, four, 1), SWE_INVALID, "is twisted");
    REFUSED(try_cells((size_t[]){0, 1, 6, 3}, four, 1), SWE_INVALID, "far from convex");
    OK(try_cells((size_t[]){0, 4, 5, 3}, four, 1)); /* dented, but only a little */
    REFUSED(try_cells((size_t[]){0, 1, 2, 0, 2, 8}, threes, 2), SWE_INVALID,
            "cell 1 has the node 8, but there are only 8");
    REFUSED(try_cells((size_t[]){0, 1, 2, 0, 2, 3, 0, 2, 4}, threes, 3), SWE_INVALID,
            "nodes 0 and 2 belongs to three cells, 0, 1 and 2");
    REFUSED(try_cells((size_t[]){0, 1, 2, 0, 1, 3}, threes, 2), SWE_INVALID,
            "cells 0 and 1 overlap");
    REFUSED(try_cells((size_t[]){0, 1, 4, 2, 3}, (uint8_t[]){5}, 1), SWE_INVALID, "5 corners");
    REFUSED(try_cells((size_t[]){0}, threes, 0), SWE_INVALID, "no cell");
}
END_TEST

static swe_status try_edges(const double *z, const size_t *edges, const char *second_name) {
    swe_mesh *mesh = NULL;
    swe_status status = swe_mesh_create_polygons(node_x, node_y, z, 4, (size_t[]){0, 1, 2, 0, 2, 3},
                                                 (uint8_t[]){3, 3}, 2, edges,
                                                 (const char *[]){"sea", second_name}, 2, &mesh);
    swe_mesh_release(mesh);
    return status;
}

START_TEST(bad_nodes_and_edges_are_refused_by_name) {
    const size_t good[] = {1, 0, 2, 3};
    OK(try_edges(node_x, good, "rest"));
    REFUSED(try_edges((double[]){0, 0, NAN, 0}, good, "weir"), SWE_INVALID,
            "node 2 has a coordinate that is not finite");
    REFUSED(try_edges(node_x, good, NULL), SWE_INVALID, "the name of edge 1");
    REFUSED(try_edges(node_x, NULL, "weir"), SWE_INVALID, "'edge_nodes' is null");
    REFUSED(try_edges(node_x, (size_t[]){0, 1, 0, 2}, "weir"), SWE_INVALID,
            "'weir', between nodes 0 and 2, is not on the boundary");
    REFUSED(try_edges(node_x, (size_t[]){0, 1, 1, 3}, "weir"), SWE_INVALID,
            "no cell has that side");
    REFUSED(try_edges(node_x, (size_t[]){0, 1, 1, 4}, "weir"), SWE_INVALID, "has the node 4");
    REFUSED(try_edges(node_x, (size_t[]){0, 1, 1, 0}, "weir"), SWE_INVALID,
            "both 'sea' and 'weir'");
}
END_TEST

START_TEST(a_body_fitted_rectangle_is_like_a_raster) {
    double x[20], y[20], z[20];
    for (size_t k = 0; k < 20; k++)
        z[k] = plane(x[k] = 2.0 * (double)(k % 5), y[k] = floor((double)k / 5));
    swe_mesh *mesh = NULL, *grid = NULL;
    REFUSED(swe_mesh_create_body_fitted(4, 4, x, y, z, 20, &mesh), SWE_INVALID, "20 nodes");
    OK(swe_mesh_create_body_fitted(4, 3, x, y, z, 20, &mesh));
    OK(swe_mesh_create_raster(4, 3, 2, 1, 0, 0, mesh_field(mesh, "bed"), NULL, 12, &grid));
    REFUSED(swe_mesh_get_nodes(grid, x, y, z, 20), SWE_UNSUPPORTED, "no nodes");
    for (size_t k = 0; k < 20; k++) {
        size_t a = 0, b = 0;
        OK(swe_mesh_locate(mesh, x[k], y[k] * 0.9, &a));
        OK(swe_mesh_locate(grid, x[k], y[k] * 0.9, &b));
        if (k % 5 < 4) ck_assert_uint_eq(a, b);
    }
    size_t matched = 0;
    for (const boundary_face *a = mesh->boundary_faces;
         a < mesh->boundary_faces + mesh->boundary_face_count; a++)
        for (const boundary_face *b = grid->boundary_faces;
             b < grid->boundary_faces + grid->boundary_face_count; b++) {
            if (a->side != b->side || host_cell(mesh, a->cell) != b->cell) continue;
            ck_assert_str_eq(mesh->boundary_names[a->side], grid->boundary_names[b->side]);
            ck_assert_uint_eq(host_cell(mesh, a->inner[1]), b->inner[1]);
            ck_assert(a->spacing == b->spacing && a->position == b->position);
            ck_assert_double_eq_tol(a->stride, b->stride, 1e-14);
            matched++;
        }
    ck_assert_uint_eq(matched, 14);
    swe_mesh_release(mesh);
    swe_mesh_release(grid);
}
END_TEST

START_TEST(a_polar_grid_counts_rings_outwards_and_sectors_anticlockwise) {
    const double inner = _i, outer = inner + 3;
    swe_mesh *mesh = NULL;
    REFUSED(swe_mesh_create_polar(0, 0, 2, 2, 3, 8, &mesh), SWE_INVALID, "radii");
    REFUSED(swe_mesh_create_polar(0, 0, 0, 2, 3, 2, &mesh), SWE_INVALID, "3 sectors");
    OK(swe_mesh_create_polar(10, 20, inner, outer, 3, 8, &mesh));
    const double *size = mesh_field(mesh, "size");
    size_t found = 0;
    for (size_t cell = 0; cell < 24; cell++) {
        const double r = inner + floor((double)cell / 8) + 0.5,
                     angle = ((double)cell + 0.5) * PI / 4;
        ck_assert_double_eq_tol(size[cell], r * sin(PI / 4), 1e-13);
        OK(swe_mesh_locate(mesh, 10 + r * cos(angle), 20 + r * sin(angle), &found));
        ck_assert_uint_eq(found, cell);
    }
    ck_assert_str_eq(swe_mesh_boundary_name(mesh, 0), "outer");
    ck_assert_pstr_eq(swe_mesh_boundary_name(mesh, 1), _i ? "inner" : NULL);
    size_t corners[3];
    uint8_t counts[24];
    OK(swe_mesh_get_corners(mesh, corners, 3, &found, counts, 24));
    ck_assert(found == (_i ? 96 : 88) && counts[7] == 3 + _i && counts[8] == 4);
    ck_assert(corners[0] == 0 && corners[2] == corners[1] + 1);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_grid_needs_a_place_and_a_size_and_gives_arrays_of_that_size) {
    swe_mesh *mesh = NULL;
    const double origin[] = {0, 0};
    REFUSED(swe_mesh_create_body_fitted(0, 1, origin, origin, origin, 2, &mesh), SWE_INVALID,
            "not 0 by 1");
    REFUSED(swe_mesh_create_polar(NAN, 0, 0, 2, 1, 4, &mesh), SWE_INVALID, "is not finite");
    REFUSED(swe_mesh_create_polar(0, 0, 0, 2, SIZE_MAX / 4, 8, &mesh), SWE_INVALID, "too many");
    OK(swe_mesh_create_polar(0, 0, 0, 2, 1, 4, &mesh));
    REFUSED(swe_mesh_get_nodes(mesh, (double[4]){0}, NULL, NULL, 4), SWE_INVALID, "has 5 nodes");
    REFUSED(swe_mesh_get_corners(mesh, NULL, 0, &(size_t){0}, (uint8_t[3]){0}, 3), SWE_INVALID,
            "has 4 cells");
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_trapezium_has_its_area_centroid_and_mean_bed, 0, 2);
    tcase_add_test(tests, sides_close_each_cell_and_mirror_the_neighbours);
    tcase_add_test(tests, map_coordinates_cost_no_digits);
    tcase_add_test(tests, the_rim_knows_the_fall_of_the_bed_and_a_new_bed_changes_it);
    tcase_add_test(tests, every_point_of_the_mesh_is_located_and_no_other);
    tcase_add_test(tests, bad_cells_are_refused_by_name);
    tcase_add_test(tests, bad_nodes_and_edges_are_refused_by_name);
    tcase_add_test(tests, a_body_fitted_rectangle_is_like_a_raster);
    tcase_add_loop_test(tests, a_polar_grid_counts_rings_outwards_and_sectors_anticlockwise, 0, 2);
    tcase_add_test(tests, a_grid_needs_a_place_and_a_size_and_gives_arrays_of_that_size);
}
