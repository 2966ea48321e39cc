/* The faces of a raster at which the stencil ends: walls around no-data cells, and the boundary. */
#ifndef SWI_OPERATOR_RASTER_EDGES_H
#define SWI_OPERATOR_RASTER_EDGES_H

#include "core/kernel.h"
#include "mesh/raster.h"
#include "operator/operator.h"
#include "operator/raster/rows.h"

/* How far a tile's sweep reads beyond the tile, as COLUMN_HALO is along a row. */
enum { ROW_HALO = HALO_ROWS };
_Static_assert((int)BLOCK == (int)LANES, "a block is one of the widest vectors");

/* A face has the row and column of the cell to its east or north. */
typedef struct {
    int column;
    /* +1 if the water is to the west or south, −1 if to the east or north, and 0 for a wall with
     * water on both sides, as beside the periodic part of a side. */
    int outward;
    bool is_oblique;       /* a wall in the staircase of an oblique bank */
    size_t boundary_index; /* or NO_CELL at a wall */
} edge;

/* If any face of an axis is periodic, the raster repeats along it, edges and all. */
typedef struct {
    bool wraps[AXES];
    bool opens_gaps; /* some face beside a no-data cell is no wall */
    edge *edges[AXES];
    /* Where those of each row start, and within it those of each LANES columns, halos included. */
    size_t *row_start[AXES];
    uint32_t *block_start[AXES];
    size_t blocks_in_row, rows; /* with the halos */
    block_edges *marks;         /* the same edges by cell, for the kernels */
} edge_map;

typedef struct {
    const edge *first, *end;
} edge_range;

swe_status swi_edges_build(const raster *grid, const numerics *with, edge_map *map);
/* Brings the marks up to date. */
void swi_edges_mark(edge_map *map);
void swi_edges_free(edge_map *map);

/* The edges across `axis` in a row, within whole blocks of columns and their halo. */
static inline edge_range edges_in(const edge_map *map, int axis, int row, span window) {
    const size_t line = (size_t)row + ROW_HALO;
    const edge *all = map->edges[axis] + map->row_start[axis][line];
    const uint32_t *start = map->block_start[axis] + line * map->blocks_in_row;
    return (edge_range){all + start[(unsigned)(window.from + COLUMN_HALO) / LANES],
                        all + start[(unsigned)(window.to + COLUMN_HALO) / LANES]};
}

#endif
