/* The mesh of a NetCDF file: a raster by the CF conventions, and polygons by UGRID's. */
#ifndef SWI_FORMATS_WRITE_NETCDF_MESH_H
#define SWI_FORMATS_WRITE_NETCDF_MESH_H

#include "formats/arrays.h"
#include "formats/view.h"

static inline bool is_rotated_raster(const swe_mesh *mesh) {
    return mesh_is(mesh, "raster") && property_of(mesh, "rotation") != 0;
}

/* For rank zero: the coordinates, any topology and the grid mapping. */
swe_status swi_netcdf_write_mesh(const swe_formats *formats, const array_file *file,
                                 const swe_mesh *mesh);

/* Adds the dimensions of the cells to a variable, and the attributes that place it. */
void swi_netcdf_put_on_cells(const swe_mesh *mesh, array_plan *plan);

#endif
