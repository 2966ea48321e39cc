/* What a sweep over polygons holds for each cell and each side. */
#ifndef SWI_OPERATOR_POLYGONS_VALUES_H
#define SWI_OPERATOR_POLYGONS_VALUES_H

#include "operator/corrections.h"
#include "operator/polygons/layout.h"
#include "physics/reconstruction.h"

typedef struct {
    double *depth, *u, *v;
} cell_arrays;

INLINE primitive primitive_at(cell_arrays all, size_t cell) {
    return (primitive){all.depth[cell], all.u[cell], all.v[cell]};
}

INLINE void put_primitive(cell_arrays all, size_t cell, primitive w) {
    all.depth[cell] = w.depth;
    all.u[cell] = w.u;
    all.v[cell] = w.v;
}

INLINE conserved conserved_in(water all, size_t cell) {
    return (conserved){all.of[MASS][cell], all.of[MOMENTUM_X][cell], all.of[MOMENTUM_Y][cell]};
}

INLINE void put_conserved(water all, size_t cell, conserved w) {
    all.of[MASS][cell] = w.h;
    all.of[MOMENTUM_X][cell] = w.qx;
    all.of[MOMENTUM_Y][cell] = w.qy;
}

INLINE primitive in_frame(vector2 normal, primitive w) {
    const vector2 velocity = into_frame(normal, w.u, w.v);
    return (primitive){w.depth, velocity.x, velocity.y};
}

/* The sides' water and fluxes are stored by slots, as the geometry is. A flux is outwards and per
 * metre. As in face_fluxes, its normal part lacks the cell's own pressure. */
typedef struct {
    double depth[LANES], normal[LANES], tangential[LANES], bed_rise[LANES];
} water_slot;

typedef struct {
    double of[FLUX_PARTS][LANES];
} flux_slot;

INLINE side_water water_in(const water_slot *slot, size_t i) {
    return (side_water){slot->depth[i], slot->normal[i], slot->tangential[i], slot->bed_rise[i]};
}

INLINE side_water water_at(const water_slot *all, size_t side_number) {
    return water_in(&all[side_number / LANES], side_number % LANES);
}

INLINE void put_water(water_slot *slot, size_t i, side_water w) {
    slot->depth[i] = w.depth;
    slot->normal[i] = w.normal;
    slot->tangential[i] = w.tangential;
    slot->bed_rise[i] = w.bed_rise;
}

INLINE face_flux flux_in(const flux_slot *slot, size_t i) {
    return (face_flux){slot->of[WATER_FLUX][i], slot->of[NORMAL_FLUX][i],
                       slot->of[TANGENTIAL_FLUX][i]};
}

INLINE void store_flux(flux_slot *slot, size_t i, face_flux f) {
    slot->of[WATER_FLUX][i] = f.mass;
    slot->of[NORMAL_FLUX][i] = f.momentum;
    slot->of[TANGENTIAL_FLUX][i] = f.tangential;
}

/* For a scheme that corrects an upwind flux. The terms are the three waves' fluxes, or the three
 * parts of an antidiffusive flux. `incoming` is what the far side has as `outgoing`. */
typedef struct {
    double outgoing[FLUX_PARTS], incoming[FLUX_PARTS];
    double speed[2], mean_tangential; /* of the waves */
    face_flux sent, received; /* the corrections from this cell, and from beyond the boundary */
} side_terms;

#endif
