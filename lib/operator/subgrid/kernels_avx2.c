#include "operator/subgrid/arrays.h"

#if HAS_WIDE_KERNELS
#define REAL_LANES 4
#include "operator/subgrid/kernels.h"

const row_phase swi_subgrid_phases_4[PHASES] = SUBGRID_PHASES;
#endif
