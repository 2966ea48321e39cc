/* What a sweep over polygons holds for each cell and each side. */
#ifndef SWI_OPERATOR_POLYGONS_VALUES_H
#define SWI_OPERATOR_POLYGONS_VALUES_H

#include "operator/corrections.h"
#include "operator/polygons/layout.h"
#include "physics/reconstruction.h"

/* A dry cell has no depth and no velocity. */
typedef struct {
    double depth, u, v, bed;
} cell_values;

typedef struct {
    double *depth, *u, *v;
} cell_arrays;

/* Outwards, per metre. As in face_fluxes, the normal part lacks the cell's own pressure. */
typedef struct {
    double of[FLUX_PARTS];
} side_flux;

/* The two are stored by slots, as the geometry is. */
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

/* For a scheme that corrects an upwind flux. The terms are the three waves' fluxes, or the three
 * parts of an antidiffusive flux. `incoming` is what the far side has as `outgoing`. */
typedef struct {
    double outgoing[FLUX_PARTS], incoming[FLUX_PARTS];
    double speed[2], mean_tangential; /* of the waves */
    side_flux sent, received; /* the corrections from this cell, and from beyond the boundary */
} side_terms;

#endif
