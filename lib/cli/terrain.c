#include "terrain.h"

#include "report.h"

#include <sys/stat.h>

static bool read_stamp(const char *path, int64_t stamp[2]) {
    struct stat about;
    if (stat(path, &about) != 0) return false;
    stamp[0] = about.st_size;
    stamp[1] = about.st_mtime;
    return true;
}

bool watch_terrain(const swe_case *settings, terrain_watch *watch) {
    if (!swe_case_get(settings, "mesh.cell_size")) return true;
    if (!succeeded(swi_entry_paths(swi_case_entry(settings, "mesh", "raster"), &watch->paths)) ||
        !(watch->stamps = allocate(watch->paths.count, sizeof *watch->stamps)))
        return false;
    for (size_t k = 0; k < watch->paths.count; k++)
        (void)read_stamp(watch->paths.items[k], watch->stamps[k]);
    return true;
}

void warn_of_changed_terrain(const terrain_watch *watch, bool were_written) {
    for (size_t k = 0; k < watch->paths.count; k++) {
        int64_t stamp[2];
        const bool is_there = read_stamp(watch->paths.items[k], stamp);
        if (is_there && memcmp(stamp, watch->stamps[k], sizeof stamp) == 0) continue;
        complain("warning: %s has %s since the run began%s", watch->paths.items[k],
                 is_there ? "changed" : "vanished",
                 were_written ? "; the results are on the terrain as it was then" : "");
    }
}

void end_terrain_watch(terrain_watch *watch) {
    swi_path_list_free(&watch->paths);
    free((void *)watch->stamps);
}
