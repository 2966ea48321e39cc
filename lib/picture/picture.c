/* The picture of a run. The public API does not give a gauge's place, so this file looks inside the
 * stepper. */
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "mesh/raster.h"
#include "picture/long_profile.h"
#include "picture/map.h"
#include "stepper/stepper.h"

#include <swe/io.h>

static swe_status make_scene(const swe_stepper *stepper, scene **view) {
    const swe_mesh *mesh = swe_state_mesh(swe_stepper_state(stepper));
    if (swi_as_raster(mesh)) return swi_raster_scene(stepper, view);
    size_t count = swe_mesh_cell_count(mesh);
    double *depth = swi_allocate_doubles(2 * count);
    if (!depth) return SWE_NO_MEMORY;
    double *start_depth = depth + count;
    swe_status status = swe_stepper_get_field(stepper, "peak_depth", depth, count);
    if (status == SWE_OK)
        status = swe_stepper_get_field(stepper, "start_depth", start_depth, count);
    if (status == SWE_OK) status = swi_polygon_scene(mesh, start_depth, depth, view);
    free(depth);
    return status;
}

static marker gauge_marker(const swe_stepper *stepper, size_t index) {
    const gauge *site = &stepper->gauges.all[index];
    return (marker){.name = site->name, .x = site->centre[0], .y = site->centre[1]};
}

static swe_status write_with_gauges(const swe_stepper *stepper, const char *path, flood_map map) {
    while (swe_stepper_gauge_name(stepper, map.marker_count)) map.marker_count++;
    marker *markers = swi_allocate(map.marker_count, sizeof *markers);
    if (!markers) return SWE_NO_MEMORY;
    for (size_t k = 0; k < map.marker_count; k++) markers[k] = gauge_marker(stepper, k);
    map.markers = markers;
    swe_status status = swi_write_map(path, &map);
    free(markers);
    return status;
}

swe_status swe_stepper_write_picture(const swe_stepper *stepper, const char *path,
                                     const char *title) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(path);
    if (is_1d(stepper->mesh))
        return swi_write_long_profile(stepper, path, title && *title ? title : "Long profile");
    scene *view = NULL;
    TRY(make_scene(stepper, &view));
    flood_map map = {.view = view,
                     .title = title && *title ? title : "Flood map",
                     .time = swe_state_time(swe_stepper_state(stepper))};
    swe_status status = view ? write_with_gauges(stepper, path, map) : SWE_OK;
    free(view);
    return swi_team_reduce(stepper->mesh->team, status);
}
