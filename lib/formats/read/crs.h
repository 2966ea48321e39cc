/* The .prj file beside a grid or a mesh, and what its coordinate system says of the map's lengths.
 */
#ifndef SWI_FORMATS_READ_CRS_H
#define SWI_FORMATS_READ_CRS_H

#include "core/letters.h"

#include <swe/base.h>

/* The path with ".prj" for its extension, to be freed. It has ".PRJ" if only that file exists. */
swe_status swi_prj_path(const char *path, char **prj_path);

/* The text of the .prj file beside `path`, to be freed; NULL if there is none, or it is empty. */
swe_status swi_prj_load(const char *path, char **text);

typedef enum {
    UNSTATED,
    METRES,
    DEGREES,
    OTHER_UNIT,      /* of length */
    STRETCHED_METRES /* of a map of the world, which are not those on the ground */
} map_unit;

typedef struct {
    map_unit across;
    bool has_heights, has_other_heights;      /* it states their unit; that is not the metre */
    short_word unit, height_unit, projection; /* their names, in lower case */
    /* Mercator's projection may be made true at some latitude. Without one the scale is 1. */
    double equator_scale, false_northing;
} map_crs;

/* Reads well-known text of either version or ESRI's, the older form of ArcInfo, or PROJ's. */
map_crs swi_crs_parse(const char *text);

/* Whether a stretched map is true to 1% at some y, since it was made for that place. */
bool swi_crs_is_true_at(const map_crs *crs, double y);

#endif
