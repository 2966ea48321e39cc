/* The faces at which structures impose fluxes, by the rules of physics/imposed.h. */
#ifndef SWI_OPERATOR_POLYGONS_IMPOSED_H
#define SWI_OPERATOR_POLYGONS_IMPOSED_H

#include "operator/polygons/sweep.h"
#include "physics/imposed.h"

/* The layout must be connected. */
swe_status swi_list_imposed_sides(polygon_operator *op, const face_set *set);

/* Those of the cells from `first` up to `end`, which are whole packs. */
static inline face_run imposed_sides(const polygon_operator *op, size_t first, size_t end) {
    return op->imposed.set ? faces_of(&op->imposed.sides, first, end) : (face_run){0};
}

#define FOR_IMPOSED(face, op, from, to)                                                            \
    for (const listed_face *face = imposed_sides(op, from, to).first, /* NOLINT */                 \
             *face##_end = imposed_sides(op, from, to).end;                                        \
         (face) != face##_end; (face)++)

static inline size_t pair_of(const polygon_operator *op, const listed_face *face) {
    return op->imposed.pairs[face - op->imposed.sides.all];
}

/* Outwards, with the listed side's own cell first. */
static inline imposed_flux imposed_on(const polygon_operator *op, const listed_face *face) {
    const imposed_flux f = op->imposed.set->imposed[pair_of(op, face)];
    if (f.weight == 0) return (imposed_flux){0};
    if (face->cell < face->neighbour) return f;
    return (imposed_flux){
        f.weight, -f.mass, {f.tangential[1], f.tangential[0]}, {f.momentum[1], f.momentum[0]}};
}

/* The same for any side. Most have a weight of zero. */
static inline imposed_flux imposed_at(const polygon_operator *op, size_t side_number) {
    if (!op->imposed.set) return (imposed_flux){0};
    const size_t first = side_number / LANES / op->cells.slots_in_pack * LANES;
    FOR_IMPOSED (face, op, first, first + LANES)
        if (face->side == side_number) return imposed_on(op, face);
    return (imposed_flux){0};
}

/* Blends the workspace's fluxes, whose left sides are listed there. */
void swi_impose_on_batch(const polygon_strip *s, size_t count);

void swi_measure_imposed_sides(const polygon_strip *s);

#endif
