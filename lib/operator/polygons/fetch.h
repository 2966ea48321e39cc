/* Asks for the memory of the next strip before it is needed.
 *
 * A large mesh is not in the cache, and the kernels that read most compute least. So those that
 * compute most fetch for them, a few lines at a time, which keeps memory and arithmetic both busy.
 * Each function is told a place in the present strip, and fetches the same place in the next. */
#ifndef SWI_OPERATOR_POLYGONS_FETCH_H
#define SWI_OPERATOR_POLYGONS_FETCH_H

#include "operator/polygons/sweep.h"

enum { BYTES_IN_LINE = 64, INTO_SECOND_LEVEL = 2 };

INLINE void fetch(const void *first, size_t bytes) {
    UNROLLED for (size_t k = 0; k < bytes; k += BYTES_IN_LINE)
        __builtin_prefetch((const char *)first + k, 0, INTO_SECOND_LEVEL);
}

#define FETCH(item) fetch(&(item), sizeof(item))

INLINE void fetch_cell(const cell_arrays *all, size_t cell) {
    FETCH(all->depth[cell]);
    FETCH(all->u[cell]);
    FETCH(all->v[cell]);
}

INLINE size_t slot_ahead(size_t slots, const polygon_strip *s, size_t pack) {
    return (pack + s->to_next) / LANES * slots;
}

INLINE void fetch_cells_for_slopes(const polygon_strip *s, size_t pack) {
    fetch_cell(&s->op->start, pack + s->to_next);
    FETCH(s->cells->slack[pack + s->to_next]);
    FETCH(s->cells->per_area[pack + s->to_next]);
}

INLINE void fetch_slot_for_slopes(size_t slots, const layout *cells, size_t slot) {
    FETCH(cells->slots[slot]);
    fetch(&cells->weights[slot * slots], slots * sizeof *cells->weights);
    FETCH(cells->neighbour[slot * LANES]);
    FETCH(cells->bed_step[slot * LANES]);
}

INLINE void fetch_cells_for_update(const polygon_strip *s, size_t pack) {
    const size_t cell = pack + s->to_next;
    fetch_cell(&s->op->start, cell);
    FETCH(s->op->midway.depth[cell]);
    FETCH(s->cells->per_area[cell]);
    UNROLLED for (size_t n = 0; n < CONSERVED; n++) {
        FETCH(s->job->base->water.of[n][cell]);
        FETCH(s->job->to->water.of[n][cell]);
    }
}

INLINE void fetch_slot_for_update(const polygon_operator *op, size_t slot) {
    FETCH(op->cells.slots[slot]);
    FETCH(op->flux[slot]);
    FETCH(op->cells.twin[slot * LANES]);
    FETCH(op->cells.bed_step[slot * LANES]);
}

INLINE face_run distant_faces_ahead(const polygon_strip *s, block b) {
    return faces_of(&s->cells->distant, b.first + s->to_next, b.end + s->to_next);
}

INLINE void fetch_distant_cells(const polygon_strip *s, block b) {
    const face_run distant = distant_faces_ahead(s, b);
    for (const listed_face *face = distant.first; face < distant.end; face++)
        fetch_cell(&s->op->start, face->neighbour);
}

INLINE void fetch_distant_sides(const polygon_strip *s, block b) {
    const face_run distant = distant_faces_ahead(s, b);
    for (const listed_face *face = distant.first; face < distant.end; face++)
        FETCH(s->op->water[face->twin / LANES]);
}

#endif
