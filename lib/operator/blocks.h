/* Sets of a strip's cells, in blocks of LANES. Columns count from the start of the strip. */
#ifndef SWI_OPERATOR_BLOCKS_H
#define SWI_OPERATOR_BLOCKS_H

#include "core/kernel.h"
#include "operator/vector.h"

typedef uint64_t blocks;
_Static_assert(WIDEST_STRIP <= 64 * LANES, "a strip has at most a bit for each block");

#define ALL_BLOCKS UINT64_MAX

/* Those that hold any of these columns, which lie in the strip that starts at `origin`. */
static inline blocks blocks_of(span columns, int origin) {
    if (is_empty(columns)) return 0;
    const int first = (columns.from - origin) / LANES, last = (columns.to - 1 - origin) / LANES;
    return ALL_BLOCKS << first & ALL_BLOCKS >> (63 - last);
}

static inline span columns_around(blocks set, int origin) {
    if (!set) return (span){0};
    return (span){origin + LANES * __builtin_ctzll(set),
                  origin + LANES * (64 - __builtin_clzll(set))};
}

/* Takes the first run of blocks out of a set. Returns false if there was none. */
static inline bool take_run(blocks *set, int origin, span *columns) {
    const blocks run = *set & ~(*set + (*set & -*set));
    *set ^= run;
    *columns = columns_around(run, origin);
    return run != 0;
}

/* Fills the gaps of one or two blocks, which would cost more in halos than they save. */
static inline blocks bridged(blocks set) {
    return set | (set << 1 & (set >> 1 | set >> 2)) | (set << 2 & set >> 1);
}

/* The blocks of a strip that are in or beside those of a set, which has an item for each strip. */
static inline blocks blocks_near(const tiling *tiles, const blocks *sets, int row, size_t across) {
    const int last = tiles->strip_width / LANES - 1;
    blocks found = 0;
    for (int j = row > 0 ? row - 1 : 0; j <= row + 1 && j < tiles->rows; j++) {
        const blocks *own = &sets[strip_index(tiles, j, across)];
        found |= *own | *own << 1 | *own >> 1;
        if (across > 0) found |= own[-1] >> last & 1;
        if (across + 1 < tiles->strips_in_row) found |= (own[1] & 1) << last;
    }
    return found;
}

#endif
