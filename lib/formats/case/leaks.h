/* Finding where a wall or a ditch is too thin for the cells that it raises or lowers. */
#ifndef SWI_FORMATS_CASE_LEAKS_H
#define SWI_FORMATS_CASE_LEAKS_H

#include "formats/case/bins.h"
#include "formats/case/build.h"

/* Refuses a region's polygon, of `count` numbers, if its cells leave a gap. Those of a wall need
 * only touch at their corners, but those of a ditch must share their sides. */
swe_status swi_case_check_leaks(const cell_bins *bins, const case_region *region,
                                const double *corners, size_t count, bool is_ditch);

#endif
