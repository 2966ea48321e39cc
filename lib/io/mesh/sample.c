/* A field on polygons from a grid. Nothing is interpolated, since the values may be classes. */
#include "core/memory.h"
#include "io/mesh/formats.h"
#include "io/read/grid.h"
#include "io/read/projection.h"
#include "io/read/text.h"
#include "mesh/mesh.h"

/* Returns false if the place is off the grid. Its far edges belong to it. */
static bool find_index(double cells_from_edge, size_t count, size_t *index) {
    if (!(cells_from_edge >= 0 && cells_from_edge <= (double)count)) return false;
    *index = (size_t)lesser(cells_from_edge, (double)(count - 1));
    return true;
}

static swe_status sample(const char *path, const esri_grid *grid, const swe_mesh *mesh, size_t cell,
                         sign_rule rule, double *value) {
    double x = 0, y = 0;
    size_t column = 0, row = 0;
    mesh->kind->centre(mesh, cell, &x, &y);
    if (!find_index((x - grid->west) / grid->dx, grid->columns, &column) ||
        !find_index((y - grid->south) / grid->dy, grid->rows, &row))
        return BAD_FILE(
            path, "the grid, from (%.12g, %.12g) to (%.12g, %.12g), does not cover the mesh's %s",
            grid->west, grid->south, grid->west + (double)grid->columns * grid->dx,
            grid->south + (double)grid->rows * grid->dy, swi_mesh_label(mesh, cell).text);
    *value = grid->values[row * grid->columns + column];
    if (isnan(*value) || (rule != ANY_SIGN && *value < 0))
        return BAD_FILE(path, "row %zu, column %zu %s, under the mesh's %s", grid->rows - row,
                        column + 1, isnan(*value) ? "has no data" : "is negative",
                        swi_mesh_label(mesh, cell).text);
    return SWE_OK;
}

swe_status swi_grid_sample(const char *path, const swe_mesh *mesh, sign_rule rule, double *values) {
    esri_grid grid;
    TRY(swi_check_overlay_in_metres(path));
    TRY(swi_grid_read(path, ALL_ROWS, &grid));
    double *sampled = swi_allocate_doubles(mesh->cell_count);
    swe_status status = sampled ? SWE_OK : SWE_NO_MEMORY;
    for (size_t host = 0; status == SWE_OK && host < mesh->cell_count; host++)
        status = sample(path, &grid, mesh, inner_cell(mesh, host), rule, &sampled[host]);
    if (status == SWE_OK) memcpy(values, sampled, mesh->cell_count * sizeof *values);
    free(sampled);
    free(grid.values);
    return status;
}
