/* Finding cells by a point or a shape. */
#include "mesh/select.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "core/names.h"

#include <math.h>
#include <stdlib.h>

enum { CIRCLE, POLYGON, RANGE };
static const char *const shape_names[] = {"circle", "polygon", "range", NULL};

swe_status swe_mesh_locate(const swe_mesh *mesh, double x, double y, size_t *cell) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(cell);
    size_t found = mesh->kind->locate(mesh, x, y);
    if (found == NO_CELL && dimensions_of(mesh) == 1)
        return FAIL(SWE_INVALID, "the chainage %.10g of reach %g lies outside the mesh", x, y);
    if (found == NO_CELL)
        return FAIL(SWE_INVALID, "the point (%.10g, %.10g) lies outside the mesh", x, y);
    if (!mesh->active[found])
        return FAIL(SWE_INVALID,
                    "the point (%.10g, %.10g) lies outside the mesh, in a no-data cell", x, y);
    *cell = host_cell(mesh, found);
    return SWE_OK;
}

static bool in_circle(const double *circle, double x, double y) {
    double dx = x - circle[0], dy = y - circle[1];
    return dx * dx + dy * dy <= circle[2] * circle[2];
}

/* A point is inside if a ray from it to the east crosses an odd number of edges. */
static bool in_polygon(const double *corners, size_t count, double x, double y) {
    bool inside = false;
    const double *a = corners + count - 2;
    for (const double *b = corners; b < corners + count; a = b, b += 2)
        if ((a[1] > y) != (b[1] > y) && x - a[0] < (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
            inside = !inside;
    return inside;
}

static bool in_shape(size_t shape, const double *numbers, size_t count, double x, double y) {
    if (shape == CIRCLE) return in_circle(numbers, x, y);
    if (shape == POLYGON) return in_polygon(numbers, count, x, y);
    return x >= lesser(numbers[0], numbers[1]) && x <= greater(numbers[0], numbers[1]) &&
           (count == 2 || y == numbers[2]);
}

static swe_status check_shape(size_t shape, const double *numbers, size_t count) {
    if (shape == RANGE && count != 2 && count != 3)
        return FAIL(SWE_INVALID,
                    "a range needs two values of x and optionally a reach, not %zu numbers", count);
    if (shape == CIRCLE && count != 3)
        return FAIL(SWE_INVALID, "a circle needs x, y and a radius, not %zu numbers", count);
    if (shape == POLYGON && (count < 6 || count % 2))
        return FAIL(SWE_INVALID,
                    "a polygon needs x and y of three or more corners, not %zu numbers", count);
    for (size_t k = 0; k < count; k++)
        if (!isfinite(numbers[k]))
            return FAIL(SWE_INVALID, "number %zu of the %s is not finite (%g)", k + 1,
                        shape_names[shape], numbers[k]);
    if (shape == CIRCLE && numbers[2] <= 0)
        return FAIL(SWE_INVALID, "a circle's radius must be above zero, not %g", numbers[2]);
    return SWE_OK;
}

static swe_status find_shape(const char *name, const double *numbers, size_t count, size_t *shape) {
    TRY(swi_find_name("shape", name, swi_name_in_array, shape_names, shape));
    return check_shape(*shape, numbers, count);
}

static bool is_selected(const swe_mesh *mesh, size_t host, size_t shape, const double *numbers,
                        size_t count) {
    const size_t cell = inner_cell(mesh, host);
    if (!mesh->active[cell]) return false;
    double x = 0, y = 0;
    mesh->kind->centre(mesh, cell, &x, &y);
    return in_shape(shape, numbers, count, x, y);
}

swe_status swe_mesh_select(const swe_mesh *mesh, const char *shape, const double *numbers,
                           size_t count, size_t *cells, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(numbers);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(cells);
    size_t kind = 0;
    TRY(find_shape(shape, numbers, count, &kind));

    size_t held = 0;
    for (size_t host = 0; host < mesh->cell_count; host++) {
        if (!is_selected(mesh, host, kind, numbers, count)) continue;
        if (held < capacity) cells[held] = host;
        held++;
    }
    *found = held;
    return SWE_OK;
}

swe_status swi_mesh_select_among(const swe_mesh *mesh, const char *shape, const double *numbers,
                                 size_t count, size_t *cells, size_t *cell_count) {
    STANDARD_FP_MODE;
    REQUIRE(numbers);
    size_t kind = 0, held = 0;
    TRY(find_shape(shape, numbers, count, &kind));
    for (size_t k = 0; k < *cell_count; k++)
        if (is_selected(mesh, cells[k], kind, numbers, count)) cells[held++] = cells[k];
    *cell_count = held;
    return SWE_OK;
}

static int by_index(const void *first, const void *second) {
    const size_t *a = first, *b = second;
    return (*a > *b) - (*a < *b);
}

void swi_sort_cells(size_t *cells, size_t count) { qsort(cells, count, sizeof *cells, by_index); }
