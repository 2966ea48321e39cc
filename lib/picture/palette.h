/* The colours of water and ground, fitted to a flood, and the legend that explains them. */
#ifndef SWI_PICTURE_PALETTE_H
#define SWI_PICTURE_PALETTE_H

#include "picture/canvas.h"

#define NO_DATA_COLOUR ((colour){243, 244, 246})

/* Water up to this depth (m) is only rounding. */
#define DRAWN_AS_DRY 1e-10

enum { MOST_TICKS = 11 };

typedef struct {
    double ticks[MOST_TICKS]; /* rising depths, evenly spaced in colour */
    int tick_count;           /* zero if all is dry */
    double shallowest;        /* thinner water is not drawn */
    double least_depth;       /* that is drawn */
    double lowest_bed, highest_bed;
    bool has_no_data;
} palette;

/* The bed is NaN where there is no data. */
palette swi_fit_palette(const double *bed, const double *depth, size_t count);

/* Where a depth or a bed lies on its scale, from 0 to 1. */
double swi_depth_share(const palette *scales, double depth);
double swi_bed_share(const palette *scales, double bed);

colour swi_water_colour(double share);
colour swi_ground_colour(double share);

enum { LEGEND_HEIGHT = 58, LEGEND_LEAST_WIDTH = 940 };

#define FRAME_COLOUR ((colour){150, 156, 165})
#define SHORE_COLOUR ((colour){255, 255, 255})
#define SHORE_WIDTH 1.3

void swi_draw_legend(canvas *page, box area, const palette *scales, bool has_first_shore,
                     double metres_per_pixel);

#endif
