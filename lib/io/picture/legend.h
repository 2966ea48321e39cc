/* The keys under a map: depth, ground, no-data and the scale bar. */
#ifndef SWI_IO_PICTURE_LEGEND_H
#define SWI_IO_PICTURE_LEGEND_H

#include "io/picture/palette.h"

enum { LEGEND_HEIGHT = 58, LEGEND_LEAST_WIDTH = 860 };

#define FRAME_COLOUR ((colour){150, 156, 165})

void swi_draw_legend(canvas *page, box area, const palette *scales, double metres_per_pixel);

#endif
