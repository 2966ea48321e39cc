/* A raster of rectangular cells with a mask. */
#ifndef SWI_MESH_RASTER_H
#define SWI_MESH_RASTER_H

#include "mesh/mesh.h"

/* The most columns or rows, so that either index fits in an int. */
enum { RASTER_LONGEST_SIDE = 100000000 };

enum { WEST, EAST, SOUTH, NORTH, SIDES };

/* A cell numbers its sides anticlockwise. */
static const size_t side_by_number[SIDES] = {EAST, NORTH, WEST, SOUTH};

static const double side_normals[SIDES][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

typedef struct {
    swe_mesh mesh;
    size_t columns, rows;
    double dx, dy, west, south;   /* the corner is that of the whole */
    size_t first_row, whole_rows; /* where the rows that it holds lie in the whole */
    size_t *boundary_index;  /* of the faces at both ends of each row, and then of each column */
    struct subgrid *subgrid; /* the terrain beneath it, which it holds; or NULL */
} raster;

/* That of a raster with no terrain beneath it. */
extern const mesh_kind swi_raster_kind;

/* NULL if the mesh is of another kind. */
const raster *swi_as_raster(const swe_mesh *mesh);

/* The rows of each neighbour that a band of a shared raster holds: as many as a sweep reads. */
enum { HALO_ROWS = 3 };

/* Checks what is given of a raster, and of a bed of `count` values for it. */
swe_status swi_raster_check(const raster *grid, size_t count);

/* Makes a raster with the geometry and the place in a team of `shape`. */
swe_status swi_raster_create(const raster *shape, grid_frame frame, const double *bed,
                             const uint8_t *active, swe_mesh **mesh);

/* Within a collective phase: fills the halo of a field, whose values have this size, from the
 * neighbours. */
void swi_band_exchange(const swe_mesh *band, void *values, size_t size);

swe_status swi_raster_build_boundary(raster *grid);

/* In cells from the whole's south-west corner; NO_CELL if the point lies outside it. */
size_t swi_raster_locate_in_whole(const raster *grid, double x, double y);

#endif
