/* Results in a folder that has no manifest: release 1.0 kept none, and a copy may have lost it. */
#include "manifest.h"

#include "checkpoints.h"

#include <string.h>

typedef struct {
    char text[256];
} grid_place;

/* The first five lines: all of the header that a run's grids must share. */
static grid_place place_of_grid(const char *folder, const char *name) {
    grid_place place = {""};
    SCOPED_FILE *file =
        looks_like_output(folder, name) ? fopen(in_folder(folder, name).text, "rb") : NULL;
    for (int line = 0; file && line < 5; line++) {
        const size_t length = strlen(place.text);
        if (!fgets(place.text + length, (int)(sizeof place.text - length), file)) break;
    }
    return place;
}

/* Other programs' grids begin as ours do, but ours come in sets of three with one header. */
static bool has_its_fellows(const char *folder, const char *name, const output *grid) {
    const grid_place place = place_of_grid(folder, name);
    const output *fellow = NULL;
    for (size_t k = 0; (fellow = output_at(k)); k++) {
        if (fellow->form != grid->form || fellow->is_timed != grid->is_timed) continue;
        file_name other;
        (void)snprintf(other.text, sizeof other.text, "%s%s", fellow->stem,
                       name + strlen(grid->stem));
        if (strcmp(place_of_grid(folder, other.text).text, place.text) != 0) return false;
    }
    return true;
}

/* Nothing at the start of a .prj, GeoTIFF or NetCDF file shows that swe-run wrote it. */
static bool list_if_result(void *context, const char *name) {
    manifest *list = context;
    const output *file = output_named(name, NULL);
    if (!file || file->form == GRID_PRJ || file->form == GEOTIFF || file->form == NETCDF_FILE ||
        !looks_like_output(list->folder, name))
        return true;
    const bool is_grid =
        file->form == WATER_GRID || file->form == RECORD_GRID || file->form == FLOW_GRID;
    return (is_grid && !has_its_fellows(list->folder, name, file)) || add_listed(list, name);
}

bool list_results_by_form(manifest *list) {
    if (!list->is_empty) return true;
    const bool has_snapshot = looks_like_output(list->folder, CHECKPOINT);
    /* The run's end is not known, so it is taken to have finished at its checkpoint. */
    if (has_snapshot)
        list->finished_at = time_of_snapshot(in_folder(list->folder, CHECKPOINT).text);
    return (!has_snapshot && !looks_like_output(list->folder, SUMMARY)) ||
           visit_folder(list->folder, list_if_result, list);
}
