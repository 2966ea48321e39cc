#include "io/read/field.h"

#include <swe/io.h>

#include "core/fpmode.h"
#include "core/memory.h"
#include "io/mesh/formats.h"
#include "io/read/grid.h"
#include "io/read/profile.h"
#include "io/read/text.h"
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

static swe_status check_values(const char *path, const esri_grid *grid, const swe_mesh *mesh,
                               sign_rule rule) {
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double value = grid->values[cell];
        if (mesh->active[cell] && (isnan(value) || (rule != ANY_SIGN && value < 0)))
            return BAD_FILE(path, "row %zu, column %zu %s, in the mesh's active %s",
                            row_in_file(grid, cell), cell % grid->columns + 1,
                            isnan(value) ? "has no data" : "is negative",
                            swi_mesh_label(mesh, cell).text);
    }
    return SWE_OK;
}

swe_status swi_field_read(const char *path, const swe_mesh *mesh, sign_rule rule, double *values) {
    const raster *cells = swi_as_raster(mesh);
    if (is_1d(mesh)) return FAIL(SWE_UNSUPPORTED, "%s: a grid cannot be read onto a channel", path);
    if (!cells) return swi_grid_sample(path, mesh, rule, values);
    esri_grid grid;
    TRY(swi_grid_read(path, (row_band){cells->first_row, cells->rows}, &grid));
    swe_status status = check_lines_up(path, &grid, cells);
    if (status == SWE_OK) status = check_values(path, &grid, mesh, rule);
    for (size_t cell = 0; status == SWE_OK && cell < mesh->cell_count; cell++)
        values[cell] = mesh->active[cell] ? grid.values[cell] : 0;
    free(grid.values);
    return status;
}

swe_status swe_field_read(const char *path, const swe_mesh *mesh, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    TRY(swi_mesh_check_output(mesh, "values", values, count));
    if (is_1d(mesh)) return swi_profile_read(path, mesh, NULL, ALL_REACHES, values);
    return swi_field_read(path, mesh, ANY_SIGN, values);
}
