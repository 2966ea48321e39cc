/* A field on a mesh, from a file. */
#ifndef SWI_FORMATS_READ_FIELD_H
#define SWI_FORMATS_READ_FIELD_H

#include "formats/read/heading.h"

#include <swe/mesh.h>

/* As swe_field_read(), for a quantity or NULL. Some quantities refuse a negative value. In a
 * channel only `reach` is filled in, unless that is ALL_REACHES. */
swe_status swi_field_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                          size_t reach, double *values);

#endif
