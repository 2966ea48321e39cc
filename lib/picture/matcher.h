/* LZ77: bytes as a run of literals and copies of what came before. */
#ifndef SWI_PICTURE_MATCHER_H
#define SWI_PICTURE_MATCHER_H

#include <stddef.h>
#include <stdint.h>

enum { WINDOW = 1 << 15, LONGEST_MATCH = 258, HASH_BITS = 15 };

typedef struct {
    uint16_t distance; /* zero for a literal */
    uint16_t value;    /* the literal, or the length to copy */
} token;

/* Start with all but `bytes` and `count` zero. */
typedef struct {
    const uint8_t *bytes;
    size_t count, position;
    size_t indexed;          /* the positions before this one are in the chains */
    size_t misses, next_try; /* of the quick search */
    /* Chains of the positions that share a hash, newest first. They count from one. */
    size_t newest[1 << HASH_BITS], older[WINDOW];
} matcher;

/* The token at the matcher's position, which must be below its count, and moves on. */
token swi_next_token(matcher *search);

/* The same for doubles and other words of eight bytes, where a search seldom pays. It tries only
 * the latest place with the same hash, and tries ever fewer places while none matches. */
token swi_next_token_quickly(matcher *search);

#endif
