/* A raster's geometry, as the public API gives it. */
#ifndef SWI_IO_WRITE_SHAPE_H
#define SWI_IO_WRITE_SHAPE_H

#include "core/error.h"

#include <swe/mesh.h>

typedef struct {
    size_t columns, rows;
    double dx, dy, west, south;
} raster_shape;

static inline swe_status get_raster_shape(const swe_mesh *mesh, raster_shape *shape) {
    double columns = 0, rows = 0;
    TRY(swe_mesh_get_property(mesh, "columns", &columns));
    TRY(swe_mesh_get_property(mesh, "rows", &rows));
    shape->columns = (size_t)columns;
    shape->rows = (size_t)rows;
    TRY(swe_mesh_get_property(mesh, "dx", &shape->dx));
    TRY(swe_mesh_get_property(mesh, "dy", &shape->dy));
    TRY(swe_mesh_get_property(mesh, "west", &shape->west));
    return swe_mesh_get_property(mesh, "south", &shape->south);
}

#endif
