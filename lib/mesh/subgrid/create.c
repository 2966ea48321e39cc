/* Lays the cells over a terrain, and makes the mesh. */
#include "core/error.h"
#include "core/fpmode.h"
#include "mesh/subgrid/build.h"

void swi_subgrid_release(subgrid *terrain) {
    if (!terrain || atomic_fetch_sub(&terrain->holders, 1) > 1) return;
    if (terrain->pixels.release) terrain->pixels.release(terrain->pixels.data);
    free(terrain->links.items);
    free_owned(&terrain->owned);
    free(terrain);
}

static void release_at(subgrid **terrain) { swi_subgrid_release(*terrain); }

static swe_status lay_cells(subgrid *terrain, double size) {
    const pixel_source *p = &terrain->pixels;
    const double sizes[] = {p->dx, p->dy}, counts[] = {(double)p->columns, (double)p->rows};
    if (!isfinite(size)) return FAIL(SWE_INVALID, "the cell size is not finite (%g)", size);
    if (size < (1 - PIXEL_SLACK) * greater(p->dx, p->dy))
        return FAIL(SWE_INVALID, "the cell size of %g m is below that of the pixels, %g by %g m",
                    size, p->dx, p->dy);
    if (size > (1 + PIXEL_SLACK) * greater(counts[0] * p->dx, counts[1] * p->dy))
        return FAIL(SWE_INVALID,
                    "the cell size of %g m leaves no cells: the terrain is only %g by %g m", size,
                    counts[0] * p->dx, counts[1] * p->dy);
    for (size_t axis = 0; axis < 2; axis++) {
        const double ratio = size / sizes[axis];
        const bool is_whole = fabs(ratio - round(ratio)) <= PIXEL_SLACK * ratio;
        terrain->ratio[axis] = is_whole ? round(ratio) : ratio;
        terrain->count[axis] =
            (size_t)ceil((counts[axis] - 2 * PIXEL_SLACK) / terrain->ratio[axis]);
    }
    terrain->is_plain |= terrain->ratio[0] == 1 && terrain->ratio[1] == 1;
    return SWE_OK;
}

/* The rows that the process holds: its share of the whole, and a halo. */
static swe_status place_rows(subgrid *terrain, swe_team *team, raster *shape) {
    const size_t ranks = (size_t)size_of_team(team), rank = (size_t)rank_in(team),
                 columns = terrain->count[0], rows = terrain->count[1],
                 halo = terrain->is_plain ? HALO_ROWS : SUBGRID_HALO_ROWS;
    if (ranks > 1 && rows / ranks < halo)
        return FAIL(SWE_INVALID, "each process needs %zu rows of cells, but %zu share only %zu",
                    halo, ranks, rows);
    const size_t south = rank > 0 ? halo : 0, north = rank + 1 < ranks ? halo : 0,
                 first = rank * rows / ranks - south, end = (rank + 1) * rows / ranks + north;
    const pixel_source *p = &terrain->pixels;
    *shape = (raster){.mesh = {.team = ranks > 1 ? team : NULL,
                               .cell_count = columns * (end - first),
                               .south_halo = south * columns,
                               .north_halo = north * columns},
                      .columns = columns,
                      .rows = end - first,
                      .dx = terrain->ratio[0] * p->dx,
                      .dy = terrain->ratio[1] * p->dy,
                      .west = p->west,
                      .south = p->south,
                      .first_row = first,
                      .whole_rows = rows,
                      .subgrid = terrain};
    TRY(swi_raster_check(shape, shape->mesh.cell_count));
    return ranks > 1 ? swi_team_share_cores(team) : SWE_OK;
}

swe_status swi_subgrid_create(const pixel_source *pixels, const char *crs, double cell_size,
                              bool is_plain, swe_team *team, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    SCOPED_BY(release_at) subgrid *terrain = swi_allocate(1, sizeof *terrain);
    if (!terrain && pixels->release) pixels->release(pixels->data);
    if (!terrain) return SWE_NO_MEMORY;
    *terrain = (subgrid){.holders = 1, .pixels = *pixels, .is_plain = is_plain};
    raster shape;
    TRY(lay_cells(terrain, cell_size));
    TRY(place_rows(terrain, team, &shape));
    SCRATCH(double, bed, shape.mesh.cell_count);
    SCRATCH(uint8_t, active, shape.mesh.cell_count);
    TRY(swi_subgrid_build(terrain, &shape, bed));
    uint64_t held = 0, whole = 0;
    for (size_t cell = 0; cell < shape.mesh.cell_count; cell++) {
        held += active[cell] = !isnan(bed[cell]);
        whole += active[cell] && owns(&shape.mesh, cell);
    }
    TRY(swi_team_count(shape.mesh.team, &whole));
    if (whole == 0) return FAIL(SWE_INVALID, "the terrain has no pixel with data");
    shape.mesh.others_active = whole - held;
    SCOPED char *kept = crs ? swi_duplicate_text(crs) : NULL;
    if (crs && !kept) return SWE_NO_MEMORY;
    TRY(swi_raster_create(&shape, pixels->frame, bed, active, mesh));
    (*mesh)->crs = take_over(&kept);
    return SWE_OK;
}

/* The first row of pixels whose centres lie in a row of cells, or beyond it. */
static double first_pixel_row(const subgrid *terrain, size_t row) {
    size_t first =
        row < terrain->count[1] ? swi_pixel_run(terrain, 1, row).first : terrain->pixels.rows;
    while (first < terrain->pixels.rows && cell_over_pixel(terrain, 1, first) < row) first++;
    return (double)first;
}

double swi_subgrid_property(const raster *grid, size_t index) {
    const subgrid *terrain = grid->subgrid;
    const pixel_source *p = &terrain->pixels;
    const double from = first_pixel_row(terrain,
                                        grid->first_row + grid->mesh.south_halo / grid->columns),
                 to = first_pixel_row(terrain,
                                      grid->first_row + own_end(&grid->mesh) / grid->columns);
    const double values[] = {(double)p->columns, (double)p->rows,  p->dx, p->dy, from,
                             to - from,          terrain->is_plain};
    return values[index];
}
