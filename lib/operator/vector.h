/* The system's vectors, and how they are cut up for threads and for skipping dry land. */
#ifndef SWI_OPERATOR_VECTOR_H
#define SWI_OPERATOR_VECTOR_H

#include "core/pool.h"
#include "operator/strips.h"
#include "state/state.h"

/* The columns from `from` up to but not including `to`. */
typedef struct {
    int from, to;
} span;

static inline bool is_empty(span s) { return s.from >= s.to; }

static inline size_t span_length(span s) { return is_empty(s) ? 0 : (size_t)(s.to - s.from); }

static inline span hull(span a, span b) {
    if (is_empty(a) || is_empty(b)) return is_empty(a) ? b : a;
    return (span){a.from < b.from ? a.from : b.from, a.to > b.to ? a.to : b.to};
}

static inline span overlap(span a, span b) {
    return (span){a.from > b.from ? a.from : b.from, a.to < b.to ? a.to : b.to};
}

static inline span widened(span s, int by) {
    return is_empty(s) ? s : (span){s.from - by, s.to + by};
}

static inline void copy_cells(const water *to, const water *from, span cells) {
    for (size_t k = 0; k < FIELDS_IN_USE; k++) {
        const size_t n = field_in_use(from, k);
        memcpy(to->of[n] + cells.from, from->of[n] + cells.from,
               span_length(cells) * sizeof(double));
    }
}

enum { TILE_HEIGHT = 32 };

/* Cells are stored in rows. A row is cut into strips, and a stack of strips is a tile, which is one
 * task. The cuts depend on the mesh alone, so sums over tiles do not depend on the threads. */
typedef struct {
    int columns, rows, strip_width, tile_height;
    size_t strips_in_row, strip_count, tile_count;
} tiling;

typedef struct {
    span columns, rows;
    size_t across; /* which strip of each row */
} tile;

tiling swi_tiling(size_t columns, size_t rows);
tile swi_tile(const tiling *tiles, size_t index);

static inline size_t strip_index(const tiling *tiles, int row, size_t across) {
    return (size_t)row * tiles->strips_in_row + across;
}

static inline size_t cell_index(const tiling *tiles, int row, int column) {
    return (size_t)row * (size_t)tiles->columns + (size_t)column;
}

/* Widens the span of the strip that holds `cell`. */
void swi_spans_include(const tiling *tiles, span *spans, size_t cell);

/* A new span for each strip, around its active cells; or NULL. */
span *swi_active_spans(const swe_mesh *mesh, const tiling *tiles);

/* A state or a rate. */
typedef struct {
    water water;
    span *used;      /* for each strip; every value outside it is zero */
    double cfl_rate; /* of a finalised state: its Courant number for a step of one second */
    bool finalised;
} vector;

/* Readies a strip to be written within `written`: zeroes the rest. */
void swi_vector_open_strip(vector *v, const tiling *tiles, int row, size_t across, span written);

/* Narrows a strip's span to its cells with water. The others must have no momentum. */
void swi_vector_trim_strip(vector *v, const tiling *tiles, int row, size_t across);

/* For values that came from outside: assumes nothing about where they are zero. */
void swi_vector_use_all(vector *v, const tiling *tiles);

enum { MOST_TERMS = 16 };

typedef struct subdomain subdomain;

typedef struct {
    const tiling *tiles;
    int32_t isa;
    size_t fields, count;
    const double *weights;
    const vector *terms[MOST_TERMS];
    vector *sum; /* may be a term */
    const subdomain *within;
} combination;

swe_status swi_vector_combine(thread_pool *pool, combination *job);

#endif
