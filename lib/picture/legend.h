/* The keys under a map: depth, ground, the first shore, no-data and the scale bar. */
#ifndef SWI_PICTURE_LEGEND_H
#define SWI_PICTURE_LEGEND_H

#include "picture/palette.h"

enum { LEGEND_HEIGHT = 58, LEGEND_LEAST_WIDTH = 940 };

#define FRAME_COLOUR ((colour){150, 156, 165})
#define SHORE_COLOUR ((colour){255, 255, 255})
#define SHORE_WIDTH 1.3

void swi_draw_legend(canvas *page, box area, const palette *scales, bool has_first_shore,
                     double metres_per_pixel);

#endif
