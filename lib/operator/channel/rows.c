#include "operator/channel/rows.h"

#include "core/kernel.h"

void swi_cache_row(const row_cache *c, size_t cell, size_t row) {
    const section *table = table_of(c, cell);
    const section_row *r = &table->rows[row];
    c->row[cell] = (uint32_t)row;
    c->next_start[cell] = row + 1 < table->count ? start_of_row(r + 1, c->by_area) : INFINITY;
    c->depth[cell] = r->depth;
    c->width[cell] = r->width;
    c->widening[cell] = r->widening;
    c->area[cell] = r->area;
    c->moment[cell] = r->moment;
    if (c->momentum_area) {
        c->momentum_area[cell] = r->momentum_area;
        c->momentum_width[cell] = r->momentum_width;
    }
    if (!c->by_area) return;
    c->perimeter[cell] = r->perimeter;
    c->lengthening[cell] = r->lengthening;
    c->least_carrying[cell] = r->least_carrying;
}

/* The cells that have left their rows are found as the bits of a word. */
KERNEL(follow, (const row_cache *c, size_t first, size_t count, const double *values),
       (c, first, count, values)) {
    enum { WORD = 64 };
    const double *start = (c->by_area ? c->area : c->depth) + first, *next = c->next_start + first;
    for (size_t from = 0; from < count; from += WORD) {
        uint64_t strays = 0;
        FOR_EACH (k, count - from < WORD ? count - from : WORD) {
            const size_t i = from + k;
            strays |= (uint64_t)((values[i] < start[i]) | (values[i] >= next[i])) << k;
        }
        for (; strays != 0; strays &= strays - 1) {
            const size_t i = from + (size_t)__builtin_ctzll(strays), cell = first + i;
            swi_cache_row(c, cell,
                          row_near(table_of(c, cell), values[i], c->by_area, c->row[cell]));
        }
    }
}

void swi_follow_rows(int32_t isa, const row_cache *c, size_t first, size_t count,
                     const double *values) {
    if (!c->is_fixed) follow(isa, c, first, count, values);
}
