/* Coordinate systems, through whichever provider knows them. Messages name `subject`. */
#ifndef SWI_FORMATS_REPROJECT_H
#define SWI_FORMATS_REPROJECT_H

#include "core/frame.h"
#include "formats/providers.h"

#include <swe/mesh.h>

/* Fills in a request that has its `crs`. Its `text` is then never NULL. */
swe_status swi_crs_describe(const swe_formats *formats, const char *subject,
                            swe_crs_request *request);

/* A mesh's coordinate system as well-known text, in ESRI's form or the standard's, to be freed. It
 * is the mesh's own text if no provider describes systems, and NULL if the mesh has none. */
swe_status swi_crs_text(const swe_formats *formats, const swe_mesh *mesh, bool is_esri,
                        char **text);

/* A point that cannot be transformed becomes NaN. If either system is NULL, none moves. */
swe_status swi_reproject(const swe_formats *formats, const char *subject, const char *from,
                         const char *to, plane_xy *points, size_t count);

/* Moves all the points or none. `failed` gets the first that cannot be transformed, or `count`. */
swe_status swi_reproject_all(const swe_formats *formats, const char *subject, const char *from,
                             const char *to, plane_xy *points, size_t count, size_t *failed);

#endif
