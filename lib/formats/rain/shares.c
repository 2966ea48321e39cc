/* A cell's rain is the mean over its area, which keeps the volume whichever grid is finer. */
#include "core/maths.h"
#include "formats/rain/gridded.h"

#define SLIVER 1e-9 /* a share of a cell that is only rounding */

/* A cell, clipped by a pixel. If it is not convex, each of the four cuts can add half as many
 * corners again. */
typedef struct {
    plane_xy at[24];
    size_t count;
} outline;

typedef struct {
    const pixel_lattice *lattice;
    double turn;     /* 1 if the pixels' corners run anticlockwise, and otherwise −1 */
    size_t place[2]; /* the row and column at which the last search ended */
} walker;

static outline pixel_outline(const pixel_lattice *lattice, size_t row, size_t column) {
    const size_t across = lattice->counts[1] + 1;
    const plane_xy *c = lattice->corners + row * across + column;
    outline pixel;
    pixel.count = 4;
    pixel.at[0] = c[0], pixel.at[1] = c[1], pixel.at[2] = c[across + 1], pixel.at[3] = c[across];
    return pixel;
}

/* Above zero if the point lies to the left of the line from a to b. */
static double side_of(plane_xy a, plane_xy b, plane_xy point) {
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

static double area_of(const outline *shape) {
    double twice = 0;
    for (size_t k = 2; k < shape->count; k++)
        twice += side_of(shape->at[0], shape->at[k - 1], shape->at[k]);
    return twice / 2;
}

/* Walks from pixel to pixel towards a point. Says whether it got there, or stopped at the edge. */
static bool walk_to(walker *w, plane_xy point) {
    static const struct {
        size_t axis;
        bool is_onward;
    } beyond[] = {{0, false}, {1, true}, {0, true}, {1, false}};
    const size_t *counts = w->lattice->counts;
    for (size_t steps = 2 * (counts[0] + counts[1]); steps > 0; steps--) {
        const outline pixel = pixel_outline(w->lattice, w->place[0], w->place[1]);
        bool is_inside = true, has_moved = false;
        for (size_t k = 0; k < 4; k++) {
            const double side = w->turn * side_of(pixel.at[k], pixel.at[(k + 1) % 4], point);
            size_t *index = &w->place[beyond[k].axis];
            is_inside &= side >= 0;
            if (!(side < 0) || *index == (beyond[k].is_onward ? counts[beyond[k].axis] - 1 : 0))
                continue;
            *index = beyond[k].is_onward ? *index + 1 : *index - 1;
            has_moved = true;
        }
        if (!has_moved) return is_inside;
    }
    return false;
}

/* By Sutherland and Hodgman's (1974) clipping. */
static double area_in_pixel(const walker *w, outline shape, size_t row, size_t column) {
    const outline pixel = pixel_outline(w->lattice, row, column);
    for (size_t edge = 0; edge < 4 && shape.count > 0; edge++) {
        const plane_xy a = pixel.at[edge], b = pixel.at[(edge + 1) % 4];
        outline kept;
        kept.count = 0;
        for (size_t k = 0; k < shape.count; k++) {
            const plane_xy p = shape.at[k], q = shape.at[(k + 1) % shape.count];
            const double here = w->turn * side_of(a, b, p), next = w->turn * side_of(a, b, q);
            if (here >= 0) kept.at[kept.count++] = p;
            if (!(here * next < 0)) continue;
            const double along = here / (here - next);
            kept.at[kept.count++] =
                (plane_xy){p.x + along * (q.x - p.x), p.y + along * (q.y - p.y)};
        }
        shape = kept;
    }
    return area_of(&shape);
}

/* A cell at the grid's edge takes the mean of the part that is covered, if that is half of it. */
static swe_status share_cell(gridded_rain *g, walker *w, const swe_mesh *mesh, size_t cell,
                             const outline *shape) {
    const pixel_lattice *lattice = w->lattice;
    size_t first[2] = {SIZE_MAX, SIZE_MAX}, last[2] = {0, 0};
    bool is_inside = true;
    for (size_t k = 0; k < shape->count; k++) {
        is_inside &= walk_to(w, shape->at[k]);
        for (size_t axis = 0; axis < 2; axis++) {
            if (w->place[axis] < first[axis]) first[axis] = w->place[axis];
            if (w->place[axis] > last[axis]) last[axis] = w->place[axis];
        }
    }
    if (is_inside && first[0] == last[0] && first[1] == last[1]) {
        g->pixels[cell] = (uint32_t)(lattice->offsets[0][first[0]] + lattice->offsets[1][first[1]]);
        return SWE_OK;
    }
    const size_t start = g->shares.count;
    double covered = 0;
    for (size_t row = first[0] - (first[0] > 0); row <= last[0] + 1 && row < lattice->counts[0];
         row++)
        for (size_t column = first[1] - (first[1] > 0);
             column <= last[1] + 1 && column < lattice->counts[1]; column++) {
            const double share = area_in_pixel(w, *shape, row, column) / area_of(shape);
            if (!(share > SLIVER)) continue;
            APPEND(g->shares,
                   ((pixel_share){cell, lattice->offsets[0][row] + lattice->offsets[1][column],
                                  share}));
            covered += share;
        }
    if (covered < 0.5 - SLIVER)
        return BAD_FILE(g->subject, "its grid does not cover the model's %s",
                        swi_view_cell_name(mesh, cell).text);
    for (size_t k = start; k < g->shares.count; k++) g->shares.items[k].share /= covered;
    if (g->shares.count == start + 1)
        g->pixels[cell] = (uint32_t)g->shares.items[--g->shares.count].pixel;
    return SWE_OK;
}

static void outline_in_raster(const raster_shape *grid, size_t cell, outline *shape) {
    const size_t row = grid->first_row + cell / grid->columns, column = cell % grid->columns;
    shape->count = 4;
    for (size_t k = 0; k < 4; k++)
        shape->at[k] =
            place_in_raster(grid, (double)(column + (k == 1 || k == 2)), (double)(row + (k >= 2)));
}

swe_status swi_rain_find_shares(gridded_rain *g, const pixel_lattice *lattice,
                                const swe_mesh *mesh) {
    g->cell_count = swe_mesh_cell_count(mesh);
    MAKE_ARRAY(g->pixels, g->cell_count);
    SCOPED double *active = swi_view_field(mesh, "active");
    if (!active) return SWE_NO_MEMORY;
    SCOPED_BY(free_polygon_arrays) polygon_arrays p = {0};
    const bool is_raster = mesh_is(mesh, "raster");
    const raster_shape grid = is_raster ? swi_view_raster(mesh) : (raster_shape){0};
    if (!is_raster) TRY(swi_view_polygons(mesh, &p));

    walker w = {lattice, .place = {lattice->counts[0] / 2, lattice->counts[1] / 2}};
    outline shape = pixel_outline(lattice, w.place[0], w.place[1]);
    w.turn = area_of(&shape) > 0 ? 1 : -1;
    for (size_t cell = 0, corner = 0; cell < g->cell_count; cell++) {
        if (is_raster) outline_in_raster(&grid, cell, &shape);
        else
            for (shape.count = 0; shape.count < p.counts[cell]; corner++)
                shape.at[shape.count++] =
                    (plane_xy){p.x[p.corners[corner]], p.y[p.corners[corner]]};
        g->pixels[cell] = NO_PIXEL;
        if (active[cell] != 0) TRY(share_cell(g, &w, mesh, cell, &shape));
    }
    return SWE_OK;
}
