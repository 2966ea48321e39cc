/* What the writers of grids share. */
#ifndef SWI_FORMATS_WRITE_GRID_H
#define SWI_FORMATS_WRITE_GRID_H

#include <swe/format.h>
#include <swe/mesh.h>

#include <stdbool.h>

/* Whether a field of `count` values on this mesh can be a grid. */
swe_status swi_check_grid(const char *path, const swe_mesh *mesh, size_t count, bool is_ascii);

/* An ESRI ASCII grid, with this text in its .prj file, or with none for NULL. */
swe_status swi_write_ascii_grid(const char *path, const swe_mesh *mesh, const double *values,
                                const char *prj);

/* A mesh's coordinate system as well-known text, in ESRI's form or the standard's, to be freed. It
 * is the mesh's own text if no provider describes systems, and NULL if the mesh has none. */
swe_status swi_crs_text(const swe_formats *formats, const swe_mesh *mesh, bool is_esri,
                        char **text);

#endif
