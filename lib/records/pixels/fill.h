/* The water of coarse cells from that on their pixels: the inverse of a map. */
#ifndef SWI_RECORDS_PIXELS_FILL_H
#define SWI_RECORDS_PIXELS_FILL_H

#include "records/pixels/lines.h"

swe_status swi_fill_from_pixels(swe_state *state, const structure_set *structures,
                                swe_pixel_callback fill, void *data);

#endif
