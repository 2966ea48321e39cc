#define REAL_LANES 2
#include "operator/subgrid/kernels.h"

const row_phase swi_subgrid_phases_2[PHASES] = SUBGRID_PHASES;
