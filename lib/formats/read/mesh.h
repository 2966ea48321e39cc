/* A mesh from a file. */
#ifndef SWI_FORMATS_READ_MESH_H
#define SWI_FORMATS_READ_MESH_H

#include <swe/mesh.h>
#include <swe/team.h>

#define ONLY_RASTERS_ARE_SHARED "only a raster can be shared among processes; use one, with threads"

/* swe_mesh_read(), for a team or none. */
swe_status swi_mesh_read(const char *path, swe_team *team, swe_mesh **mesh);

/* Release the mesh even after a failure. */
swe_status swi_gmsh_read(const char *path, swe_mesh **mesh);
swe_status swi_sms_read(const char *path, swe_mesh **mesh);

#endif
