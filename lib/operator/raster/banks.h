/* Banks that lie at an angle to the grid.
 *
 * A staircase of cells shuts faces that the smooth bank would leave partly open, and so drags on a
 * flow along it. A link round each vertex of the staircase gives that flow back, with the force
 * that matches it. A vertex has up to two layers of water against the bank: one in its two lowest
 * cells, and above that one in its three lowest. No-data cells count as ground that is never
 * topped. */
#ifndef SWI_OPERATOR_RASTER_BANKS_H
#define SWI_OPERATOR_RASTER_BANKS_H

#include "operator/raster/edges.h"

enum { LAYERS = 2, CORNERS = 4 };

/* Which of the 4 × 4 cells round a vertex have their beds below the middle of a layer, row by row
 * from the south-west. It is zero if the layer needs no link. */
typedef uint16_t bank_pattern;

/* A vertex has the index of the cell to its north-east. */
typedef struct {
    bank_pattern (*patterns)[LAYERS]; /* NULL if the scheme has no links */
    bool wraps[AXES];                 /* when they were found */
} bank_map;

/* Finds the patterns, unless they are known, and marks the walls that lie in oblique banks. */
swe_status swi_banks_prepare(const raster *grid, edge_map *edges, bank_map *map);

/* A vertex's own cells, anticlockwise from the south-west. */
static inline int is_east(int corner) { return corner == 1 || corner == 2; }
static inline int is_north(int corner) { return corner >= 2; }
static inline bool is_in_layer(bank_pattern pattern, int corner) {
    return pattern >> (5 + is_east(corner) + 4 * is_north(corner)) & 1;
}

/* How many cells a pattern marks, and the sum of their offsets from the vertex in half cells. That
 * sum is normal to the bank, and points into the water. */
typedef struct {
    int count, normal[AXES];
} bank_shape;

/* Of the bits of a pattern, in each of its four rows. */
static inline unsigned count_by_row(unsigned bits) {
    bits -= bits >> 1 & 0x5555;
    return (bits & 0x3333) + (bits >> 2 & 0x3333);
}

static inline bank_shape shape_of(bank_pattern pattern) {
    const unsigned rows = count_by_row(pattern);
    bank_shape shape = {0};
    UNROLLED for (int k = 0; k < 4; k++) {
        const int in_row = (int)(rows >> 4 * k & 15),
                  in_column = (int)((pattern >> k & 0x1111U) * 0x1111U >> 12 & 15);
        shape.count += in_row;
        shape.normal[X] += (2 * k - 3) * in_column;
        shape.normal[Y] += (2 * k - 3) * in_row;
    }
    return shape;
}

#endif
