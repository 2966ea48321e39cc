/* Reads the tables of a vector of cells or faces. A level seldom leaves its row, so each keeps a
 * copy of the last row that it used, and a table is searched only when that no longer holds. */
#ifndef SWI_OPERATOR_SUBGRID_ROWS_H
#define SWI_OPERATOR_SUBGRID_ROWS_H

#include "operator/subgrid/sides.h"

/* Finds what follows from the masses that have changed. */
INLINE void wet_cells(const subgrid_sweep *s, size_t row, size_t place, truth has_changed) {
    const subgrid_arrays *a = &s->at;
    const cell_rows *r = a->cell_rows + place / CELLS_IN_BLOCK;
    const size_t k = place % CELLS_IN_BLOCK;
    const real mass = greater(0, load(a->mass + place));
    const unsigned stale =
        lanes_where(has_changed & ~((mass >= load(r->area + k)) & (mass < load(r->end + k))));
    if (stale) swi_find_cell_rows(s->op, row, place, stale);

    const real width = load(r->width + k), widening = load(r->widening + k),
               rise = rise_holding(mass - load(r->area + k), width, widening),
               depth = load(r->depth + k) + rise,
               perimeter = load(r->perimeter + k) + load(r->lengthening + k) * rise;
    double *const fields[] = {a->level, a->depth, a->wet, a->radius};
    const real found[] = {load_cells(a, s->bed, row, place) + depth, unless_dry(depth, depth),
                          width + widening * rise, mass / greater(TINY, perimeter)};
    UNROLLED for (int n = 0; n < 4; n++)
        store(fields[n] + place, where(has_changed, found[n], load(fields[n] + place)));
}

INLINE wetted_section wet_faces(const subgrid_sweep *s, size_t slot, real depth) {
    const face_rows *r = s->at.face_rows + slot / CELLS_IN_BLOCK;
    const size_t k = slot % CELLS_IN_BLOCK;
    const truth is_wet = depth > 0;
    const unsigned stale =
        lanes_where(is_wet & ((depth < load(r->depth + k)) | (depth >= load(r->end + k))));
    if (stale) {
        double depths[REAL_LANES];
        store(depths, depth);
        swi_find_face_rows(s->op, slot, stale, depths);
    }
    const wetted_section start = {load(r->area + k), load(r->width + k), load(r->moment + k)},
                         w = risen_by(depth - load(r->depth + k), start, load(r->widening + k));
    return (wetted_section){where(is_wet, w.area, 0), where(is_wet, w.width, 0),
                            where(is_wet, w.moment, 0)};
}

#endif
