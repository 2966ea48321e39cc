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

/* Finds the banks, unless they are known, and marks the walls that lie in them. */
swe_status swi_banks_prepare(const raster *grid, const numerics *with, edge_map *edges,
                             bank_map *map);

#endif
