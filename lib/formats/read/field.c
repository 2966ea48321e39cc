#include "formats/read/field.h"

#include <swe/io.h>

#include "core/fpmode.h"
#include "core/memory.h"
#include "formats/read/gaps.h"
#include "formats/read/grid.h"
#include "formats/read/profile.h"
#include "formats/read/projection.h"
#include "formats/read/text.h"
#include "mesh/raster.h"

#include <math.h>

/* Headers are often rounded, so both outer edges may be off by a little of a cell. */
static bool edges_agree(double start, double step, double mesh_start, double mesh_step,
                        size_t count) {
    double slack = 0.01 * mesh_step, near = start - mesh_start;
    return fabs(near) <= slack && fabs(near + (double)count * (step - mesh_step)) <= slack;
}

static swe_status check_lines_up(const char *path, const esri_grid *grid, const raster *mesh) {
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
    *index = (size_t)lesser(cells_from_edge, (double)(count - 1));
    return true;
}

/* The grid's value for a cell. A polygon takes the one under its centre: nothing is interpolated,
 * since the values may be classes. */
static swe_status find_value(const char *path, const esri_grid *grid, const swe_mesh *mesh,
                             size_t host, size_t *index) {
    *index = host;
    if (swi_as_raster(mesh)) return SWE_OK;
    double x = 0, y = 0;
    size_t column = 0, row = 0;
    mesh->kind->centre(mesh, inner_cell(mesh, host), &x, &y);
    if (!find_index((x - grid->west) / grid->dx, grid->columns, &column) ||
        !find_index((y - grid->south) / grid->dy, grid->rows, &row))
        return BAD_FILE(
            path, "the grid, from (%.12g, %.12g) to (%.12g, %.12g), does not cover the mesh's %s",
            grid->west, grid->south, grid->west + (double)grid->columns * grid->dx,
            grid->south + (double)grid->rows * grid->dy,
            swi_mesh_label(mesh, inner_cell(mesh, host)).text);
    *index = row * grid->columns + column;
    return SWE_OK;
}

static swe_status take_values(const char *path, const esri_grid *grid, const swe_mesh *mesh,
                              const column_quantity *held, double *values) {
    for (size_t host = 0, index = 0; host < mesh->cell_count; host++) {
        const size_t cell = inner_cell(mesh, host);
        if (!mesh->active[cell]) continue;
        TRY(find_value(path, grid, mesh, host, &index));
        const double value = values[host] = grid->values[index];
        if (isnan(value) || (held && held->never_negative && value < 0))
            return BAD_FILE(path, "row %zu, column %zu %s, %s %s", row_in_file(grid, index),
                            index % grid->columns + 1, isnan(value) ? "has no data" : "is negative",
                            swi_as_raster(mesh) ? "in the mesh's active" : "under the mesh's",
                            swi_mesh_label(mesh, cell).text);
        if (value > 1e30) return swi_grid_refuse_gap(path, grid, index);
    }
    return SWE_OK;
}

static swe_status check_gaps(const char *path, const esri_grid *grid, const swe_mesh *mesh,
                             const column_quantity *held, const double *values) {
    bool mean_dry = false;
    size_t host = NO_GAP, index = 0;
    if (held == &swi_level_quantity) TRY(swi_codes_mark_dry_land(mesh, values, &mean_dry));
    if (!mean_dry) TRY(swi_find_gap_in_field(mesh, values, &host));
    if (host == NO_GAP) return SWE_OK;
    TRY(find_value(path, grid, mesh, host, &index));
    return swi_grid_refuse_gap(path, grid, index);
}

swe_status swi_field_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                          double *values) {
    const raster *cells = swi_as_raster(mesh);
    if (dimensions_of(mesh) == 1)
        return FAIL(SWE_UNSUPPORTED, "%s: a grid cannot be read onto a channel", path);
    if (!cells) TRY(swi_check_overlay_in_metres(path, mesh));
    esri_grid grid;
    TRY(swi_grid_read(path, cells ? (row_band){cells->first_row, cells->rows} : ALL_ROWS, &grid));
    double *taken = swi_allocate(mesh->cell_count, sizeof *taken);
    swe_status status = taken ? SWE_OK : SWE_NO_MEMORY;
    if (status == SWE_OK && cells) status = check_lines_up(path, &grid, cells);
    if (status == SWE_OK) status = take_values(path, &grid, mesh, held, taken);
    if (status == SWE_OK) status = check_gaps(path, &grid, mesh, held, taken);
    if (status == SWE_OK) memcpy(values, taken, mesh->cell_count * sizeof *values);
    free(taken);
    free(grid.values);
    return status;
}

swe_status swe_field_read(const char *path, const swe_mesh *mesh, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    TRY(swi_mesh_check_output(mesh, "values", values, count));
    if (dimensions_of(mesh) == 1) return swi_profile_read(path, mesh, NULL, ALL_REACHES, values);
    return swi_field_read(path, mesh, NULL, values);
}
