/* Finds a raster's oblique banks, which physics/banks.h explains. No-data cells count as ground
 * that is never topped. */
#ifndef SWI_OPERATOR_RASTER_BANKS_H
#define SWI_OPERATOR_RASTER_BANKS_H

#include "operator/raster/edges.h"

typedef struct {
    vertex_banks *banks; /* NULL until the scheme needs links */
    bool wraps[AXES];    /* when they were found */
    bool is_altered;     /* since then, to suit the boundaries */
} bank_map;

/* The 4 × 4 cells round a vertex are in rows from the south-west. These are its own four. */
enum { AROUND = 16 };
static const int corners[CORNERS] = {5, 6, 10, 9};

/* The bank of the water between two levels, over the beds of those cells; or zero. */
vertex_banks swi_bank_of_layer(const double *bed, double bottom, double top);

/* Finds the banks, unless they are known, and marks the walls that lie in them. */
swe_status swi_banks_prepare(const raster *grid, const numerics *with, edge_map *edges,
                             bank_map *map);

#endif
