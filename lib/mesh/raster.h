/* A raster of rectangular cells with a mask. */
#ifndef SWI_MESH_RASTER_H
#define SWI_MESH_RASTER_H

#include "mesh/mesh.h"

/* The most columns or rows, so that either index fits in an int. */
enum { RASTER_LONGEST_SIDE = 100000000 };

enum { WEST, EAST, SOUTH, NORTH, SIDES };

typedef struct {
    swe_mesh mesh;
    size_t columns, rows;
    double dx, dy, west, south;
    size_t *rim_index; /* of the faces at both ends of each row, and then of each column */
} raster;

/* NULL if the mesh is of another kind. */
const raster *swi_as_raster(const swe_mesh *mesh);

#endif
