/* Compression into a zlib stream (RFC 1950 and 1951). */
#ifndef SWI_IO_PICTURE_DEFLATE_H
#define SWI_IO_PICTURE_DEFLATE_H

#include <swe/base.h>

/* The caller frees `*packed`. */
swe_status swi_deflate(const uint8_t *bytes, size_t count, uint8_t **packed, size_t *packed_count);

#endif
