/* The sweep of one tile. */
#ifndef SWI_OPERATOR_RASTER_TILE_H
#define SWI_OPERATOR_RASTER_TILE_H

#include "operator/raster/pipeline.h"

/* `active` has a span for each strip. Counts the fluxes that were needed. */
swe_status swi_sweep_tile(const pipeline *p, const span *active, uint64_t *flux_count);

#endif
