#include "operator/subgrid/arrays.h"

#if HAS_WIDE_KERNELS
#define REAL_LANES 8
#include "operator/subgrid/kernels.h"

const row_phase swi_subgrid_phases_8[PHASES] = SUBGRID_PHASES;
#endif
