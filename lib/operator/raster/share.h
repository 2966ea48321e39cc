/* Cuts a sweep into tiles, by where the water is. No result depends on the cuts. */
#ifndef SWI_OPERATOR_RASTER_SHARE_H
#define SWI_OPERATOR_RASTER_SHARE_H

#include "operator/operator.h"
#include "operator/raster/blocks.h"

enum { SHORTEST_TASK = 8, TALLEST_TASK = 256 }; /* in rows */

size_t swi_most_tasks(const tiling *tiles);

/* Covers these rows, and returns how many tiles that took. `stirring` may be NULL. */
size_t swi_share_sweep(const tiling *tiles, span rows, const sweep *job, const blocks *stirring,
                       tile *tasks);

#endif
