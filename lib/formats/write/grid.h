/* What the writers of grids share. */
#ifndef SWI_FORMATS_WRITE_GRID_H
#define SWI_FORMATS_WRITE_GRID_H

#include "formats/write/source.h"

/* Whether a field of `count` values on this mesh can be a grid. */
swe_status swi_check_grid(const char *path, const swe_mesh *mesh, size_t count, bool is_ascii);

/* An ESRI ASCII grid, with this text in its .prj file, or with none for NULL. */
swe_status swi_write_ascii_grid(const char *path, field_source *source, const char *prj);

#endif
