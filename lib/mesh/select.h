/* Working with lists of cells. */
#ifndef SWI_MESH_SELECT_H
#define SWI_MESH_SELECT_H

#include "mesh/mesh.h"

/* Keeps those of a list of the host's cells that swe_mesh_select() would choose, in their order. */
swe_status swi_mesh_select_among(const swe_mesh *mesh, const char *shape, const double *numbers,
                                 size_t count, size_t *cells, size_t *cell_count);

void swi_sort_cells(size_t *cells, size_t count);

#endif
