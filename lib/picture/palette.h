/* The colours of water and ground, fitted to a flood, and the legend that explains them. */
#ifndef SWI_PICTURE_PALETTE_H
#define SWI_PICTURE_PALETTE_H

#include "picture/canvas.h"

#define NO_DATA_COLOUR ((colour){243, 244, 246})

/* Water up to this depth (m) is only rounding. */
#define DRAWN_AS_DRY 1e-10

/* What the water's colour stands for. */
typedef enum { DEPTH_MAP, SPEED_MAP, HAZARD_MAP } map_theme;

typedef struct {
    double hazard, depth, speed; /* the greatest of each */
    colour paint;
    const char *name, *meaning;
} hazard_class;

enum { HAZARD_CLASSES = 6 };
extern const hazard_class swi_hazard_classes[HAZARD_CLASSES];

/* From 1 to HAZARD_CLASSES. */
double swi_hazard_class(double peak_depth, double peak_speed, double peak_hazard);

enum { MOST_TICKS = 11 };

typedef struct {
    map_theme theme;
    double ticks[MOST_TICKS]; /* rising values, evenly spaced in colour */
    int tick_count;           /* zero if all is dry */
    double shallowest;        /* thinner water is not drawn */
    double least_value;       /* that is drawn */
    double lowest_bed, highest_bed;
    bool has_no_data;
} palette;

/* The bed is NaN where there is no data. */
palette swi_fit_palette(map_theme theme, const double *bed, const double *depth,
                        const double *shown, size_t count);

/* Where a shown value or a bed lies on its scale, from 0 to 1. */
double swi_water_share(const palette *scales, double value);
double swi_bed_share(const palette *scales, double bed);

colour swi_water_colour(const palette *scales, double share);
colour swi_ground_colour(const palette *scales, double share);

enum { LEGEND_LEAST_WIDTH = 940, LEGEND_ROW_HEIGHT = 24 };

#define FRAME_COLOUR ((colour){150, 156, 165})
#define SHORE_COLOUR ((colour){255, 255, 255})
#define SHORE_WIDTH 1.3

int swi_legend_height(const palette *scales);
void swi_draw_legend(canvas *page, box area, const palette *scales, bool has_first_shore,
                     double metres_per_pixel);

#endif
