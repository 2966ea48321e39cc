/* A field on a mesh, from a file. */
#ifndef SWI_FORMATS_READ_FIELD_H
#define SWI_FORMATS_READ_FIELD_H

#include "formats/read/heading.h"

#include <swe/mesh.h>

/* As swe_field_read(), for a quantity or NULL. Some refuse a negative value in an active cell. */
swe_status swi_field_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                          double *values);

#endif
