/* One file for each instruction set includes this, with its own REAL_LANES. */
#ifndef SWI_OPERATOR_SUBGRID_KERNELS_H
#define SWI_OPERATOR_SUBGRID_KERNELS_H

#include "operator/subgrid/slopes.h"
#include "operator/subgrid/small_cells.h"
#include "operator/subgrid/update.h"

#define SUBGRID_PHASES                                                                             \
    {                                                                                              \
        take_water, find_slopes, find_fluxes, find_small_cells, relax_small_cells, hand_on,        \
            limit_outflows, count_inflows, update, finalise                                        \
    }

#endif
