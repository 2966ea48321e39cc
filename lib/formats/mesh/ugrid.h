/* A mesh in NetCDF, by the UGRID conventions 1.0: their "2D flexible mesh topology". */
#ifndef SWI_FORMATS_MESH_UGRID_H
#define SWI_FORMATS_MESH_UGRID_H

#include "formats/mesh/draft.h"

/* Fills a draft that starts as zeros, for swi_draft_finish(). Heights come in metres, upwards;
 * `height_unit` is the metres in those whose unit the file does not state, or zero. The nodes stay
 * in the file's system, whose well-known text `crs` gets, or NULL. Free both even after a failure.
 */
swe_status swi_ugrid_read(const swe_formats *formats, const char *path, double height_unit,
                          mesh_draft *draft, char **crs);

#endif
