/* The faces of a raster at which the stencil ends: walls around no-data cells, and the rim. */
#ifndef SWI_OPERATOR_RASTER_EDGES_H
#define SWI_OPERATOR_RASTER_EDGES_H

#include "mesh/raster.h"
#include "operator/operator.h"

enum { X, Y, AXES };

/* How far a tile's sweep reads beyond the tile: a cell for the slopes, one for the fluxes, and one
 * for the neighbours' outflows. In columns, one more keeps strips a multiple of LANES. */
enum { ROW_HALO = 3, COLUMN_HALO = 4 };

/* A face has the row and column of the cell to its east or north. */
typedef struct {
    int column;
    /* +1 if the water is to the west or south, −1 if to the east or north, and 0 for a wall with
     * water on both sides, as beside the periodic part of a side. */
    int outward;
    size_t rim; /* or NO_CELL at a no-data cell */
} edge;

/* If any face of an axis is periodic, the raster repeats along it, edges and all. */
typedef struct {
    bool wraps[AXES];
    edge *edges[AXES];
    size_t *row_start[AXES];
} edge_map;

typedef struct {
    const edge *first, *end;
} edge_range;

swe_status swi_edges_build(const raster *grid, const rim_condition *conditions, edge_map *map);
void swi_edges_free(edge_map *map);

/* The edges across `axis` in a row, within some columns. */
edge_range swi_edges_in(const edge_map *map, int axis, int row, span columns);

/* Where an index beyond the raster comes round to, or −1 if it is outside. */
static inline int wrapped(int index, int count, bool wraps) {
    if (index >= 0 && index < count) return index;
    return wraps && count > 0 ? (index % count + count) % count : -1;
}

#endif
