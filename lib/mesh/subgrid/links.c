/* The links: openings between the owners of pixels that a face does not join. */
#include "core/error.h"
#include "mesh/subgrid/build.h"
#include "mesh/subgrid/gaps.h"

/* Finds the cell whose water first reaches a pixel of a gap from one side, and returns the level at
 * which it does. */
static double reach_gap(const band_survey *band, const gap *g, pixel_place from, ptrdiff_t side,
                        size_t *cell) {
    const subgrid *terrain = band->terrain;
    double highest = bed_at(band, from), least = INFINITY;
    for (ptrdiff_t n = 1; n <= swi_flank_width(terrain); n++) {
        const pixel_place at = swi_across_gap(g, from, side * n);
        if (isnan(bed_at(band, at))) break;
        const size_t column = cell_over_pixel(terrain, 0, at.of[0]),
                     row = cell_over_pixel(terrain, 1, at.of[1]);
        const patch *p = patch_at(band, column, row);
        const size_t pixel = pixel_at(p, at);
        highest = greater(highest, bed_at(band, at));
        if (greater(highest, p->pass[pixel]) >= least) continue;
        least = greater(highest, p->pass[pixel]);
        *cell = owner_in_whole(terrain, column, row, p->owner[pixel]);
    }
    return least;
}

static bool are_within_reach(const subgrid *terrain, size_t a, size_t b) {
    const size_t columns = terrain->count[0];
    return a % columns + LINK_REACH - b % columns <= 2 * (size_t)LINK_REACH &&
           a / columns + LINK_REACH - b / columns <= 2 * (size_t)LINK_REACH;
}

/* Between two cells, by one pixel of a gap. Its sill is infinite if there is none. */
typedef struct {
    size_t cells[2];
    double bed, sill;
} gap_way;

static gap_way way_through(const band_survey *band, const gap *g, ptrdiff_t step) {
    const pixel_place at = swi_along_gap(g, step);
    size_t a = NO_CELL, b = NO_CELL;
    const double sill = greater(reach_gap(band, g, at, -1, &a), reach_gap(band, g, at, 1, &b));
    const bool joins = a != b && isfinite(sill) && are_within_reach(band->terrain, a, b);
    return (gap_way){{a < b ? a : b, a < b ? b : a}, bed_at(band, at), joins ? sill : INFINITY};
}

/* A pixel keeps its own cells unless another way is lower by this much (m). */
#define LEAST_STRAY 0.05

/* A straight walk from an oblique gap strays up its sides, where the water would keep to the
 * bottom. So a pixel may be reached by way of the next one. */
static void share_way(gap_way *own, const gap_way *next) {
    const double sill = greater(own->bed, next->sill);
    if (sill < own->sill - LEAST_STRAY)
        *own = (gap_way){{next->cells[0], next->cells[1]}, own->bed, sill};
}

static swe_status reopen_gap(const row_tables *t, const gap *g) {
    const subgrid *terrain = t->band->terrain;
    const double x = (double)g->span[0] / terrain->ratio[0],
                 y = (double)g->span[1] / terrain->ratio[1],
                 width = sqrt(x * x + y * y) / (double)g->steps;
    gap_way ways[LONGEST_GAP];
    for (ptrdiff_t n = 1; n < g->steps; n++) ways[n] = way_through(t->band, g, n);
    for (ptrdiff_t n = 2; n < g->steps; n++) share_way(&ways[n], &ways[n - 1]);
    for (ptrdiff_t n = g->steps - 2; n > 0; n--) share_way(&ways[n], &ways[n + 1]);
    for (ptrdiff_t n = 1; n < g->steps; n++) {
        const gap_way w = ways[n];
        if (w.sill < g->level && cell_over_pixel(terrain, 1, swi_along_gap(g, n).of[1]) == t->row)
            APPEND(*t->strays,
                   ((stray_pair){{w.cells[0], w.cells[1]}, IN_GAP, {w.sill, w.sill, width}}));
    }
    return SWE_OK;
}

swe_status swi_reopen_gaps(const row_tables *t) {
    for (size_t back = 0; back < 2; back++) {
        const gap_list *gaps = swi_gaps_from(t->band, t->row - back);
        for (size_t k = 0; k < gaps->count; k++)
            if (gaps->items[k].is_taken) TRY(reopen_gap(t, &gaps->items[k]));
    }
    return SWE_OK;
}

static int by_cells(const void *a, const void *b) {
    const stray_pair *one = a, *other = b;
    const size_t k = one->cells[0] == other->cells[0];
    return compare_sizes(one->cells[k], other->cells[k]);
}

/* Each pair counts for the width that it shows along the line between the cells' centres, but for
 * at least this share of its own. */
#define LEAST_PROJECTION 0.5

static swe_status add_link(subgrid *terrain, const raster *shape, const stray_pair *strays,
                           size_t count) {
    const size_t columns = shape->columns, first = shape->first_row * columns;
    const size_t a = strays->cells[0] - first, b = strays->cells[1] - first;
    if (a >= shape->mesh.cell_count || b >= shape->mesh.cell_count) return SWE_OK;
    const size_t rows = b / columns - a / columns;
    const double to[] = {(double)(b % columns) - (double)(a % columns), (double)rows},
                 distance = sqrt(to[0] * to[0] + to[1] * to[1]);
    subgrid_link link = {{a, b}, .face = {.crest_share = 1}};
    SCRATCH(pixel_pair, pairs, count);
    SCRATCH(bed_step, steps, 2 * count);
    for (size_t k = 0; k < count; k++) {
        pairs[k] = strays[k].pair;
        if (strays[k].axis == IN_GAP) link.face.bank = INFINITY;
        else pairs[k].width *= greater(LEAST_PROJECTION, fabs(to[strays[k].axis]) / distance);
    }
    swi_fit_opening(pairs, count, steps, &link.face);
    APPEND(terrain->links, link);
    return SWE_OK;
}

static int in_link_order(const void *a, const void *b) {
    const subgrid_link *one = a, *other = b;
    const size_t k = one->cells[0] == other->cells[0];
    if (one->cells[k] != other->cells[k]) return compare_sizes(one->cells[k], other->cells[k]);
    return compare_sizes(one->face.is_set_back + one->outer_end,
                         other->face.is_set_back + other->outer_end);
}

static swe_status link_edges(subgrid *terrain, const raster *shape) {
    const size_t columns = shape->columns, count = shape->mesh.cell_count;
    for (size_t cell = 0; !terrain->is_plain && cell < count; cell++)
        for (size_t side = WEST; side < SIDES && terrain->cells[cell].cover > 0; side++) {
            const subgrid_face *face = face_of_cell(shape, cell, side);
            const size_t step = side < SOUTH ? 1 : columns, first = side % 2 ? cell - step : cell;
            if (face->is_set_back && first < count && first + step < count)
                APPEND(terrain->links, ((subgrid_link){{first, first + step}, *face, side % 2}));
        }
    if (terrain->links.count > 1)
        qsort(terrain->links.items, terrain->links.count, sizeof(subgrid_link), in_link_order);
    return SWE_OK;
}

swe_status swi_make_links(subgrid *terrain, const raster *shape, stray_pairs *strays) {
    stray_pair *all = strays->items;
    if (strays->count > 1) qsort(all, strays->count, sizeof *all, by_cells);
    for (size_t first = 0, end = 0; first < strays->count; first = end) {
        while (end < strays->count && by_cells(all + first, all + end) == 0) end++;
        TRY(add_link(terrain, shape, all + first, end - first));
    }
    return link_edges(terrain, shape);
}

/* A closed face counts as so high a sill (m), and a cell with no data as higher still. */
#define CLOSED_SILL 1e5

link_path swi_path_of_link(const raster *grid, const size_t cells[2]) {
    const size_t columns = grid->columns, from = cells[0] % columns, to = cells[1] % columns;
    const size_t rows = cells[1] / columns - cells[0] / columns, along = to > from ? EAST : WEST;
    link_path best = {0}, path = {rows + (to > from ? to - from : from - to), {cells[0]}};
    double least = INFINITY;
    for (unsigned climbs = 0; climbs < 1U << path.steps; climbs++) {
        if ((size_t)__builtin_popcount(climbs) != rows) continue;
        double sills = 0;
        for (size_t k = 0; k < path.steps; k++) {
            const size_t at = path.cells[k], side = climbs >> k & 1 ? NORTH : along;
            path.cells[k + 1] = side == NORTH ? at + columns : side == EAST ? at + 1 : at - 1;
            sills += grid->mesh.active[path.cells[k + 1]]
                         ? lesser(CLOSED_SILL, face_of_cell(grid, at, side)->sill)
                         : 10 * CLOSED_SILL;
        }
        if (sills < least) least = sills, best = path;
    }
    return best;
}
