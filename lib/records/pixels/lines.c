#include "records/pixels/lines.h"

#include "core/memory.h"
#include "mesh/ground.h"
#include "mesh/polyline.h"
#include "mesh/segment.h"

/* A pixel has a bit for each side, as a cell has, and this if a line parts it from its owner. */
enum { IS_PARTED = 1 << SIDES };

/* A pixel is at most so many cells from its owner's centre, and no other way is longer. */
#define LONGEST_WAY 2.0

static const int steps[SIDES][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

/* Some whole rows of cells or of pixels, with a byte of marks for each. */
typedef struct {
    size_t columns;
    row_range rows;
    double dx, dy;
    uint8_t *marks;
    const size_t *owners; /* NULL for cells */
} lattice;

/* A cell of the whole. The process holds every cell whose pixels it maps. */
static plane_xy centre_of(const raster *grid, size_t cell) {
    const size_t held = held_cell(&grid->mesh, cell), row = cell / grid->columns;
    if (held != NO_CELL) return swi_water_centre(&grid->mesh, held);
    return (plane_xy){grid->west + ((double)(cell % grid->columns) + 0.5) * grid->dx,
                      grid->south + ((double)row + 0.5) * grid->dy};
}

/* A pixel's centre, or that of a cell's water. Either may lie one beyond the terrain. */
static plane_xy point_at(const raster *grid, const lattice *l, size_t column, size_t row) {
    if (!l->owners && column < grid->columns && row < grid->whole_rows)
        return centre_of(grid, row * grid->columns + column);
    return (plane_xy){grid->west + ((double)(column + 1) - 0.5) * l->dx,
                      grid->south + ((double)(row + 1) - 0.5) * l->dy};
}

static void mark_place(const raster *grid, const line_segment *s, const lattice *l, size_t column,
                       size_t row) {
    const size_t at = (row - l->rows.first) * l->columns + column;
    const plane_xy here = point_at(grid, l, column, row);
    for (size_t side = WEST; side < SIDES; side++)
        if (swi_way_crosses(
                s, here,
                point_at(grid, l, column + (size_t)steps[side][0], row + (size_t)steps[side][1])))
            l->marks[at] |= 1 << side;
    if (l->owners && l->owners[at] != NO_CELL &&
        swi_way_crosses(s, here, centre_of(grid, l->owners[at])))
        l->marks[at] |= IS_PARTED;
}

static void mark_segment(const raster *grid, const line_segment *s, const lattice *l) {
    const double reach = LONGEST_WAY * greater(grid->dx, grid->dy), columns = (double)l->columns,
                 first = (double)l->rows.first, end = (double)l->rows.end;
    const extent all = swi_segment_between(s, -INFINITY, INFINITY);
    const size_t end_row = (size_t)clamp((all.north + reach - grid->south) / l->dy + 1, first, end);
    for (size_t row = (size_t)clamp((all.south - reach - grid->south) / l->dy, first, end);
         row < end_row; row++) {
        const double y = grid->south + ((double)row + 0.5) * l->dy;
        const extent part = swi_segment_between(s, y - reach, y + reach);
        if (part.south > part.north) continue;
        const size_t east = (size_t)clamp((part.east + reach - grid->west) / l->dx + 1, 0, columns);
        for (size_t column = (size_t)clamp((part.west - reach - grid->west) / l->dx, 0, columns);
             column < east; column++)
            mark_place(grid, s, l, column, row);
    }
}

static swe_status mark_line(const raster *grid, const structure *along, const lattice *cells,
                            const lattice *pixels) {
    SCOPED_BY(swi_polyline_free) polyline line = {0};
    TRY(swi_polyline_create(&grid->mesh.frame, along->line, along->line_count, &line));
    for (size_t n = 0; n < line.parts.count; n++) {
        const line_part part = line.parts.items[n];
        for (size_t k = part.first; k < part.last; k++) {
            const line_segment s = {line.points[part.first], line.points[k], line.points[k + 1]};
            mark_segment(grid, &s, cells);
            mark_segment(grid, &s, pixels);
        }
    }
    return SWE_OK;
}

typedef struct {
    const raster *grid;
    const pixel_window *window;
    pixel_map *shown;
    const uint8_t *marks;
} adoption;

/* The square of the way from a pixel to a cell's centre, or infinity unless the cell is the one
 * over the pixel or touches that. */
static double distance_to(const adoption *a, size_t at, size_t cell) {
    const subgrid *terrain = a->grid->subgrid;
    const size_t pixel[] = {at % a->window->columns,
                            a->window->rows.first + at / a->window->columns},
                 place[] = {cell % a->grid->columns, cell / a->grid->columns};
    double sum = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        if (cell_over_pixel(terrain, axis, pixel[axis]) + 1 - place[axis] > 2) return INFINITY;
        const double way =
            ((double)pixel[axis] + 0.5) / terrain->ratio[axis] - (double)place[axis] - 0.5;
        sum += way * way;
    }
    return sum;
}

/* Gives a parted pixel the cell of a pixel beside it, if that reaches it over a lower pass, or from
 * nearer. Parted pixels learn only from those of their own owner, so no window changes the result.
 */
static bool adopt(const adoption *a, size_t at) {
    const size_t columns = a->window->columns, column = at % columns,
                 count = row_in_window(a->window, a->window->rows.end);
    const size_t beside[] = {column > 0 ? at - 1 : SIZE_MAX,
                             column + 1 < columns ? at + 1 : SIZE_MAX, at - columns, at + columns};
    size_t *owner = a->shown->owner;
    double *pass = a->shown->pass;
    bool has_changed = false;
    for (size_t side = WEST; side < SIDES; side++) {
        const size_t next = beside[side];
        if (next >= count || a->marks[at] & 1 << side || owner[next] == NO_CELL) continue;
        if (a->marks[next] & IS_PARTED && a->window->map.owner[next] != a->window->map.owner[at])
            continue;
        const double level = greater(a->shown->bed[at], pass[next]),
                     distance = distance_to(a, at, owner[next]);
        if (isinf(level + distance) || level > pass[at] ||
            (level == pass[at] && distance >= distance_to(a, at, owner[at])))
            continue;
        owner[at] = owner[next];
        pass[at] = level;
        has_changed = true;
    }
    return has_changed;
}

/* A pixel that no cell reaches, as within a ring that holds no centre, stays with its owner. */
static swe_status adopt_all(const adoption *a, size_t count) {
    size_t found = 0;
    for (size_t at = 0; at < count; at++) found += (a->marks[at] & IS_PARTED) != 0;
    SCRATCH(size_t, parted, found);
    for (size_t at = 0, k = 0; at < count; at++)
        if (a->marks[at] & IS_PARTED) a->shown->pass[parted[k++] = at] = INFINITY;
    for (bool goes_on = true; goes_on;) {
        goes_on = false;
        for (size_t k = 0; k < found; k++) goes_on |= adopt(a, parted[k]);
        for (size_t k = found; k-- > 0;) goes_on |= adopt(a, parted[k]);
    }
    for (size_t k = 0; k < found; k++)
        if (isinf(a->shown->pass[parted[k]]))
            a->shown->pass[parted[k]] = a->window->map.pass[parted[k]];
    return SWE_OK;
}

swe_status swi_part_window(const raster *grid, const structure_set *structures,
                           const pixel_window *window, row_range cell_rows, parted_window *parted) {
    *parted = (parted_window){*window, .first_cell = cell_rows.first * grid->columns};
    size_t first = 0;
    while (first < structures->count && !is_barrier(&structures->all[first])) first++;
    if (first == structures->count) return SWE_OK;

    const pixel_source *source = &grid->subgrid->pixels;
    const size_t count = row_in_window(window, window->rows.end);
    pixel_map *map = &parted->shown.map;
    SCRATCH(uint8_t, marks, count);
    OWN_ITEMS(&parted->owned, parted->cuts, (cell_rows.end - cell_rows.first) * grid->columns);
    map->owner = own_array(&parted->owned, swi_duplicate(map->owner, count, sizeof *map->owner));
    map->pass = own_array(&parted->owned, swi_duplicate(map->pass, count, sizeof *map->pass));
    TRY(parted->owned.status);
    const lattice cells = {grid->columns, cell_rows, grid->dx, grid->dy, parted->cuts, NULL},
                  pixels = {window->columns, window->rows, source->dx,
                            source->dy,      marks,        window->map.owner};
    for (size_t k = first; k < structures->count; k++)
        if (is_barrier(&structures->all[k]))
            TRY(mark_line(grid, &structures->all[k], &cells, &pixels));
    return adopt_all(&(adoption){grid, window, map, marks}, count);
}
