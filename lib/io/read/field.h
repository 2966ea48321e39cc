/* A field on a mesh, from a file. */
#ifndef SWI_IO_READ_FIELD_H
#define SWI_IO_READ_FIELD_H

#include <swe/mesh.h>

typedef enum { ANY_SIGN, NOT_NEGATIVE, ABOVE_ZERO } sign_rule;

/* As swe_field_read(). Any rule but ANY_SIGN refuses a negative value in an active cell. */
swe_status swi_field_read(const char *path, const swe_mesh *mesh, sign_rule rule, double *values);

#endif
