/* A DataArray of VTK's XML files: its bytes, compressed and then written in base 64. */
#ifndef SWI_IO_WRITE_VTK_ARRAY_H
#define SWI_IO_WRITE_VTK_ARRAY_H

#include "io/write/output.h"

#include <stdbool.h>

/* Writes the XML declaration, and opens the VTKFile element that describes such arrays. */
void swi_vtk_start(output_file *file, const char *type);

/* `type` is VTK's name for that of the values. A vector has three of them. */
swe_status swi_vtk_array(output_file *file, const char *type, const char *name, bool is_vector,
                         const void *values, size_t bytes);

#endif
