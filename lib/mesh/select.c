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

static size_t locate_on_map(const swe_mesh *mesh, double x, double y) {
    const plane_xy at = place_on_grid(&mesh->frame, x, y);
    return mesh->kind->locate(mesh, at.x, at.y);
}

swe_status swe_mesh_locate(const swe_mesh *mesh, double x, double y, size_t *cell) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(cell);
    size_t found = locate_on_map(mesh, x, y);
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

static bool is_break(const double *pair) { return isnan(pair[0]) && isnan(pair[1]); }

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
    for (size_t k = 0, in_ring = 0; k < count; k++) {
        if (shape == POLYGON && is_break(numbers + k - k % 2)) in_ring = 0;
        else if (!isfinite(numbers[k]))
            return FAIL(SWE_INVALID, "number %zu of the %s is not finite (%g)", k + 1,
                        shape_names[shape], numbers[k]);
        else if (++in_ring < 6 && shape == POLYGON && k % 2 &&
                 (k + 1 == count || is_break(numbers + k + 1)))
            return FAIL(SWE_INVALID, "the ring that ends at number %zu needs three or more corners",
                        k + 1);
    }
    if (shape == CIRCLE && numbers[2] <= 0)
        return FAIL(SWE_INVALID, "a circle's radius must be above zero, not %g", numbers[2]);
    return SWE_OK;
}

typedef struct {
    size_t first, end;
} span;

typedef struct {
    const swe_mesh *mesh;
    size_t shape;
    const double *numbers;
    size_t count;
    extent box;            /* round the shape, or round one polygon of it */
    size_t columns;        /* of a raster */
    LIST_OF(size_t) near;  /* the polygons that may reach into the box */
    LIST_OF(double) rings; /* a stack of the polygon's ever simpler forms */
    LIST_OF(span) found;   /* runs of the host's cells, in any order, which may overlap */
} selection;

static void end_selection(selection *s) {
    free(s->near.items);
    free(s->rings.items);
    free(s->found.items);
}

/* Cells that lie together: a window of a raster, or one row of a reach's cells or of `near`. */
typedef struct {
    span columns, rows;
} patch;

static size_t cell_in_patch(const selection *s, size_t column, size_t row) {
    return s->near.count ? s->near.items[column] : row * s->columns + column;
}

static extent centre_as_box(const selection *s, size_t column, size_t row) {
    const plane_xy at = centre_on_map(s->mesh, cell_in_patch(s, column, row));
    return (extent){at.x, at.y, at.x, at.y};
}

/* The corners of a window bound its centres, however the raster is turned. */
static extent box_round_centres(const selection *s, patch p) {
    const size_t first = p.columns.first, last = p.columns.end - 1;
    extent box =
        enclose(centre_as_box(s, first, p.rows.first), centre_as_box(s, last, p.rows.first));
    for (size_t k = first + 1; s->near.count && k < last; k++)
        box = enclose(box, centre_as_box(s, k, 0));
    if (p.rows.end - p.rows.first == 1) return box;
    return enclose(box, enclose(centre_as_box(s, first, p.rows.end - 1),
                                centre_as_box(s, last, p.rows.end - 1)));
}

/* A bit for each side of a box beyond which a point lies, as in Cohen and Sutherland's clipping. */
static int outcode(extent box, const double *point) {
    return (point[0] < box.west) | (point[0] > box.east) << 1 | (point[1] < box.south) << 2 |
           (point[1] > box.north) << 3;
}

/* A point is inside if a ray from it to the east crosses an odd number of edges. */
static bool in_rings(const double *rings, const double *end, double x, double y) {
    bool inside = false;
    for (const double *b = rings; b < end; b += 2) {
        const double *stop = b;
        while (!isnan(*stop)) stop += 2;
        for (const double *a = stop - 2; b < stop; a = b, b += 2)
            if ((a[1] > y) != (b[1] > y) && x - a[0] < (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
                inside = !inside;
    }
    return inside;
}

/* `form` is a polygon's place on the stack. */
static bool holds_centre(const selection *s, span form, size_t column, size_t row) {
    const extent at = centre_as_box(s, column, row);
    const double x = at.west, y = at.south, *n = s->numbers;
    if (s->shape == POLYGON)
        return in_rings(s->rings.items + form.first, s->rings.items + form.end, x, y);
    if (s->shape == CIRCLE) return (x - n[0]) * (x - n[0]) + (y - n[1]) * (y - n[1]) <= n[2] * n[2];
    return outcode(s->box, (double[]){x, y}) == 0;
}

/* Stacks a form of the polygon that is the same within a box, with a break after each ring. A
 * corner is dropped if it and both its neighbours lie beyond one side. Gives whether an edge may
 * meet the box. The stack must have room. */
static bool simplify(selection *s, span *form, extent box) {
    double *const stack = s->rings.items, *top = stack + form->end;
    const double *const end = top;
    bool may_meet = false;
    for (const double *at = stack + form->first; at < end; at += 2) {
        double *ring = top;
        int all_beyond = ~0;
        for (; !isnan(*at); at += 2, top += 2) {
            const int code = outcode(box, at);
            all_beyond &= code;
            while (top - ring >= 4 && (code & outcode(box, top - 2) & outcode(box, top - 4)))
                top -= 2;
            memcpy(top, at, 2 * sizeof *at);
        }
        if (all_beyond) {
            top = ring;
            continue;
        }
        for (const double *a = top - 2, *b = ring; b < top && !may_meet; a = b, b += 2)
            may_meet = !(outcode(box, a) & outcode(box, b));
        top[0] = top[1] = NAN;
        top += 2;
    }
    *form = (span){form->end, (size_t)(top - stack)};
    return may_meet;
}

static swe_status take_cell(selection *s, size_t cell) {
    if (!s->mesh->active[cell]) return SWE_OK;
    const size_t host = host_cell(s->mesh, cell), runs = s->found.count;
    if (runs > 0 && s->found.items[runs - 1].end == host) s->found.items[runs - 1].end++;
    else APPEND(s->found, ((span){host, host + 1}));
    return SWE_OK;
}

/* Halves a patch until it is small, or no edge meets it. So the time grows with the cells that are
 * found and with the outline, and not with their product. It goes no deeper than 64 calls.
 * NOLINTNEXTLINE(misc-no-recursion) */
static swe_status search_patch(selection *s, patch p, span form) {
    const size_t few = 32, width = p.columns.end - p.columns.first;
    const size_t height = p.rows.end - p.rows.first;
    if (width == 0 || height == 0) return SWE_OK;
    const extent box = box_round_centres(s, p);
    const int low = outcode(s->box, (double[]){box.west, box.south});
    const int high = outcode(s->box, (double[]){box.east, box.north});
    if (low & high) return SWE_OK;
    bool is_alike = false, is_worth_halving = low | high;
    if (s->shape == POLYGON) {
        RESERVE(s->rings.items, s->rings.capacity, 2 * form.end - form.first);
        is_worth_halving = simplify(s, &form, box);
        is_alike = !is_worth_halving;
        if (is_alike && !holds_centre(s, form, p.columns.first, p.rows.first)) return SWE_OK;
    }
    if (is_worth_halving && width * height > few) {
        patch other = p;
        if (width > height) other.columns.first = p.columns.end = p.columns.first + width / 2;
        else other.rows.first = p.rows.end = p.rows.first + height / 2;
        TRY(search_patch(s, p, form));
        return search_patch(s, other, form);
    }
    for (size_t row = p.rows.first; row < p.rows.end; row++)
        for (size_t column = p.columns.first; column < p.columns.end; column++)
            if (is_alike || holds_centre(s, form, column, row))
                TRY(take_cell(s, cell_in_patch(s, column, row)));
    return SWE_OK;
}

static size_t index_within(double place, size_t count) {
    return (size_t)clamp(place, 0, (double)count);
}

static swe_status search_mesh(selection *s, span form) {
    const raster *grid = swi_as_raster(s->mesh);
    const channel *c = swi_as_channel(s->mesh);
    if (grid) {
        s->columns = grid->columns;
        return search_patch(s, (patch){{0, grid->columns}, {0, grid->rows}}, form);
    }
    if (c) {
        const size_t end = index_within(s->box.north + 2, c->reach_count);
        for (size_t k = index_within(s->box.south, c->reach_count); k < end; k++) {
            const reach *r = &c->reaches[k];
            TRY(search_patch(s, (patch){{r->first, r->first + r->count}, {0, 1}}, form));
        }
        return SWE_OK;
    }
    cell_search search = {.within = s->box};
    s->near.count = 0;
    for (size_t cell;
         (cell = swi_polygons_next_near(swi_as_polygons(s->mesh), &search)) != NO_CELL;)
        APPEND(s->near, cell);
    return search_patch(s, (patch){{0, s->near.count}, {0, 1}}, form);
}

/* Each polygon ends at a second break, or with the numbers. */
static swe_status search_each_polygon(selection *s) {
    const double *n = s->numbers;
    for (size_t k = 0; k < s->count; k += 2) {
        if (isnan(n[k])) continue;
        s->rings.count = 0;
        s->box = (extent){n[k], n[k + 1], n[k], n[k + 1]};
        for (; k < s->count && !isnan(n[k]); k += 2) {
            for (; k < s->count && !isnan(n[k]); k += 2) {
                s->box = enclose(s->box, (extent){n[k], n[k + 1], n[k], n[k + 1]});
                APPEND(s->rings, n[k]);
                APPEND(s->rings, n[k + 1]);
            }
            APPEND(s->rings, NAN);
            APPEND(s->rings, NAN);
        }
        TRY(search_mesh(s, (span){0, s->rings.count}));
    }
    return SWE_OK;
}

static swe_status search_shape(selection *s) {
    const double *n = s->numbers;
    if (s->shape == POLYGON) return search_each_polygon(s);
    if (s->shape == RANGE) {
        s->box = (extent){lesser(n[0], n[1]), s->count == 3 ? n[2] : -INFINITY, greater(n[0], n[1]),
                          s->count == 3 ? n[2] : INFINITY};
    } else {
        /* Rounding must not cost it a centre on its rim. */
        const double radius = n[2] + 1e-12 * (n[2] + fabs(n[0]) + fabs(n[1]));
        s->box = (extent){n[0] - radius, n[1] - radius, n[0] + radius, n[1] + radius};
    }
    return search_mesh(s, (span){0});
}

swe_status swe_mesh_select(const swe_mesh *mesh, const char *shape, const double *numbers,
                           size_t count, size_t *cells, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    REQUIRE(numbers);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(cells);
    SCOPED_BY(end_selection) selection s = {mesh, .numbers = numbers, .count = count};
    TRY(swi_find_name("shape", shape, swi_name_in_array, shape_names, &s.shape));
    TRY(check_shape(s.shape, numbers, count));
    if (s.shape == POINT) {
        const size_t cell = locate_on_map(mesh, numbers[0], numbers[1]);
        *found = cell != NO_CELL && mesh->active[cell];
        if (*found && capacity > 0) *cells = host_cell(mesh, cell);
        return SWE_OK;
    }
    TRY(search_shape(&s));
    if (s.found.count > 1) qsort(s.found.items, s.found.count, sizeof *s.found.items, by_index);
    *found = 0;
    for (size_t k = 0, next = 0; k < s.found.count; k++) {
        const span run = s.found.items[k];
        for (next = next > run.first ? next : run.first; next < run.end; next++, ++*found)
            if (*found < capacity) cells[*found] = next;
    }
    return SWE_OK;
}

void swi_sort_cells(size_t *cells, size_t count) { qsort(cells, count, sizeof *cells, by_index); }
