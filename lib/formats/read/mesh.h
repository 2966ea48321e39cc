/* A mesh from files. */
#ifndef SWI_FORMATS_READ_MESH_H
#define SWI_FORMATS_READ_MESH_H

#include "formats/read/field.h"

#include <swe/gis.h>

#define ONLY_RASTERS_ARE_SHARED "only a raster can be shared among processes; use one, with threads"
#define ONLY_RASTERS_HAVE_PIXELS                                                                   \
    "a 'cell_size' needs a raster, whose pixels then lie under the cells"

enum { POINTS_OF_SIDE = 33 };

/* What a case needs to know of a terrain, beyond its mesh. It starts as zeros. */
typedef struct {
    unstated_heights heights; /* of its fields */
    bool has_pixels;          /* they were found, and so coarse cells could be tried on them */
    bool is_askew;            /* it was warped, so its own sides are not those of the mesh */
    double sides[4][POINTS_OF_SIDE][2]; /* then, those lines: west, east, south and north */
} terrain_notes;

/* As swe_terrain_read(). A NetCDF file without a UGRID mesh is read as a raster, unless the caller
 * `expects_polygons`. */
swe_status swi_terrain_read(const swe_formats *formats, const swe_terrain *asked,
                            bool expects_polygons, swe_mesh **mesh, terrain_notes *notes);

#endif
