/* Meshes of polygons from files, and fields on them. */
#ifndef SWI_IO_MESH_FORMATS_H
#define SWI_IO_MESH_FORMATS_H

#include "io/read/field.h"

swe_status swi_gmsh_read(const char *path, swe_mesh **mesh);
swe_status swi_sms_read(const char *path, swe_mesh **mesh);

/* Gives each cell the value of the ESRI ASCII grid's cell that holds its centre. */
swe_status swi_grid_sample(const char *path, const swe_mesh *mesh, sign_rule rule, double *values);

#endif
