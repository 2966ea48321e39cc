/* The page of a flood map: the title, the scene with its markers, and the legend. */
#ifndef SWI_PICTURE_MAP_H
#define SWI_PICTURE_MAP_H

#include "picture/markers.h"

typedef struct {
    const scene *view;
    const char *title;
    double time;
    const marker *markers;
    size_t marker_count;
} flood_map;

swe_status swi_write_map(const char *path, const flood_map *map);

#endif
