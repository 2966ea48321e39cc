/* Working with lists of cells. */
#ifndef SWI_MESH_SELECT_H
#define SWI_MESH_SELECT_H

#include "mesh/mesh.h"

void swi_sort_cells(size_t *cells, size_t count);

#endif
