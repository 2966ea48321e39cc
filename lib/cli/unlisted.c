/* Results in a folder that has no manifest: release 1.0 kept none, and a copy may have lost it. */
#include "manifest.h"

#include "catalogue.h"

#include <math.h>
#include <string.h>

typedef struct {
    char text[256];
} grid_place;

/* The first five lines: all of the header that a run's grids must share. */
static grid_place place_of_grid(const char *folder, const char *name) {
    grid_place place = {""};
    FILE *file = looks_like_output(folder, name) ? fopen(in_folder(folder, name).text, "rb") : NULL;
    for (int line = 0; file && line < 5; line++) {
        const size_t length = strlen(place.text);
        if (!fgets(place.text + length, (int)(sizeof place.text - length), file)) break;
    }
    if (file) (void)fclose(file);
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

/* Nothing in a .prj file shows that swe-run wrote it. */
static bool list_if_result(void *context, const char *name) {
    manifest *list = context;
    const output *file = output_named(name, NULL);
    if (!file || file->form == GRID_PRJ || !looks_like_output(list->folder, name)) return true;
    const bool is_grid = file->form == WATER_GRID || file->form == RECORD_GRID;
    return (is_grid && !has_its_fellows(list->folder, name, file)) || add_listed(list, name);
}

static bool read_word(FILE *file, uint64_t *word) {
    unsigned char bytes[8];
    if (fread(bytes, sizeof bytes, 1, file) != 1) return false;
    for (int k = 7; k >= 0; k--) *word = *word << 8 | bytes[k];
    return true;
}

/* The first word of the section "water", by docs/snapshots.md; or NaN. */
static double time_of_snapshot(const char *snapshot) {
    static const char water[8] = "water";
    FILE *file = fopen(snapshot, "rb");
    double time = NAN;
    char name[sizeof water];
    for (uint64_t skipped = 3, word = 0; file && isnan(time) && skipped < UINT64_C(1) << 48;) {
        if (fseeko(file, (off_t)(8 * skipped), SEEK_CUR) != 0 ||
            fread(name, sizeof name, 1, file) != 1 || !read_word(file, &skipped))
            break;
        if (memcmp(name, water, sizeof name) == 0 && read_word(file, &word))
            memcpy(&time, &word, sizeof time);
    }
    if (file) (void)fclose(file);
    return time;
}

bool list_results_by_form(manifest *list) {
    if (!list->is_empty) return true;
    const bool has_snapshot = looks_like_output(list->folder, CHECKPOINT);
    /* Its end is not known, so the run counts as one that a later end would make longer. */
    if (has_snapshot)
        list->finished_at = time_of_snapshot(in_folder(list->folder, CHECKPOINT).text);
    return (!has_snapshot && !looks_like_output(list->folder, SUMMARY)) ||
           visit_folder(list->folder, list_if_result, list);
}
