/* Noticing that the files of a terrain under coarse cells have changed during a run. */
#ifndef SWE_RUN_TERRAIN_H
#define SWE_RUN_TERRAIN_H

#include "formats/case/values.h"

/* It starts as zeros. */
typedef struct {
    path_list paths;
    int64_t (*stamps)[2]; /* each one's size, and when it was last written */
} terrain_watch;

bool watch_terrain(const swe_case *settings, terrain_watch *watch);

/* The library refuses to map pixels that differ, so maps that were written are right. */
void warn_of_changed_terrain(const terrain_watch *watch, bool were_written);

void end_terrain_watch(terrain_watch *watch);

#endif
