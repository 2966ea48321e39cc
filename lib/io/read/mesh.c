/* A mesh from a file. */
#include <swe/io.h>

#include "core/fpmode.h"
#include "core/memory.h"
#include "core/platform.h"
#include "io/mesh/formats.h"
#include "io/read/letters.h"
#include "io/read/projection.h"
#include "io/read/text.h"

#include <math.h>

static swe_status check_terrain(const char *path, const esri_grid *grid) {
    size_t with_data = 0;
    for (size_t cell = 0; cell < grid->columns * grid->rows; cell++) {
        with_data += !isnan(grid->values[cell]);
        if (fabs(grid->values[cell]) > 1e30)
            return BAD_FILE(path,
                            "row %zu, column %zu holds %g, which is no elevation; if it marks a "
                            "gap, give it as NODATA_value",
                            grid->rows - cell / grid->columns, cell % grid->columns + 1,
                            grid->values[cell]);
    }
    if (with_data == 0) return BAD_FILE(path, "every cell is no-data");
    return swi_check_in_metres(path, grid);
}

static swe_status make_raster(const char *path, const esri_grid *grid, swe_mesh **mesh) {
    size_t count = grid->columns * grid->rows;
    uint8_t *active = swi_allocate(count, sizeof *active);
    if (!active) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < count; cell++) active[cell] = !isnan(grid->values[cell]);
    swe_status status =
        swe_mesh_create_raster(grid->columns, grid->rows, grid->dx, grid->dy, grid->west,
                               grid->south, grid->values, active, count, mesh);
    free(active);
    return status == SWE_INVALID ? BAD_FILE(path, "%s", swe_error_message()) : status;
}

swe_status swe_mesh_read(const char *path, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    const char *extension = strrchr(swi_file_name(path), '.');
    if (extension) {
        if (after_prefix(extension, ".msh")) return swi_gmsh_read(path, mesh);
        if (same_word(extension, ".2dm")) return swi_sms_read(path, mesh);
    }
    esri_grid grid;
    TRY(swi_grid_read(path, &grid));
    swe_status status = check_terrain(path, &grid);
    if (status == SWE_OK) status = make_raster(path, &grid, mesh);
    free(grid.values);
    return status;
}
