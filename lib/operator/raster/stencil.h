/* What the two ways to a row's slopes share: through the plug-ins, or by a fused kernel. */
#ifndef SWI_OPERATOR_RASTER_STENCIL_H
#define SWI_OPERATOR_RASTER_STENCIL_H

#include "operator/raster/pipeline.h"

/* The level is differenced as depth plus bed, so that a high datum costs no precision. */
INLINE deltas jump_between(int axis, const row *a, size_t behind, const row *b, size_t ahead) {
    const strip *from = a->start.velocity, *to = b->start.velocity;
    const double deeper = b->start.depth[ahead] - a->start.depth[behind];
    return (deltas){{[DEPTH] = deeper,
                     [LEVEL] = deeper + (b->bed[ahead] - a->bed[behind]),
                     [U_ALONG] = to[axis][ahead] - from[axis][behind],
                     [U_ACROSS] = to[1 - axis][ahead] - from[1 - axis][behind]}};
}

/* `inside` is the velocity along the axis of the cell that has the water. */
static inline deltas jump_at_edge(const pipeline *p, int axis, const edge *e, double inside) {
    if (is_dry_bank(p, e)) return (deltas){{0}};
    if (e->boundary_index == NO_CELL)
        return (deltas){{[U_ALONG] = -2 * e->outward * inside}}; /* to its mirror image */
    const boundary_condition *condition = &p->job->conditions[e->boundary_index];
    return scaled_by(e->outward, (deltas){{condition->jump.of[DEPTH], condition->jump.of[LEVEL],
                                           condition->jump.of[VELOCITY_X + axis],
                                           condition->jump.of[VELOCITY_Y - axis]}});
}

typedef struct {
    double gravity, ratio[AXES]; /* Δt/Δx and Δt/Δy */
} half_step;

static inline half_step half_step_of(const pipeline *p) {
    const double dt = p->job->dt;
    return (half_step){p->job->numerics->gravity, {dt * p->per_length[X], dt * p->per_length[Y]}};
}

typedef struct {
    double depth, normal, tangential;
} drift;

/* What a cell loses in half a step by its rises along one axis. Along x, that is by
 * h_t = −(h u)_x,  u_t = −u u_x − g η_x,  v_t = −u v_x. */
INLINE drift drift_along(half_step by, int axis, const row *r, size_t i, deltas rise) {
    const double ratio = by.ratio[axis], carried = ratio * r->start.velocity[axis][i];
    const double normal = rise.of[U_ALONG];
    return (drift){carried * rise.of[DEPTH] + (ratio * r->start.depth[i]) * normal,
                   carried * normal + (by.gravity * ratio) * rise.of[LEVEL],
                   carried * rise.of[U_ACROSS]};
}

/* Hancock's predictor. */
INLINE void carry_on(row *r, size_t i, drift x, drift y) {
    r->predicted.depth[i] = r->start.depth[i] - (x.depth + y.depth);
    r->predicted.velocity[X][i] = r->start.velocity[X][i] - (x.normal + y.tangential);
    r->predicted.velocity[Y][i] = r->start.velocity[Y][i] - (y.normal + x.tangential);
}

/* Each finds a row's rises, and in a one-step scheme carries its water on by them. */
swe_status swi_rises_by_plugins(const pipeline *p, int j, span window);
void swi_rises_fused(const pipeline *p, int j, span window, const upcoming *next);

/* For the plug-ins, across the faces to the west or the south of a row's cells. */
void swi_find_jumps(const pipeline *p, int axis, int j, span window);

#endif
