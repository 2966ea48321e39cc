#include "records/pixels/spot.h"

#include "core/memory.h"

typedef struct {
    const raster *grid;
    const structure_set *structures;
    size_t column, row;
    row_range cell_rows, rows;
    pixel_spot *spot;
} spot_search;

static swe_status gather_ground(const pixel_window *window, void *context) {
    const spot_search *s = context;
    pixel_spot *spot = s->spot;
    const size_t own = row_in_window(window, s->row) + s->column;
    SCOPED_BY(free_parted_window) parted_window parted = {0};
    TRY(swi_part_window(s->grid, s->structures, window, s->cell_rows, &parted));
    if ((spot->owner = parted.shown.map.owner[own]) == NO_CELL) return SWE_OK;
    spot->pixel = swi_ground_pixel(s->grid, &parted.shown, own);
    cell_ground *ground = &spot->ground;
    ground->cuts = cuts_of(&parted, spot->owner);
    const size_t reach = 3 * (size_t)ceil(s->grid->dx / s->grid->subgrid->pixels.dx);
    size_t capacity = 0;
    for (size_t row = s->rows.first; row < s->rows.end; row++)
        for (size_t column = s->column > reach ? s->column - reach : 0;
             column <= s->column + reach && column < window->columns; column++) {
            const size_t at = row_in_window(window, row) + column;
            if (window->map.owner[at] != spot->owner) continue;
            RESERVE(ground->pixels, capacity, ground->count + 1);
            ground->pixels[ground->count++] = swi_ground_pixel(s->grid, window, at);
        }
    return SWE_OK;
}

swe_status swi_find_spot(const swe_mesh *mesh, const structure_set *structures, double x, double y,
                         pixel_spot *spot) {
    const raster *grid = swi_as_raster(mesh);
    const pixel_source *p = &grid->subgrid->pixels;
    const raster pixels = {.columns = p->columns,
                           .dx = p->dx,
                           .dy = p->dy,
                           .west = p->west,
                           .south = p->south,
                           .whole_rows = p->rows};
    const plane_xy at = place_on_grid(&mesh->frame, x, y);
    const size_t pixel = swi_raster_locate_in_whole(&pixels, at.x, at.y);
    if (pixel == NO_CELL) return FAIL(SWE_INVALID, "(%.10g, %.10g) lies outside the terrain", x, y);
    spot_search s = {grid, structures, pixel % p->columns, pixel / p->columns, .spot = spot};
    const double north = ((double)s.row + 0.5) * p->dy;
    const size_t over = (size_t)(north / grid->dy);
    s.cell_rows =
        (row_range){over > PARTING_REACH ? over - PARTING_REACH : 0, over + PARTING_REACH + 1};
    s.rows = swi_pixel_rows_of(grid, s.cell_rows);
    spot->centre =
        place_on_map(&mesh->frame, p->west + ((double)s.column + 0.5) * p->dx, p->south + north);
    TRY(swi_with_pixels(mesh, s.rows, WITH_ROUGHNESS | WITH_RUNOFF, gather_ground, &s));
    if (spot->owner != NO_CELL) return SWE_OK;
    return FAIL(SWE_INVALID, "(%.10g, %.10g) lies on a pixel that has no data", x, y);
}

static double mass_in(const void *w, size_t cell) { return ((const water *)w)->of[MASS][cell]; }

cell_fields swi_water_on_spot(const swe_mesh *mesh, const pixel_spot *spot, const water *w,
                              bool has_rained, bool is_alone) {
    const size_t cell = spot->owner - mesh->first_cell;
    const cell_masses masses = {swi_as_raster(mesh), mass_in, w, has_rained, is_alone};
    const cell_surface surface = swi_fit_surface(&masses, cell, &spot->ground, true);
    const double level = plane_at(&surface, spot->pixel.x, spot->pixel.y);
    const double depth = depth_under(&spot->pixel, level, surface.sheet);
    if (depth == 0) return (cell_fields){{0}};
    const double scale =
        depth / w->of[MASS][cell] *
        speed_ratio(&spot->pixel, level, surface.sheet, surface.conveyance, surface.narrowest);
    return (cell_fields){{depth, scale * w->of[MOMENTUM_X][cell], scale * w->of[MOMENTUM_Y][cell]}};
}
