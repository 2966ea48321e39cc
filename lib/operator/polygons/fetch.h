/* Asks for the memory of the next strip before it is needed.
 *
 * A large mesh is not in the cache, and the kernels that read most compute least. So those that
 * compute most fetch for them, a few lines at a time, which keeps memory and arithmetic both busy.
 * Each function is told a place in the present strip, and fetches the same place in the next. */
#ifndef SWI_OPERATOR_POLYGONS_FETCH_H
#define SWI_OPERATOR_POLYGONS_FETCH_H

#include "operator/polygons/sweep.h"

enum { BYTES_IN_LINE = 64, INTO_SECOND_LEVEL = 2 };

/* So many slots of a pack's water. The predictor fetches the others. */
enum { FETCHED_WITH_PLANES = 2 };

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

INLINE size_t cell_ahead(const polygon_strip *s, size_t cell) {
    return s->next + (cell - s->first);
}

INLINE size_t slot_ahead(size_t slots, const polygon_strip *s, size_t pack) {
    return cell_ahead(s, pack) / LANES * slots;
}

INLINE void fetch_cells_for_slopes(const polygon_strip *s, size_t pack) {
    fetch_cell(&s->op->start, cell_ahead(s, pack));
    FETCH(s->cells->slack[cell_ahead(s, pack)]);
    FETCH(s->cells->per_area[cell_ahead(s, pack)]);
}

INLINE void fetch_slot_for_slopes(size_t slots, const layout *cells, size_t slot) {
    FETCH(cells->slots[slot]);
    fetch(&cells->weights[slot * slots], slots * sizeof *cells->weights);
    FETCH(cells->neighbour[slot * LANES]);
    FETCH(cells->bed_step[slot * LANES]);
}

INLINE void fetch_cells_for_update(const polygon_strip *s, size_t pack) {
    const size_t cell = cell_ahead(s, pack);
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
    FETCH(op->water[slot]);
    FETCH(op->flux[slot]);
    FETCH(op->cells.twin[slot * LANES]);
    FETCH(op->cells.bed_step[slot * LANES]);
}

/* These are read too sparsely for the processor to foresee. */
INLINE void fetch_lists(const polygon_strip *s) {
    const layout *cells = s->cells;
    const size_t first = s->next / LANES, packs = (s->end - s->first) / LANES;
    const face_list *lists[] = {&cells->inner, &cells->outer, &cells->distant};
    for (size_t n = 0; n < COUNT_OF(lists); n++)
        fetch(&lists[n]->first[first], (packs + 1) * sizeof(uint32_t));
    fetch(&cells->packs[first], packs * sizeof *cells->packs);
    fetch(&s->op->is_live[s->next], packs * LANES);
}

/* Uniform water has no kernel that would do the fetching. It needs no weights. */
INLINE void fetch_for_uniform_water(const polygon_strip *s, block b) {
    const layout *cells = s->cells;
    const size_t slots = cells->slots_in_pack, first = slot_ahead(slots, s, b.first),
                 count = (b.end - b.first) / LANES * slots;
    for (size_t pack = b.first; pack < b.end; pack += LANES) fetch_cells_for_slopes(s, pack);
    fetch(&cells->slots[first], count * sizeof *cells->slots);
    fetch(&s->op->water[first], count * sizeof *s->op->water);
    fetch(&cells->neighbour[first * LANES], count * LANES * sizeof *cells->neighbour);
    fetch(&cells->bed_step[first * LANES], count * LANES * sizeof *cells->bed_step);
}

INLINE face_run distant_faces_ahead(const polygon_strip *s, block b) {
    return faces_of(&s->cells->distant, cell_ahead(s, b.first), cell_ahead(s, b.end));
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

/* What the interfaces of a subdomain's run will read of the far cells, once its own sides are
 * solved. */
INLINE void fetch_far_cells(const polygon_strip *s) {
    for (int k = s->state->interfaces.from; k < s->state->interfaces.to; k++) {
        const mesh_face far = pair_in(&s->with->within->interfaces, (size_t)k).other;
        const uint32_t other = far.cell;
        FETCH(s->op->water[far.side / LANES]);
        fetch_cell(&s->op->midway, other);
        UNROLLED for (size_t n = 0; n < CONSERVED; n++) FETCH(s->job->midway->water.of[n][other]);
    }
}

#endif
