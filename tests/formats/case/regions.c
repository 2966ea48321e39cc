/* Finding the cells of regions, and laying them over one another. */
#include "basin.h"

#include <stdlib.h>

enum { SIDE = 40, MOST = 2 * SIDE * SIDE };

/* Halves of a metre, so that edges often pass exactly through centres. */
static double next_place(uint32_t *seed) {
    *seed = *seed * 1664525 + 1013904223;
    return (double)((*seed >> 16) % (2 * SIDE + 20)) / 2 - 5;
}

static swe_mesh *holed_raster(size_t columns, size_t rows) {
    static const double bed[MOST];
    uint8_t active[MOST];
    for (size_t cell = 0; cell < MOST; cell++) active[cell] = cell % 7 != 3;
    swe_mesh *mesh = NULL;
    OK(swe_mesh_create_raster(columns, rows, 1, 1, 0, 0, bed, active, columns * rows, &mesh));
    return mesh;
}

static swe_mesh *triangles(void) {
    FILE *file = fopen("a.2dm", "w");
    ck_assert_ptr_nonnull(file);
    for (int k = 0; k < SIDE * SIDE; k++) {
        (void)fprintf(file, "ND %d %d %d 0\n", k + 1, k % SIDE, k / SIDE);
        if (k % SIDE == SIDE - 1 || k / SIDE == SIDE - 1) continue;
        (void)fprintf(file, "E3T %d %d %d %d\nE3T %d %d %d %d\n", 2 * k + 1, k + 1, k + 2,
                      k + SIDE + 2, 2 * k + 2, k + 1, k + SIDE + 2, k + SIDE + 1);
    }
    ck_assert_int_eq(fclose(file), 0);
    swe_mesh *mesh = NULL;
    OK(swe_mesh_read("a.2dm", &mesh));
    return mesh;
}

static swe_mesh *three_reaches(void) {
    swe_mesh *reach = NULL, *mesh = NULL;
    OK(swe_mesh_create_channel((double[]){0, SIDE}, (double[]){0, 0}, (double[]){1, 1}, NULL, 2,
                               NULL, 200, &reach));
    OK(swe_mesh_create_network((const swe_mesh *[]){reach, reach, reach},
                               (const char *[]){"a", "b", "c"}, (const char *[]){"1", "2", "3"},
                               (const char *[]){"2", "3", "4"}, 3, &mesh));
    swe_mesh_release(reach);
    return mesh;
}

/* The even-odd rule for a polygon, and otherwise as swe_mesh_select() has it. */
static bool is_inside(const char *shape, const double *n, size_t count, double x, double y) {
    if (*shape == 'c') return (x - n[0]) * (x - n[0]) + (y - n[1]) * (y - n[1]) <= n[2] * n[2];
    if (*shape == 'r') return (x - n[0]) * (x - n[1]) <= 0 && (count == 2 || y == n[2]);
    bool inside = false;
    for (const double *b = n, *end = n; b < n + count; b = end += 2) {
        while (end < n + count && !isnan(*end)) end += 2;
        if (end == b && inside) break; /* it is in one polygon of a union */
        for (const double *a = end - 2; b < end; a = b, b += 2)
            inside ^=
                (a[1] > y) != (b[1] > y) && x - a[0] < (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    return inside;
}

static size_t expect_same_cells(const swe_mesh *mesh, const char *shape, const double *numbers,
                                size_t count) {
    static double x[MOST], y[MOST], active[MOST];
    const size_t all = swe_mesh_cell_count(mesh);
    OK(swe_mesh_get(mesh, "x", x, all));
    OK(swe_mesh_get(mesh, "y", y, all));
    OK(swe_mesh_get(mesh, "active", active, all));
    size_t expected[MOST], expected_count = 0, cells[MOST], found = 0;
    for (size_t cell = 0; cell < all; cell++)
        if (active[cell] != 0 && is_inside(shape, numbers, count, x[cell], y[cell]))
            expected[expected_count++] = cell;
    const size_t capacities[] = {expected_count, expected_count / 2, 0};
    for (size_t k = 0; k < LENGTH(capacities); k++) {
        OK(swe_mesh_select(mesh, shape, numbers, count, cells, capacities[k], &found));
        ck_assert(found == expected_count &&
                  memcmp(cells, expected, capacities[k] * sizeof *cells) == 0);
    }
    return found;
}

START_TEST(a_selection_has_the_cells_that_a_look_at_all_of_them_gives) {
    static const size_t sizes[][2] = {{SIDE, SIDE}, {SIDE, 1}, {1, SIDE}, {1, 1}};
    swe_mesh *mesh = _i < 4    ? holed_raster(sizes[_i][0], sizes[_i][1])
                     : _i == 4 ? triangles()
                               : three_reaches();
    uint32_t seed = 1;
    size_t found = 0;
    for (int trial = 0; trial < 300; trial++) {
        double numbers[8];
        for (size_t k = 0; k < LENGTH(numbers); k++) numbers[k] = next_place(&seed);
        found += expect_same_cells(mesh, "polygon", numbers, LENGTH(numbers));
        numbers[2] = 1 + trial % 12;
        found += expect_same_cells(mesh, "circle", numbers, 3);
        found += expect_same_cells(mesh, "range", numbers, 2);
        numbers[2] = trial % 3;
        found += expect_same_cells(mesh, "range", numbers, 3);
    }
    ck_assert_uint_gt(found, 0);
    swe_mesh_release(mesh);
}
END_TEST

/* Two polygons, each of two rings that wander and cross themselves. */
START_TEST(rings_make_holes_and_polygons_a_union) {
    swe_mesh *plain = _i == 2 ? triangles() : holed_raster(SIDE, SIDE), *mesh = NULL;
    if (_i == 1) OK(swe_mesh_copy_rotated(plain, 27, &mesh));
    uint32_t seed = 1;
    size_t found = 0;
    for (int trial = 0; trial < 100; trial++) {
        double n[4 * 84];
        size_t count = 0;
        for (int ring = 0; ring < 4; ring++) {
            for (int k = 0; k < 6 + 2 * (trial % 38); k++, count++)
                n[count] = k < 2 || trial % 3 == 0
                               ? next_place(&seed)
                               : n[count - 2] + floor(next_place(&seed) / 2) / 2 - 4;
            for (int k = ring == 1 ? 4 : ring == 3 ? 0 : 2; k > 0; k--) n[count++] = NAN;
        }
        found += expect_same_cells(mesh ? mesh : plain, "polygon", n, count);
    }
    ck_assert_uint_gt(found, 10000);
    REFUSED(swe_mesh_select(plain, "polygon", (double[]){0, 0, 1, 1, NAN, NAN, 2, 2}, 8, NULL, 0,
                            &found),
            SWE_INVALID, "ends at number 4 needs three or more corners");
    swe_mesh_release(mesh);
    swe_mesh_release(plain);
}
END_TEST

START_TEST(the_last_region_sets_the_water_whether_by_level_or_by_depth) {
    swe_stepper *stepper =
        built(basin_case("[initial]\ndepth = 9\n[region sill]\ncircle = 20 10 99\nraise = 1\n"
                         "[region a]\npolygon = 10 0, 40 0, 40 10, 10 10\ndepth = 2\n"
                         "[region b]\npolygon = 20 0, 40 0, 40 10, 20 10\nlevel = 4\n"
                         "[region c]\npolygon = 30 0, 40 0, 40 10, 30 10\ndepth = 5\n"));
    const double expected[CELLS] = {9, 2, 3, 5, 9, 9, 9, 9};
    double depth[CELLS];
    OK(swe_state_get(swe_stepper_state(stepper), "depth", depth, CELLS));
    for (size_t cell = 0; cell < CELLS; cell++) ck_assert_double_eq(depth[cell], expected[cell]);
    swe_stepper_release(stepper);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_selection_has_the_cells_that_a_look_at_all_of_them_gives, 0, 6);
    tcase_add_loop_test(tests, rings_make_holes_and_polygons_a_union, 0, 3);
    tcase_add_test(tests, the_last_region_sets_the_water_whether_by_level_or_by_depth);
}
