/* A DataArray of VTK's XML files: its bytes, compressed and then written in base 64. */
#ifndef SWI_FORMATS_WRITE_VTK_ARRAY_H
#define SWI_FORMATS_WRITE_VTK_ARRAY_H

#include "core/file.h"
#include "formats/write/quote.h"

#include <swe/mesh.h>

#include <stdbool.h>

/* Writes the XML declaration, and opens the VTKFile element and that of its type. */
void swi_vtk_start(output_file *file, const char *type);

typedef struct {
    const char *type, *name; /* the first is VTK's name for that of the values */
    bool is_vector;          /* of three values */
    byte_source produce;     /* gives this process's values */
    const void *source;
} vtk_array;

swe_status swi_vtk_array(output_file *file, swe_team *team, vtk_array array);

/* Opens the Piece element, and writes the active cells of a 2D mesh and their points. */
swe_status swi_vtk_grid(output_file *file, const swe_mesh *mesh);

#endif
