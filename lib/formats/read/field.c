#include "formats/read/field.h"

#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/read/crs.h"
#include "formats/read/gaps.h"
#include "formats/read/grid.h"
#include "formats/read/text.h"
#include "formats/view.h"

#include <math.h>

/* Headers are often rounded, so both outer edges may be off by a little of a cell. */
static bool edges_agree(double start, double step, double mesh_start, double mesh_step,
                        size_t count) {
    double slack = 0.01 * mesh_step, near = start - mesh_start;
    return fabs(near) <= slack && fabs(near + (double)count * (step - mesh_step)) <= slack;
}

static swe_status check_lines_up(const char *path, const esri_grid *grid,
                                 const raster_shape *mesh) {
    if (grid->columns == mesh->columns && grid->rows == mesh->whole_rows &&
        edges_agree(grid->west, grid->dx, mesh->west, mesh->dx, mesh->columns) &&
        edges_agree(grid->south, grid->dy, mesh->south, mesh->dy, mesh->whole_rows))
        return SWE_OK;
    return BAD_FILE(path,
                    "the grid does not line up with the mesh: it has %zu by %zu cells of %.10g by "
                    "%.10g from (%.12g, %.12g), and the mesh %zu by %zu of %.10g by %.10g from "
                    "(%.12g, %.12g)",
                    grid->columns, grid->rows, grid->dx, grid->dy, grid->west, grid->south,
                    mesh->columns, mesh->whole_rows, mesh->dx, mesh->dy, mesh->west, mesh->south);
}

/* Returns false if the place is off the grid. Its far edges belong to it. */
static bool find_index(double cells_from_edge, size_t count, size_t *index) {
    if (!(cells_from_edge >= 0 && cells_from_edge <= (double)count)) return false;
    *index = (size_t)fmin(cells_from_edge, (double)(count - 1));
    return true;
}

/* A grid that is laid over a mesh. */
typedef struct {
    const char *path;
    const swe_mesh *mesh;
    esri_grid grid;
    double *x, *y;  /* of polygons' centres; NULL on a raster */
    double *values; /* NaN in the inactive cells */
} overlay;

/* The index of the grid's value for a cell. A polygon takes the one under its centre: nothing is
 * interpolated, since the values may be classes. */
static swe_status find_value(const overlay *o, size_t cell, size_t *index) {
    const esri_grid *grid = &o->grid;
    *index = cell;
    if (!o->x) return SWE_OK;
    size_t column = 0, row = 0;
    if (!find_index((o->x[cell] - grid->west) / grid->dx, grid->columns, &column) ||
        !find_index((o->y[cell] - grid->south) / grid->dy, grid->rows, &row))
        return BAD_FILE(
            o->path,
            "the grid, from (%.12g, %.12g) to (%.12g, %.12g), does not cover the mesh's %s",
            grid->west, grid->south, grid->west + (double)grid->columns * grid->dx,
            grid->south + (double)grid->rows * grid->dy, swi_view_cell_name(o->mesh, cell).text);
    *index = row * grid->columns + column;
    return SWE_OK;
}

static swe_status take_values(const overlay *o, const column_quantity *held) {
    for (size_t cell = 0, count = swe_mesh_cell_count(o->mesh), index = 0; cell < count; cell++) {
        if (isnan(o->values[cell])) continue;
        TRY(find_value(o, cell, &index));
        const double value = o->values[cell] = o->grid.values[index];
        if (isnan(value) || (held && held->never_negative && value < 0))
            return BAD_FILE(o->path, "row %zu, column %zu %s, %s %s", row_in_file(&o->grid, index),
                            index % o->grid.columns + 1,
                            isnan(value) ? "has no data" : "is negative",
                            o->x ? "under the mesh's" : "in the mesh's active",
                            swi_view_cell_name(o->mesh, cell).text);
        if (value > 1e30) return swi_grid_refuse_gap(o->path, &o->grid, index);
    }
    return SWE_OK;
}

static swe_status check_gaps(const overlay *o, const column_quantity *held) {
    bool mean_dry = false;
    size_t gap = NO_GAP, index = 0;
    if (held == &swi_level_quantity) TRY(swi_codes_mark_dry_land(o->mesh, o->values, &mean_dry));
    if (!mean_dry) TRY(swi_find_gap_in_field(o->mesh, o->values, &gap));
    if (gap == NO_GAP) return SWE_OK;
    TRY(find_value(o, gap, &index));
    return swi_grid_refuse_gap(o->path, &o->grid, index);
}

swe_status swi_field_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                          size_t reach, double *values) {
    if (mesh_is(mesh, "channel")) return swi_profile_read(path, mesh, held, reach, values);
    const bool is_raster = mesh_is(mesh, "raster");
    if (!is_raster) TRY(swi_check_overlay_in_metres(path, mesh));
    const raster_shape cells = is_raster ? swi_view_raster(mesh) : (raster_shape){.rows = SIZE_MAX};
    SCOPED_BY(free_grid) esri_grid grid = {0};
    TRY(swi_grid_read(path, NULL, (row_band){cells.first_row, cells.rows}, &grid));
    if (is_raster) TRY(check_lines_up(path, &grid, &cells));
    SCOPED double *x = is_raster ? NULL : swi_view_field(mesh, "x");
    SCOPED double *y = is_raster ? NULL : swi_view_field(mesh, "y");
    SCOPED double *taken = swi_view_field(mesh, "bed");
    if (!taken || !(is_raster || (x && y))) return SWE_NO_MEMORY;
    const overlay o = {path, mesh, grid, x, y, taken};
    TRY(take_values(&o, held));
    TRY(check_gaps(&o, held));
    for (size_t cell = swe_mesh_cell_count(mesh); cell-- > 0;)
        values[cell] = isnan(taken[cell]) ? 0 : taken[cell];
    return SWE_OK;
}

swe_status swe_field_read(const char *path, const swe_mesh *mesh, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    REQUIRE(values);
    if (count != swe_mesh_cell_count(mesh))
        return FAIL(SWE_INVALID, "the array for %s has a length of %zu, but the mesh has %zu cells",
                    path, count, swe_mesh_cell_count(mesh));
    return swi_field_read(path, mesh, NULL, ALL_REACHES, values);
}
