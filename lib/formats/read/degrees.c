/* Noticing a terrain in degrees that has no coordinate system to say so. */
#include "core/memory.h"
#include "formats/read/crs.h"
#include "formats/read/projection.h"
#include "formats/read/text.h"

#define OVERRULE "If it is in metres, put a .prj file beside it that holds LOCAL_CS[\"metres\"]"
#define CLIFF 100

static bool states_its_unit(const map_source *source) {
    return source->plane_crs || (source->crs && swi_crs_parse(source->crs).across != UNSTATED);
}

static bool fits_the_globe(const raster_shape *grid) {
    double east = grid->west + (double)grid->columns * grid->dx;
    double north = grid->south + (double)grid->whole_rows * grid->dy;
    return grid->dx <= 0.25 && grid->dy <= 0.25 && grid->west >= -181 && east <= 361 &&
           grid->south >= -91 && north <= 91;
}

/* A flume may have cells of the same size, but it lies near the origin of its coordinates. */
static bool is_tile_of_arc_seconds(const raster_shape *grid) {
    static const double usual_seconds[] = {1.0 / 9, 1.0 / 3, 1, 3, 7.5, 15, 30};
    double extent = fmax((double)grid->columns * grid->dx, (double)grid->whole_rows * grid->dy);
    if (fmax(fabs(grid->west), fabs(grid->south)) < 3 * extent) return false;
    for (size_t k = 0; k < COUNT_OF(usual_seconds); k++)
        if (fabs(grid->dy * 3600 / usual_seconds[k] - 1) < 1e-3) return true;
    return false;
}

/* Degrees taken for metres make every slope 100,000 times steeper. A model has such cliffs only
 * at its walls. */
static swe_status find_cliffs(const swe_mesh *mesh, const raster_shape *grid, const double *beds,
                              bool *are_all_over) {
    const size_t count = swe_mesh_cell_count(mesh);
    const own_cells own = swi_view_own_cells(mesh);
    uint64_t slopes = 0, cliffs = 0;
    for (size_t cell = own.first; cell < own.end; cell++) {
        const double *bed = beds + cell;
        double along_x = (cell + 1) % grid->columns ? (bed[1] - *bed) / grid->dx : NAN;
        double along_y =
            cell + grid->columns < count ? (bed[grid->columns] - *bed) / grid->dy : NAN;
        slopes += (size_t)!isnan(along_x) + (size_t)!isnan(along_y);
        cliffs += (size_t)(fabs(along_x) > CLIFF) + (size_t)(fabs(along_y) > CLIFF);
    }
    TRY(swi_team_count(swe_mesh_team(mesh), &slopes));
    TRY(swi_team_count(swe_mesh_team(mesh), &cliffs));
    *are_all_over = 4 * cliffs > slopes;
    return SWE_OK;
}

swe_status swi_check_raster_numbers(const map_source *source, const swe_mesh *mesh,
                                    const double *bed) {
    const raster_shape grid = swi_view_raster(mesh);
    if (states_its_unit(source) || !fits_the_globe(&grid)) return SWE_OK;
    bool is_cliffs = false;
    TRY(find_cliffs(mesh, &grid, bed, &is_cliffs));
    if (!is_tile_of_arc_seconds(&grid) && !is_cliffs) return SWE_OK;
    return BAD_FILE(source->path,
                    "the grid seems to be in degrees, with cells of %g at (%g, %g); give it a .prj "
                    "file that says so, or %s. " OVERRULE,
                    grid.dx, grid.west, grid.south, source->cure);
}

static bool is_cliffs_on_the_globe(const swe_mesh *mesh, const double *x, const double *y,
                                   const double *bed) {
    size_t slopes = 0, cliffs = 0, beyond[MOST_CORNERS];
    for (size_t cell = 0; cell < swe_mesh_cell_count(mesh); cell++) {
        if (x[cell] < -181 || x[cell] > 361 || fabs(y[cell]) > 91) return false;
        for (size_t k = list_neighbours(mesh, cell, beyond); k-- > 0;) {
            const size_t next = beyond[k];
            if (next == NO_CELL) continue;
            slopes++;
            cliffs +=
                fabs(bed[next] - bed[cell]) > CLIFF * hypot(x[next] - x[cell], y[next] - y[cell]);
        }
    }
    return 4 * cliffs > slopes;
}

swe_status swi_check_polygon_numbers(const map_source *source, const swe_mesh *mesh) {
    if (states_its_unit(source)) return SWE_OK;
    SCOPED double *x = swi_view_field(mesh, "x"), *y = swi_view_field(mesh, "y"),
                  *bed = swi_view_field(mesh, "bed");
    if (!x || !y || !bed) return SWE_NO_MEMORY;
    if (!is_cliffs_on_the_globe(mesh, x, y, bed)) return SWE_OK;
    return BAD_FILE(source->path,
                    "the mesh seems to be in degrees, since its bed is cliffs all over; give it a "
                    ".prj file that says so, or reproject it to metres. " OVERRULE);
}
