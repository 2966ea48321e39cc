/* Finding cells by a point or a shape. */
#include "mesh/mesh.h"

#include "core/error.h"
#include "core/fpmode.h"
#include "core/names.h"
#include "mesh/channel.h"
#include "mesh/polygons/polygons.h"
#include "mesh/raster.h"

#include <math.h>
#include <stdlib.h>

enum { CIRCLE, POLYGON, RANGE, POINT };
static const char *const shape_names[] = {"circle", "polygon", "range", "point", NULL};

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
    if (shape == POINT && count != 2)
        return FAIL(SWE_INVALID, "a point needs x and y, not %zu numbers", count);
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

typedef struct {
    const swe_mesh *mesh;
    size_t shape;
    const double *numbers;
    size_t count;
    size_t *cells, capacity, found;
} selection;

static void try_cell(selection *s, size_t cell) {
    if (cell == NO_CELL || !s->mesh->active[cell]) return;
    double x = 0, y = 0;
    s->mesh->kind->centre(s->mesh, cell, &x, &y);
    if (s->shape != POINT && !in_shape(s->shape, s->numbers, s->count, x, y)) return;
    if (s->found++ < s->capacity) s->cells[s->found - 1] = host_cell(s->mesh, cell);
}

static extent box_round(size_t shape, const double *n, size_t count) {
    if (shape == CIRCLE) return (extent){n[0] - n[2], n[1] - n[2], n[0] + n[2], n[1] + n[2]};
    if (shape == RANGE)
        return (extent){lesser(n[0], n[1]), count == 3 ? n[2] : -INFINITY, greater(n[0], n[1]),
                        count == 3 ? n[2] : INFINITY};
    extent box = {n[0], n[1], n[0], n[1]};
    for (size_t k = 2; k < count; k += 2)
        box = enclose(box, (extent){n[k], n[k + 1], n[k], n[k + 1]});
    return box;
}

static size_t index_within(double place, size_t count) {
    return (size_t)clamp(place, 0, (double)count);
}

static void search_raster(selection *s, const raster *grid, extent box) {
    const double first_row = (double)grid->first_row;
    const size_t west = index_within((box.west - grid->west) / grid->dx, grid->columns);
    const size_t east = index_within((box.east - grid->west) / grid->dx + 1, grid->columns);
    const size_t south = index_within((box.south - grid->south) / grid->dy - first_row, grid->rows);
    const size_t north =
        index_within((box.north - grid->south) / grid->dy - first_row + 1, grid->rows);
    for (size_t row = south; row < north; row++)
        for (size_t column = west; column < east; column++)
            try_cell(s, row * grid->columns + column);
}

static void search_channel(selection *s, const channel *c, extent box) {
    const size_t end = index_within(box.north + 2, c->reach_count);
    for (size_t k = index_within(box.south, c->reach_count); k < end; k++) {
        const reach *r = &c->reaches[k];
        const double from = greater(box.west, c->cells[r->first].face_x[UPSTREAM]);
        for (size_t cell = s->mesh->kind->locate(s->mesh, from, (double)k);
             cell < r->first + r->count && c->cells[cell].face_x[UPSTREAM] <= box.east; cell++)
            try_cell(s, cell);
    }
}

/* The tree gives the cells out of order, so if only the first few fit, a plain pass finds those. */
static void search_polygons(selection *s, const polygon_mesh *m, extent box) {
    cell_search search = {.within = box};
    for (size_t cell; (cell = swi_polygons_next_near(m, &search)) != NO_CELL;) try_cell(s, cell);
    if (s->capacity == 0) return;
    if (s->found <= s->capacity) {
        swi_sort_cells(s->cells, s->found);
        return;
    }
    s->found = 0;
    for (size_t host = 0; host < m->mesh.cell_count; host++)
        try_cell(s, inner_cell(&m->mesh, host));
}

swe_status swe_mesh_select(const swe_mesh *mesh, const char *shape, const double *numbers,
                           size_t count, size_t *cells, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(numbers);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(cells);
    selection s = {mesh, .numbers = numbers, .count = count, .capacity = capacity};
    s.cells = cells;
    TRY(swi_find_name("shape", shape, swi_name_in_array, shape_names, &s.shape));
    TRY(check_shape(s.shape, numbers, count));
    const extent box = box_round(s.shape, numbers, count);
    if (s.shape == POINT) try_cell(&s, mesh->kind->locate(mesh, numbers[0], numbers[1]));
    else if (swi_as_raster(mesh)) search_raster(&s, swi_as_raster(mesh), box);
    else if (swi_as_channel(mesh)) search_channel(&s, swi_as_channel(mesh), box);
    else search_polygons(&s, swi_as_polygons(mesh), box);
    *found = s.found;
    return SWE_OK;
}

void swi_sort_cells(size_t *cells, size_t count) { qsort(cells, count, sizeof *cells, by_index); }
