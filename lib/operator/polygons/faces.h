/* What the fused kernel and the plug-ins' way of finding fluxes share. */
#ifndef SWI_OPERATOR_POLYGONS_FACES_H
#define SWI_OPERATOR_POLYGONS_FACES_H

#include "operator/polygons/sweep.h"

/* Finds the terms of the workspace's listed faces, which are ready for the flux. */
swe_status swi_find_terms(const polygon_strip *s, size_t count);

/* While faces are solved, this scratch strip holds the left cell's share of each. */
enum { LEFT_SHARE = POLYGON_SCRATCH - 1 };

INLINE void put_side(face_side *to, size_t i, side_water w, double normal, double tangential) {
    to->depth[i] = w.depth;
    to->normal[i] = normal * w.normal;
    to->tangential[i] = tangential * w.tangential;
}

/* A side's flux starts as the force of the level's rise towards it. */
INLINE void add_flux(const polygon_operator *op, size_t side_number, double mass, double normal,
                     double tangential) {
    *flux_at(op, side_number, WATER_FLUX) = mass;
    *flux_at(op, side_number, NORMAL_FLUX) += normal;
    *flux_at(op, side_number, TANGENTIAL_FLUX) = tangential;
}

/* Triangles allow spurious vortices, which circle a node and cross no side. A flux that keeps shear
 * sharp leaves them undamped, and they would grow until the limiter gives up second order. So a
 * face damps the jump in the reconstructed tangential velocity at least half as fast as a wave
 * would. Returns the flux of tangential momentum. */
INLINE double with_vortices_damped(side l, side r, double mass, double tangential) {
    const double jump_in_flow = 0.25 * (r.v - l.v) * lesser(l.area * l.c, r.area * r.c);
    const double damped = mass * 0.5 * (l.v + r.v) - tangential;
    return tangential - minmod(jump_in_flow - damped, jump_in_flow);
}

/* Only the faces of live cells are solved; but none of a skipped strip, and none on a subdomain's
 * interfaces if those have a phase of their own. */
INLINE bool is_wanted(const polygon_strip *s, size_t cell, size_t other) {
    const subdomain *within = s->with->within;
    if (s->state->is_beside_skipped &&
        s->op->strips[other / (size_t)s->cells->tiles.strip_width].is_skipped)
        return false;
    return (s->op->is_live[cell] | s->op->is_live[other]) &
           (keeps_slopes(s->op, s->job) ? is_own(within, other) : is_solved(within, cell, other));
}

/* After the last side in `water` comes one of dry ground so high (m) that nothing passes to it. */
#define NO_FLUX_BED 1e30

/* Whether the fluxes are those of `subcell` with `hllc`, and nothing corrects them. */
static inline bool fuses_sides(const polygon_operator *op) {
    return op->job->numerics->fuses_faces && op->job->mode < SWEEP_WAVES && !op->high_share;
}

/* For such a scheme: gives the strip's sides their forces, and the inner ones their fluxes. */
swe_status swi_solve_fused_sides(const polygon_strip *s);

/* The terrain's slope at a side that has a neighbour, in that side's frame. */
bed_slope swi_bed_slope_at(const layout *cells, size_t side_number);

/* Solves the first `count` of the workspace's steps. */
swe_status swi_find_step_fluxes(const polygon_strip *s, size_t count);

/* Solves the workspace's faces, which lie between cells, are ready for the flux, and have their
 * sides listed. */
swe_status swi_find_inner_fluxes(const polygon_strip *s, size_t count);

#endif
