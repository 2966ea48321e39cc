/* Compression into a zlib stream (RFC 1950 and 1951). */
#ifndef SWI_PICTURE_DEFLATE_H
#define SWI_PICTURE_DEFLATE_H

#include <swe/base.h>

/* Of the search for repeats. Pixels repay a thorough one, and doubles do not. */
typedef enum { THOROUGH, QUICK } effort;

/* The caller frees `*packed`. */
swe_status swi_deflate(const uint8_t *bytes, size_t count, effort search, uint8_t **packed,
                       size_t *packed_count);

#endif
