/* Refusing terrain that is not in metres on the ground. */
#include "core/memory.h"
#include "formats/read/crs.h"
#include "formats/read/text.h"
#include "formats/view.h"

#include <math.h>

#define REPROJECT "reproject it to metres, as with gdalwarp -t_srs and a UTM zone"
#define RESCALE "gdal_translate -ot Float32 -scale 0 1 0 0.3048 does for feet"
#define OVERRULE "If it is in metres, put a .prj file beside it that holds LOCAL_CS[\"metres\"]"
#define CLIFF 100

/* `subject` is the grid or the mesh, and `y` is somewhere on it. */
static swe_status check_prj(const char *path, const char *subject, const char *cure, double y,
                            map_unit *unit) {
    SCOPED char *text = NULL;
    TRY(swi_prj_load(path, &text));
    const map_crs crs = swi_crs_parse(text ? text : "");
    *unit = crs.across;
    if (crs.across == DEGREES)
        return BAD_FILE(path, "the %s is in degrees, as its .prj file says; %s", subject, cure);
    if (crs.across == OTHER_UNIT) {
        const bool is_feet = strstr(crs.unit.text, "foot") || strstr(crs.unit.text, "ft");
        return BAD_FILE(path,
                        "the %s is in %.60s, as its .prj file says; %s. That leaves the heights as "
                        "they are, so unless they are in metres "
                        "convert them too, as " RESCALE,
                        subject, is_feet ? "feet" : crs.unit.text, cure);
    }
    if (crs.across == STRETCHED_METRES && !swi_crs_is_true_at(&crs, y))
        return BAD_FILE(path,
                        "the %s has the projection '%.60s', as its .prj file says, whose metres "
                        "are not those on the ground; %s",
                        subject, crs.projection.text, cure);
    if (!crs.has_other_heights) return SWE_OK;
    return BAD_FILE(path,
                    "the heights of the %s are in '%.60s', as its .prj file says; convert them to "
                    "metres, as " RESCALE ", and take that unit out of the .prj file",
                    subject, crs.height_unit.text);
}

static bool fits_the_globe(const esri_grid *grid) {
    double east = grid->west + (double)grid->columns * grid->dx;
    double north = grid->south + (double)grid->rows * grid->dy;
    return grid->dx <= 0.25 && grid->dy <= 0.25 && grid->west >= -181 && east <= 361 &&
           grid->south >= -91 && north <= 91;
}

/* A flume may have cells of the same size, but it lies near the origin of its coordinates. */
static bool is_tile_of_arc_seconds(const esri_grid *grid) {
    static const double usual_seconds[] = {1.0 / 9, 1.0 / 3, 1, 3, 7.5, 15, 30};
    double extent = fmax((double)grid->columns * grid->dx, (double)grid->rows * grid->dy);
    if (fmax(fabs(grid->west), fabs(grid->south)) < 3 * extent) return false;
    for (size_t k = 0; k < COUNT_OF(usual_seconds); k++)
        if (fabs(grid->dy * 3600 / usual_seconds[k] - 1) < 1e-3) return true;
    return false;
}

/* Degrees taken for metres make every slope 100,000 times steeper. A model has such cliffs only
 * at its walls. */
static swe_status find_cliffs(swe_team *team, const esri_grid *grid, bool *are_all_over) {
    const size_t count = grid->columns * grid->kept.count;
    uint64_t slopes = 0, cliffs = 0;
    for (size_t cell = 0; cell < count; cell++) {
        const double *bed = grid->values + cell;
        double along_x = (cell + 1) % grid->columns ? (bed[1] - *bed) / grid->dx : NAN;
        double along_y =
            cell + grid->columns < count ? (bed[grid->columns] - *bed) / grid->dy : NAN;
        slopes += (size_t)!isnan(along_x) + (size_t)!isnan(along_y);
        cliffs += (size_t)(fabs(along_x) > CLIFF) + (size_t)(fabs(along_y) > CLIFF);
    }
    TRY(swi_team_count(team, &slopes));
    TRY(swi_team_count(team, &cliffs));
    *are_all_over = 4 * cliffs > slopes;
    return SWE_OK;
}

swe_status swi_check_in_metres(const char *path, swe_team *team, const esri_grid *terrain) {
    map_unit unit = UNSTATED;
    TRY(check_prj(path, "grid", REPROJECT, terrain->south, &unit));
    if (unit != UNSTATED || !fits_the_globe(terrain)) return SWE_OK;
    bool is_cliffs = false;
    TRY(find_cliffs(team, terrain, &is_cliffs));
    if (is_tile_of_arc_seconds(terrain) || is_cliffs)
        return BAD_FILE(path,
                        "the grid seems to be in degrees, with cells of %g at (%g, %g); " REPROJECT
                        ". " OVERRULE,
                        terrain->dx, terrain->west, terrain->south);
    return SWE_OK;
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

static double y_on(const swe_mesh *mesh) {
    double y = 0;
    (void)swe_mesh_get_sides(mesh, 0, NULL, NULL, &y, 1, &(size_t){0});
    return y;
}

swe_status swi_check_polygons_in_metres(const char *path, const swe_mesh *mesh) {
    map_unit unit = UNSTATED;
    TRY(check_prj(path, "mesh", "reproject it to metres, as in a UTM zone", y_on(mesh), &unit));
    if (unit != UNSTATED) return SWE_OK;
    SCOPED double *x = swi_view_field(mesh, "x"), *y = swi_view_field(mesh, "y"),
                  *bed = swi_view_field(mesh, "bed");
    if (!x || !y || !bed) return SWE_NO_MEMORY;
    if (!is_cliffs_on_the_globe(mesh, x, y, bed)) return SWE_OK;
    return BAD_FILE(path, "the mesh seems to be in degrees, since its bed is cliffs all over; "
                          "reproject it to metres. " OVERRULE);
}

swe_status swi_check_overlay_in_metres(const char *path, const swe_mesh *mesh) {
    return check_prj(path, "grid", "reproject it and the mesh to metres", y_on(mesh),
                     &(map_unit){UNSTATED});
}
