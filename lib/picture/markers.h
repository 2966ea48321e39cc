/* Named points on a map. */
#ifndef SWI_PICTURE_MARKERS_H
#define SWI_PICTURE_MARKERS_H

#include "picture/scene.h"

typedef struct {
    const char *name;
    double x, y; /* m */
} marker;

/* Draws a dot for each, on the scene that fills `area`, and its name if there is room. */
void swi_draw_markers(canvas *page, box area, const scene *view, const marker *markers,
                      size_t count);

#endif
