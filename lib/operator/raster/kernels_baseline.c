#define REAL_LANES 2
#include "operator/raster/kernels.h"

const row_kernels swi_row_kernels_2 = ROW_KERNELS;
