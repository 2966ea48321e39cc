/* The active cells of a 2D mesh, in the host's order, as VTK lists them. */
#ifndef SWI_FORMATS_WRITE_VTK_GRID_H
#define SWI_FORMATS_WRITE_VTK_GRID_H

#include "formats/write/quote.h"

#include <swe/mesh.h>

/* Opens the Piece element, and writes its points and cells. */
swe_status swi_vtk_grid(output_file *file, const swe_mesh *mesh);

#endif
