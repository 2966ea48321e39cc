/* What the text of a .prj file says of a map's lengths. */
#ifndef SWI_FORMATS_READ_CRS_H
#define SWI_FORMATS_READ_CRS_H

#include "core/letters.h"

typedef enum {
    UNSTATED,
    METRES,
    DEGREES,
    OTHER_UNIT,      /* of length */
    STRETCHED_METRES /* of a map of the world, which are not those on the ground */
} map_unit;

typedef struct {
    map_unit across;
    bool has_other_heights;                   /* than metres */
    short_word unit, height_unit, projection; /* their names, in lower case */
    /* Mercator's projection may be made true at some latitude. Without one the scale is 1. */
    double equator_scale, false_northing;
} map_crs;

/* Reads well-known text of either version or ESRI's, the older form of ArcInfo, or PROJ's. */
map_crs swi_crs_parse(const char *text);

/* Whether a stretched map is true to 1% at some y, since it was made for that place. */
bool swi_crs_is_true_at(const map_crs *crs, double y);

#endif
