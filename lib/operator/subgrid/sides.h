/* The sides of a vector of cells: their four faces, whose values lie in order, and any links, whose
 * values are gathered. */
#ifndef SWI_OPERATOR_SUBGRID_SIDES_H
#define SWI_OPERATOR_SUBGRID_SIDES_H

#include "operator/subgrid/arrays.h"
#include "physics/subgrid.h"

#define PHASE FOR_REAL static void

typedef struct {
    bool is_listed;
    size_t first;
    const uint32_t *list;
} indices;

INLINE indices in_order(size_t first) { return (indices){false, first, NULL}; }
INLINE indices listed(const uint32_t *list) { return (indices){true, 0, list}; }

INLINE real fetch(const double *values, indices at) {
    if (!at.is_listed) return load(values + at.first);
    real found = {0};
    EACH_LANE (k) found[k] = values[at.list[k]];
    return found;
}

typedef struct {
    int axis, way; /* of a face: 0 for the one behind, and 1 for that ahead. A link has no axis */
    indices slot, own, other, place;
    real outwards, to[AXES], normal[AXES], distance;
} side_view;

INLINE side_view face_beside(const subgrid_arrays *a, size_t place, int axis, int way) {
    const size_t step = axis == X ? 1 : a->stride, slot = axis * a->places + place + way * step;
    const double outwards = way ? 1 : -1;
    return (side_view){axis,
                       way,
                       in_order(slot),
                       in_order(slot + !way * a->slots),
                       in_order(slot + way * a->slots),
                       in_order(way ? place + step : place - step),
                       REAL(outwards),
                       {REAL(axis == X ? outwards * a->length[X] : 0),
                        REAL(axis == Y ? outwards * a->length[Y] : 0)},
                       {REAL(axis == X ? outwards : 0), REAL(axis == Y ? outwards : 0)},
                       REAL(a->length[axis])};
}

INLINE side_view link_beside(const link_layer *l, size_t k) {
    const real to[] = {load(l->to[X] + k), load(l->to[Y] + k)}, per = load(l->per_distance + k);
    return (side_view){AXES,
                       0,
                       listed(l->slot + k),
                       listed(l->own + k),
                       listed(l->other + k),
                       listed(l->place + k),
                       load(l->outwards + k),
                       {to[X], to[Y]},
                       {to[X] * per, to[Y] * per},
                       (to[X] * to[X] + to[Y] * to[Y]) * per};
}

/* Runs a statement with `by` as each side of the cells from a place on. */
#define FOR_SIDES(a, place, ...)                                                                   \
    do {                                                                                           \
        UNROLLED for (int n = 0; n < 2 * AXES; n++) {                                              \
            const side_view by = face_beside(a, place, n / 2, n % 2);                              \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
        const uint32_t *layers = (a)->first_layer + (place) / CELLS_IN_BLOCK;                      \
        for (uint32_t n = layers[0]; n < layers[1]; n++) {                                         \
            const side_view by = link_beside((a)->layers + n, (place) % CELLS_IN_BLOCK);           \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } while (0)

/* Over the blocks of a row that are swept, and over a block's vectors. */
#define FOR_SWEPT(a, row, block)                                                                   \
    for (size_t n_ = 0, (block) = 0;                                                               \
         n_ < (a)->swept_count[row] && ((block) = (a)->swept[(row)*blocks_in_row(a) + n_], true);  \
         n_++)
#define FOR_VECTORS(block, place)                                                                  \
    for (size_t place = (block)*CELLS_IN_BLOCK; (place) < ((block) + 1) * CELLS_IN_BLOCK;          \
         (place) += REAL_LANES)

INLINE real outflow_by(const subgrid_arrays *a, side_view by) {
    return by.outwards * fetch(a->flow, by.slot);
}

/* The state's rows have no padding, so a vector at a row's end is moved cell by cell. */
INLINE size_t cells_from(const subgrid_arrays *a, size_t row, size_t place) {
    const size_t column = place - row * a->stride;
    return column < a->columns ? a->columns - column : 0;
}

INLINE real load_cells(const subgrid_arrays *a, const double *field, size_t row, size_t place) {
    const size_t count = cells_from(a, row, place), cell = cell_at_place(a, row, place);
    if (count >= REAL_LANES) return load(field + cell);
    real found = {0};
    for (size_t k = 0; k < count; k++) found[k] = field[cell + k];
    return found;
}

INLINE void store_cells(const subgrid_arrays *a, double *field, size_t row, size_t place, real x) {
    const size_t count = cells_from(a, row, place), cell = cell_at_place(a, row, place);
    if (count >= REAL_LANES) store(field + cell, x);
    else
        for (size_t k = 0; k < count; k++) field[cell + k] = x[k];
}

#endif
