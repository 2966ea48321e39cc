/* A mesh from files. */
#ifndef SWI_FORMATS_READ_MESH_H
#define SWI_FORMATS_READ_MESH_H

#include "formats/read/projection.h"

#define ONLY_RASTERS_ARE_SHARED "only a raster can be shared among processes; use one, with threads"

/* As swe_terrain_read(), with the rule for the mesh's fields. NetCDF may hold either `kind` of
 * mesh: "raster" or "polygons", or NULL for whichever it has. */
swe_status swi_terrain_read(const swe_formats *formats, const swe_terrain *asked, const char *kind,
                            swe_mesh **mesh, unstated_heights *in_fields);

#endif
