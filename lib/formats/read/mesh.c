#include "formats/read/mesh.h"

#include "core/fpmode.h"
#include "core/letters.h"
#include "core/memory.h"
#include "core/platform.h"
#include "formats/read/crs.h"
#include "formats/read/gaps.h"
#include "formats/read/text.h"
#include "formats/view.h"

#include <math.h>

static swe_status check_terrain(const char *path, swe_team *team, const esri_grid *grid) {
    uint64_t with_data = 0;
    for (size_t cell = 0; cell < grid->columns * grid->kept.count; cell++) {
        with_data += !isnan(grid->values[cell]);
        if (fabs(grid->values[cell]) > 1e30) return swi_grid_refuse_gap(path, grid, cell);
    }
    TRY(swi_team_count(team, &with_data));
    if (with_data == 0) return BAD_FILE(path, "every cell is no-data");
    return swi_check_in_metres(path, team, grid);
}

static swe_status check_gaps(const char *path, const esri_grid *grid, const swe_mesh *mesh) {
    size_t cell = NO_GAP;
    SCOPED double *bed = swi_view_field(mesh, "bed");
    TRY(bed ? swi_find_gap_in_field(mesh, bed, &cell) : SWE_NO_MEMORY);
    if (cell == NO_GAP) return SWE_OK;
    return swi_grid_refuse_gap(path, grid, cell - swi_view_own_cells(mesh).first);
}

static swe_status make_raster(const char *path, swe_team *team, const esri_grid *grid,
                              swe_mesh **mesh) {
    size_t count = grid->columns * grid->kept.count;
    SCRATCH(uint8_t, active, count);
    for (size_t cell = 0; cell < count; cell++) active[cell] = !isnan(grid->values[cell]);
    swe_status status =
        swe_team_create_raster(team, grid->columns, grid->kept.count, grid->dx, grid->dy,
                               grid->west, grid->south, grid->values, active, count, mesh);
    return status == SWE_INVALID ? BAD_FILE(path, "%s", swe_error_message()) : status;
}

/* Release the mesh even after a failure. */
static swe_status read_cells(const char *path, swe_team *team, swe_mesh **mesh) {
    const char *extension = strrchr(swi_file_name(path), '.');
    const bool is_gmsh = extension && after_prefix(extension, ".msh");
    if (is_gmsh || (extension && same_word(extension, ".2dm"))) {
        if (size_of_team(team) > 1)
            return FAIL(SWE_UNSUPPORTED, "%s: " ONLY_RASTERS_ARE_SHARED, path);
        return is_gmsh ? swi_gmsh_read(path, mesh) : swi_sms_read(path, mesh);
    }
    SCOPED_BY(free_grid) esri_grid grid = {0};
    TRY(swi_grid_read(path, team, ALL_ROWS, &grid));
    TRY(check_terrain(path, team, &grid));
    TRY(make_raster(path, team, &grid, mesh));
    return check_gaps(path, &grid, *mesh);
}

swe_status swi_mesh_read(const char *path, swe_team *team, swe_mesh **mesh) {
    SCOPED_MESH *read = NULL;
    SCOPED char *crs = NULL;
    TRY(read_cells(path, team, &read));
    TRY(swi_prj_load(path, &crs));
    if (crs) return swe_mesh_copy_with_crs(read, crs, mesh);
    *mesh = take_over(&read);
    return SWE_OK;
}

swe_status swe_mesh_read(const char *path, swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(path);
    REQUIRE(mesh);
    return swi_mesh_read(path, NULL, mesh);
}
