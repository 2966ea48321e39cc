/* A copy of one row of each cell's table, field by field, so that a loop over cells vectorises. A
 * depth seldom leaves its row in a step. Each use of a table has its own copy, and first brings it
 * up to date, so no result depends on what the copy held before. */
#ifndef SWI_OPERATOR_CHANNEL_ROWS_H
#define SWI_OPERATOR_CHANNEL_ROWS_H

#include "mesh/channel.h"

/* A cell has a table at each end, and this one. */
enum { CENTRE = ENDS, PLACES };

typedef struct {
    const channel_cell *cells;
    int place;
    bool by_area;  /* and not by depth */
    bool is_fixed; /* no table has a second row */
    uint32_t *row;
    double *next_start; /* the depth or area at which the next row starts */
    double *depth, *width, *widening, *area, *moment;
    double *perimeter, *lengthening, *least_carrying; /* only by area */
    double *momentum_area, *momentum_width; /* only where β is needed, and may not be 1 */
} row_cache;

static inline const section *table_of(const row_cache *c, size_t cell) {
    return c->place == CENTRE ? c->cells[cell].shape : c->cells[cell].face_shape[c->place];
}

/* Makes the rows of `count` cells those that hold these depths or areas. */
void swi_follow_rows(int32_t isa, const row_cache *c, size_t first, size_t count,
                     const double *values);

/* Without what friction needs. */
INLINE section_row cached_row(const row_cache *c, size_t cell) {
    return (section_row){.depth = c->depth[cell],
                         .width = c->width[cell],
                         .widening = c->widening[cell],
                         .area = c->area[cell],
                         .moment = c->moment[cell]};
}

/* For the depth that was last followed. */
INLINE wetted cached_wetted(const row_cache *c, size_t cell, double depth) {
    const section_row row = cached_row(c, cell);
    const wetted w = wetted_to_depth(&row, depth);
    return (wetted){w.depth, w.area, w.width, w.moment, NULL};
}

/* For water in the row that was last followed. */
INLINE velocity_profile cached_profile(const row_cache *c, size_t cell, wetted w) {
    const section_row row = {.depth = c->depth[cell],
                             .momentum_area = c->momentum_area[cell],
                             .momentum_width = c->momentum_width[cell]};
    return profile_in_row(&row, w);
}

/* For any depth, from the table itself. */
INLINE wetted wetted_near(const row_cache *c, size_t cell, double depth) {
    return section_near(table_of(c, cell), depth, c->row[cell]);
}

#endif
