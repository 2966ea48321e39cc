/* The rows of a shared raster that a process reads but does not sweep. */
#ifndef SWI_OPERATOR_RASTER_HALO_H
#define SWI_OPERATOR_RASTER_HALO_H

#include "operator/raster/rest.h"

static inline span own_rows(const raster *grid) {
    return (span){(int)(grid->mesh.south_halo / grid->columns),
                  (int)(own_end(&grid->mesh) / grid->columns)};
}

/* Ends a collective phase: the halo of a sweep's result becomes what the neighbours have made of
 * it. */
swe_status swi_fill_raster_halo(const raster *grid, const tiling *tiles, const sweep *job,
                                rest_map *rest);

#endif
