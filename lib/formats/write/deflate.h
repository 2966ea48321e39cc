/* Compression into a zlib stream (RFC 1950 and 1951). */
#ifndef SWI_FORMATS_WRITE_DEFLATE_H
#define SWI_FORMATS_WRITE_DEFLATE_H

#include <swe/base.h>

#include <stddef.h>
#include <stdint.h>

/* How hard to search for repeats. A thorough search pays on pixels, but not on doubles. */
typedef enum { THOROUGH, QUICK } effort;

/* The caller frees `*packed`, even after a failure. */
swe_status swi_deflate(const uint8_t *bytes, size_t count, effort search, uint8_t **packed,
                       size_t *packed_count);

/* Prefix codes in the canonical form of RFC 1951, section 3.2.2. */

enum { MOST_SYMBOLS = 286, LONGEST_CODE = 15 };

typedef struct {
    uint32_t uses[MOST_SYMBOLS];
    uint8_t lengths[MOST_SYMBOLS]; /* zero for a symbol without a code */
    uint16_t bits[MOST_SYMBOLS];   /* reversed, so that the lowest is sent first */
} prefix_code;

/* Finds lengths and bits from the uses of the first `count` symbols. The code is complete, as
 * decoders demand, so it has two symbols or more. */
void swi_build_prefix_code(prefix_code *code, size_t count, int longest);

#endif
