/* Meshes of polygons from files. */
#ifndef SWI_FORMATS_MESH_FORMATS_H
#define SWI_FORMATS_MESH_FORMATS_H

#include <swe/mesh.h>

swe_status swi_gmsh_read(const char *path, swe_mesh **mesh);
swe_status swi_sms_read(const char *path, swe_mesh **mesh);

#endif
