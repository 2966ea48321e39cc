/* The charts of one reach, one above another: elevation, depth and discharge. */
#ifndef SWI_PICTURE_REACH_CHARTS_H
#define SWI_PICTURE_REACH_CHARTS_H

#include "picture/chart.h"

#define GROUND_FILL ((colour){226, 216, 198})
#define GROUND_LINE ((colour){122, 96, 62})
#define WATER_FILL ((colour){164, 203, 242})
#define PEAK_FILL ((colour){226, 238, 251})
#define PEAK_LINE ((colour){226, 122, 30})
#define BANK_LINE ((colour){104, 150, 72})

enum { STRUCTURE_WIDTH = 5, GAUGE_WIDTH = 9 };

/* The fields of a profile. */
enum {
    CHAINAGE,
    CELL_LENGTH,
    BED,
    BANK,
    LEVEL,
    PEAK_LEVEL,
    DEPTH,
    PEAK_DEPTH,
    DISCHARGE,
    PROFILE_FIELDS
};

/* A gauge or a structure. */
typedef struct {
    const char *name;
    double x;
    size_t reach;
    bool is_structure;
} site;

typedef struct {
    size_t index, count;
    const double *of[PROFILE_FIELDS];
    const site *sites; /* of all the reaches */
    size_t site_count;
} reach_profile;

/* The height that the charts and their labels take, if that of elevation has this. */
int swi_reach_charts_height(int elevation_height);

/* Returns whether the top of the sections shows anywhere. */
bool swi_draw_reach_charts(canvas *page, box area, const reach_profile *reach);

#endif
