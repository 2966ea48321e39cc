/* A mesh from files. */
#ifndef SWI_FORMATS_READ_MESH_H
#define SWI_FORMATS_READ_MESH_H

#include "formats/read/projection.h"

#define ONLY_RASTERS_ARE_SHARED "only a raster can be shared among processes; use one, with threads"

/* As swe_terrain_read(), with the rule for the mesh's fields, which starts as zeros. A NetCDF file
 * without a UGRID mesh is read as a raster, unless the caller `expects_polygons`. */
swe_status swi_terrain_read(const swe_formats *formats, const swe_terrain *asked,
                            bool expects_polygons, swe_mesh **mesh, unstated_heights *in_fields);

#endif
