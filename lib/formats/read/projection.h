/* Refusing terrain that is not in metres on the ground. */
#ifndef SWI_FORMATS_READ_PROJECTION_H
#define SWI_FORMATS_READ_PROJECTION_H

#include "formats/read/grid.h"

#include <swe/mesh.h>

/* Refuses a grid that is not in metres, by the .prj file beside it or else by its numbers. */
swe_status swi_check_in_metres(const char *path, swe_team *team, const esri_grid *terrain);

/* The same for a mesh of polygons. */
swe_status swi_check_polygons_in_metres(const char *path, const swe_mesh *mesh);

/* A flat mesh has no slopes to give it away, but shares the coordinates of a grid that covers it.
 */
swe_status swi_check_overlay_in_metres(const char *path, const swe_mesh *mesh);

#endif
