/* The faces that a line crosses. */
#include "mesh/crossings.h"
#include "support/shapes.h"

static double holed(double x, double y) { return noise(floor(x), floor(y)) < 0.1 ? NAN : 0; }

static const swe_mesh *mesh_of_shape(int shape, surface bed) {
    return swe_state_mesh(make_model((plan){12, 10, 1, .shape = shape, .bed = bed}).state);
}

/* The line must cross just the faces between a cell inside and one outside. */
static void expect_to_enclose(const swe_mesh *mesh, const double *line, size_t count,
                              const bool *inside) {
    crossing_list found = {0};
    OK(swi_find_crossings(mesh, line, count, &found));
    size_t listed = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_side sides[MOST_SIDES];
        for (size_t k = 0, own = mesh->active[cell] ? mesh->kind->sides(mesh, cell, sides) : 0;
             k < own; k++) {
            const crossing *next = listed < found.count ? &found.items[listed] : NULL;
            const int sign = next && next->cell == cell && next->side == k ? next->sign : 0;
            listed += sign != 0;
            if (sides[k].neighbour == NO_CELL || sides[k].neighbour < cell) continue;
            if (sign != inside[cell] - inside[sides[k].neighbour])
                ck_abort_msg("side %zu of cell %zu has the sign %d", k, cell, sign);
        }
    }
    ck_assert_uint_eq(listed, found.count);
    free(found.items);
}

/* Its corners are centres and nodes, and its sides run through more of them. A centre that lies on
 * the ring counts as a little to the east, and then to the north. */
START_TEST(a_ring_through_centres_and_nodes_leaves_no_gap) {
    const swe_mesh *mesh = mesh_of_shape(_i, _i == RASTER_CELLS ? holed : NULL);
    bool *inside = (bool *)make_array(mesh->cell_count);
    const double off = _i <= RECTANGLES ? 0 : 0.003; /* other centres are rounded to either side */
    for (int trial = 0; trial < 60; trial++) {
        const double x = 3 + 0.5 * (trial % 12) + off, y = 2.5 + 0.5 * (trial % 11),
                     a = 0.5 * (3 + trial % 7), b = 0.5 * (trial % 5);
        const double ring[] = {x + a, y + b, x - b, y + a, x - a,
                               y - b, x + b, y - a, x + a, y + b};
        for (size_t cell = 0; cell < mesh->cell_count; cell++) {
            plane_xy at = centre_on_map(mesh, cell);
            at = (plane_xy){at.x + 1e-6 - x, at.y + 1e-9 - y};
            inside[cell] = fabs((a + b) * at.x + (b - a) * at.y) < a * a + b * b &&
                           fabs((a - b) * at.x + (a + b) * at.y) < a * a + b * b;
        }
        expect_to_enclose(mesh, ring, LENGTH(ring), inside);
    }
}
END_TEST

/* The flow of a uniform stream through the faces, per metre of depth and speed. */
static double width_across(const swe_mesh *mesh, const double *line, size_t count, double u,
                           double v) {
    crossing_list found = {0};
    OK(swi_find_crossings(mesh, line, count, &found));
    double width = 0;
    for (const crossing *c = found.items; c < found.items + found.count; c++) {
        cell_side sides[MOST_SIDES];
        mesh->kind->sides(mesh, c->cell, sides);
        const cell_side *s = &sides[c->side];
        width += c->sign * s->length * (u * s->normal_x + v * s->normal_y);
    }
    free(found.items);
    return width;
}

#define WIDTH(mesh, ...)                                                                           \
    width_across(mesh, (double[]){__VA_ARGS__}, LENGTH(((double[]){__VA_ARGS__})), 1, 0)

START_TEST(any_line_from_wall_to_wall_takes_a_whole_stream_once) {
    const swe_mesh *mesh = mesh_of_shape(_i, NULL);
    ck_assert_double_eq_tol(WIDTH(mesh, 5, 0, 5, 10), 10, 1e-12);
    ck_assert_double_eq_tol(WIDTH(mesh, 5.5, 10, 5.5, 0), -10, 1e-12);
    ck_assert_double_eq_tol(WIDTH(mesh, 1, 0, 11, 10), 10, 1e-12);
    ck_assert_double_eq_tol(WIDTH(mesh, 6, -4e7, 6.5, 4e7), 10, 1e-12);
    /* It winds and crosses itself; it has parts that meet; they overlap. */
    ck_assert_double_eq_tol(WIDTH(mesh, 3, -1, 3, 7, 9, 7, 9, 3, 1.5, 3, 1.5, 11), 10, 1e-12);
    ck_assert_double_eq_tol(WIDTH(mesh, 7.5, 4.5, 4, 10, NAN, NAN, 3, 0, 7.5, 4.5), 10, 1e-12);
    ck_assert_double_eq_tol(WIDTH(mesh, 4.25, 0, 4.25, 7, NAN, NAN, 4.25, 3, 4.25, 10), 10, 1e-12);
    /* It runs along the edge, and then weaves across it. */
    ck_assert_double_eq_tol(WIDTH(mesh, 12, -1, 12, 11), 10, 1e-12);
    ck_assert_double_eq_tol(WIDTH(mesh, 0, -1, 0, 3, 2, 5, 0, 7, 0, 11), 10, 1e-12);
}
END_TEST

START_TEST(a_line_on_a_rotated_raster_is_given_on_the_map) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_copy_rotated(mesh_of_shape(RASTER_CELLS, NULL), 30, &mesh));
    const double c = sqrt(0.75), s = 0.5;
    ck_assert_double_eq_tol(WIDTH(mesh, 5 * c, 5 * s, 5 * c - 4 * s, 5 * s + 4 * c), 4, 1e-12);
    swe_mesh_release(mesh);
}
END_TEST

#define REFUSES(words, ...)                                                                        \
    do {                                                                                           \
        crossing_list found = {0};                                                                 \
        const double line[] = {__VA_ARGS__};                                                       \
        REFUSED(swi_find_crossings(mesh, line, LENGTH(line), &found), SWE_INVALID, words);         \
        free(found.items);                                                                         \
    } while (0)

START_TEST(a_line_that_crosses_nothing_is_told_why) {
    const swe_mesh *mesh = mesh_of_shape(_i ? RECTANGLES : RASTER_CELLS, NULL);
    REFUSES("(20, 3) crosses no face: it lies outside the model", 20, 3, 30, 8);
    REFUSES("too short", 4.1, 4.1, 4.3, 4.2);
    REFUSES("too short", 4, 4, NAN, NAN, 8, 8);
    REFUSES("comes back", 2, 2, 7, 9, 2, 2);
    REFUSES("two or more points, not 2 numbers", 2, 2);
    REFUSES("two or more points, not 5 numbers", 2, 2, 3, 3, 4);
    REFUSES("point 2 of the line, (3, inf), is not finite", 2, 2, 3, INFINITY);
    REFUSES("point 1", NAN, 2, 3, 4);
    REFUSES("no point", NAN, NAN, NAN, NAN);
    REFUSES("over 100000 km", 5, -1e300, 5, 1e300);
}
END_TEST

void add_tests(TCase *tests) {
    ON_EVERY_MESH(tests, a_ring_through_centres_and_nodes_leaves_no_gap);
    ON_EVERY_MESH(tests, any_line_from_wall_to_wall_takes_a_whole_stream_once);
    tcase_add_test(tests, a_line_on_a_rotated_raster_is_given_on_the_map);
    tcase_add_loop_test(tests, a_line_that_crosses_nothing_is_told_why, 0, 2);
}
