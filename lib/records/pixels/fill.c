#include "records/pixels/fill.h"

#include "core/memory.h"
#include "state/state.h"

#define SAME_LEVEL 1e-9 /* m: the rounding of a bed plus a depth */

typedef struct {
    double pixels, depths;
    double lowest_level, highest_level; /* of the wet pixels */
    double lowest_dry;                  /* the level from which water would reach a dry one */
    double fringe;                      /* the level on wet pixels of which it has only an edge */
} cell_sum;

typedef struct {
    const swe_mesh *mesh;
    const structure_set *structures;
    swe_pixel_callback fill;
    void *data;
    row_range rows, cell_rows;
    cell_sum *sums;
} filling;

/* Tells the other cells that have part of a pixel. */
static void note_fringe(const filling *f, size_t column, size_t row, size_t owner, double level) {
    const raster *grid = swi_as_raster(f->mesh);
    const double *ratio = grid->subgrid->ratio, slack = 2 * PIXEL_SLACK;
    for (size_t corner = 0; corner < 4; corner++) {
        const double x = (double)column + (corner % 2 ? 1 - slack : slack),
                     y = (double)row + (corner / 2 ? 1 - slack : slack);
        const size_t other = (size_t)(y / ratio[1]) * grid->columns + (size_t)(x / ratio[0]),
                     cell = held_cell(f->mesh, other);
        if (other != owner && cell != NO_CELL)
            f->sums[cell].fringe = greater(f->sums[cell].fringe, level);
    }
}

/* Water behind a bank that no cell stands for must not cross it. */
static bool is_cut_off(const pixel_map *map, size_t at, double level) {
    const double least_bank = 0.25;
    return level < map->pass[at] && map->pass[at] - map->bed[at] > least_bank;
}

static swe_status add_window(const pixel_window *whole, void *context) {
    const filling *f = context;
    SCOPED_BY(free_parted_window) parted_window parted = {0};
    TRY(swi_part_window(swi_as_raster(f->mesh), f->structures, whole, f->cell_rows, &parted));
    const pixel_window *window = &parted.shown;
    const size_t count = (f->rows.end - f->rows.first) * window->columns;
    SCRATCH(double, depth, count);
    TRY(swi_ask_for_depths(f->mesh, window, f->rows, f->fill, f->data, depth));
    for (size_t k = 0, at = row_in_window(window, f->rows.first); k < count; k++, at++) {
        const size_t cell = held_cell(f->mesh, window->map.owner[at]);
        if (window->map.owner[at] == NO_CELL || cell == NO_CELL) continue;
        if (!(depth[k] >= 0) || isinf(depth[k]))
            return FAIL(SWE_INVALID, "the depth of the pixel in column %zu and row %zu is %g",
                        k % window->columns, f->rows.first + k / window->columns, depth[k]);
        cell_sum *sum = &f->sums[cell];
        const double level = window->map.bed[at] + depth[k];
        if (depth[k] > 0 && is_cut_off(&window->map, at, level)) continue;
        sum->pixels++;
        sum->depths += depth[k];
        if (depth[k] == 0) {
            sum->lowest_dry = lesser(sum->lowest_dry, window->map.pass[at]);
            continue;
        }
        if (window->map.owner[at] == whole->map.owner[at] &&
            !cuts_of(&parted, whole->map.owner[at]))
            note_fringe(f, k % window->columns, f->rows.first + k / window->columns,
                        window->map.owner[at], level);
        sum->lowest_level = lesser(sum->lowest_level, level);
        sum->highest_level = greater(sum->highest_level, level);
    }
    return SWE_OK;
}

static swe_status sum_pixels(filling *f) {
    const raster *grid = swi_as_raster(f->mesh);
    const row_range all =
        swi_pixel_rows_of(grid, (row_range){grid->first_row, grid->first_row + grid->rows});
    const size_t at_once = ((size_t)1 << 22) / grid->subgrid->pixels.columns + 1;
    for (size_t cell = 0; cell < f->mesh->cell_count; cell++)
        f->sums[cell] = (cell_sum){0, 0, INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (size_t row = all.first; row < all.end; row += at_once) {
        f->rows = (row_range){row, all.end - row < at_once ? all.end : row + at_once};
        f->cell_rows = swi_cell_rows_over(grid, f->rows, PARTING_REACH);
        TRY(swi_with_pixels(f->mesh, swi_pixel_rows_of(grid, f->cell_rows), 0, add_window, f));
    }
    return SWE_OK;
}

/* Its water has one level, and covers all the ground below that. */
static bool is_lake(const cell_sum *sum) {
    return sum->depths > 0 &&
           sum->highest_level - lesser(sum->lowest_level, sum->lowest_dry) <= SAME_LEVEL;
}

/* A lake lies on its edge, and reaches none of its own pixels. */
static bool is_on_shore(const subgrid *tables, const cell_sum *sum) {
    return !tables->is_plain && sum->depths == 0 && sum->fringe <= sum->lowest_dry;
}

static double mass_in(const subgrid *tables, const cell_sum *sums, size_t cell) {
    const cell_sum *sum = &sums[cell];
    return sum->depths == 0
               ? 0
               : sum->depths / sum->pixels * (tables->is_plain ? 1 : tables->cells[cell].cover);
}

/* A cell takes the mean depth of its pixels, so that even water stays even where cells split
 * pixels. One scale for all then gives the pixels' volume. */
static swe_status find_depths(const swe_mesh *mesh, const cell_sum *sums, double *depth) {
    const raster *grid = swi_as_raster(mesh);
    const subgrid *tables = grid->subgrid;
    double volumes[2] = {0};
    TRY(swi_ordered_sum_begin(mesh->team, volumes, sizeof volumes));
    for (size_t cell = mesh->south_halo; cell < own_end(mesh); cell++) {
        if (is_lake(&sums[cell])) continue;
        volumes[0] += sums[cell].depths * (tables->pixels.dx * tables->pixels.dy);
        volumes[1] += mass_in(tables, sums, cell) * (grid->dx * grid->dy);
    }
    TRY(swi_ordered_sum_end(mesh->team, volumes, sizeof volumes));
    const double scale = volumes[1] > 0 ? volumes[0] / volumes[1] : 1;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (is_lake(&sums[cell]))
            depth[cell] = greater(sums[cell].highest_level - mesh->bed[cell], 0);
        else if (mesh->active[cell] && is_on_shore(tables, &sums[cell]))
            depth[cell] = greater(sums[cell].fringe - mesh->bed[cell], 0);
        else if (mesh->active[cell])
            depth[cell] = depth_of_mass(mesh, cell, scale * mass_in(tables, sums, cell));
    return SWE_OK;
}

swe_status swi_fill_from_pixels(swe_state *state, const structure_set *structures,
                                swe_pixel_callback fill, void *data) {
    const swe_mesh *mesh = state->mesh;
    TRY(swi_check_pixel_rows(mesh, 0, 0, NULL, 0));
    SCRATCH(cell_sum, sums, mesh->cell_count);
    SCRATCH(double, depth, mesh->cell_count);
    TRY(sum_pixels(&(filling){mesh, structures, fill, data, .sums = sums}));
    TRY(find_depths(mesh, sums, depth));
    return swe_state_set(state, "depth", depth, mesh->cell_count);
}
