#include "operator/raster/rows.h"

#if HAS_WIDE_KERNELS
#define REAL_LANES 4
#include "operator/raster/kernels.h"

const row_kernels swi_row_kernels_4 = ROW_KERNELS;
#endif
