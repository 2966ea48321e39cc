/* What keeps depths positive and thin films slow, without making or losing water. A cell's `mass`
 * is its depth in 2D, and its area in a channel. */
#ifndef SWI_PHYSICS_POSITIVITY_H
#define SWI_PHYSICS_POSITIVITY_H

#include "physics/fluxes.h"
#include "physics/water.h"

/* The outflow limiter. A cell that is asked for more than it holds gives just that, through each
 * face in proportion: the draining time of Bollermann, Noelle and Lukáčová-Medviďová (2011). A face
 * has one giver, so the order of the cells does not matter. */
INLINE real mass_to_spare(real held, real asked) { return GIVEN_AT_MOST * held - asked; }

/* What leaves a cell through two opposite faces, whose fluxes both count towards the second. */
INLINE real outflow_between(real behind, real ahead) {
    return greater(0, ahead) - lesser(0, behind);
}

INLINE real outflow_share(real held, real asked) {
    const real ratio = GIVEN_AT_MOST * held / greater(TINY, asked);
    return where(mass_to_spare(held, asked) < 0, ratio, 1);
}

/* The water that stays keeps its momentum, at the giver's normal `velocity`. The pressure acts for
 * the whole step. */
INLINE face_flux limited_flux(face_flux f, real share, real velocity) {
    return (face_flux){share * f.mass, f.momentum - (1 - share) * f.mass * velocity,
                       share * f.tangential};
}

/* The rule for films has two parts. First, the step's impulse acted on all the water that was
 * there, not on the last drop alone. So in a cell that nearly emptied, the change of velocity is
 * the impulse over NEARLY_EMPTY of that water. */
INLINE truth has_nearly_emptied(real old_mass, real mass) { return mass < NEARLY_EMPTY * old_mass; }

INLINE real momentum_of_last_drop(real old_mass, real old_velocity, real mass, real momentum) {
    return mass * (old_velocity + (momentum - mass * old_velocity) / (NEARLY_EMPTY * old_mass));
}

/* Second, water gains speed only from its depth and from a fall: the Riemann invariant |u| + 2c
 * never passes the greatest round it, but for what gravity adds in the step. A film between deeper
 * cells can break that law, since what leaves it need not have its own velocity, and it would then
 * race without end. This says whether a cell's new water may have done so. */
INLINE truth may_outrun(real g, real old_depth, real old_speed_squared, real mass,
                        real momentum_squared) {
    return momentum_squared > mass * mass * (old_speed_squared + 4 * g * old_depth);
}

/* The speed that a depth can turn into: 2c in a rectangle. `shape` is that 2; a V's is 2√2. */
INLINE real speed_from_depth(real g, real shape, real depth) { return shape * sqrt(g * depth); }

/* The greatest speed that the law allows. `own` is the cell's old invariant, and `kept` the part of
 * it that is still depth. `around` is the greatest of its neighbours'. */
INLINE real film_speed_limit(real g, real dt, real own, real kept, real around, real fall) {
    return greater(own - kept, around) + g * fall * dt;
}

/* The share of its momentum that a cell keeps under that speed. */
INLINE real share_within_speed(real speed, real mass, real momentum) {
    return lesser(1, greater(0, mass) * speed / greater(TINY, momentum));
}

/* The rest of the rule is for a unit of width. `old` is the water from which the fluxes were found,
 * and `held` the depth to which they were added. Only a Runge–Kutta stage tells them apart. */
INLINE truth outruns(real g, primitive old, conserved w) {
    return may_outrun(g, old.depth, old.u * old.u + old.v * old.v, w.h, w.qx * w.qx + w.qy * w.qy);
}

INLINE truth is_film(real g, primitive old, real held, conserved w) {
    return has_nearly_emptied(greater(held, old.depth), w.h) | outruns(g, old, w);
}

/* Corrects the momentum of a cell that has nearly emptied. */
INLINE conserved with_impulse_shared(primitive old, real held, conserved w) {
    const real most = greater(held, old.depth);
    const truth is_last = has_nearly_emptied(most, w.h);
    return (conserved){w.h, where(is_last, momentum_of_last_drop(most, old.u, w.h, w.qx), w.qx),
                       where(is_last, momentum_of_last_drop(most, old.v, w.h, w.qy), w.qy)};
}

/* |u| + 2c */
INLINE real invariant_in(real g, primitive w) {
    return sqrt(w.u * w.u + w.v * w.v) + speed_from_depth(g, REAL(2), w.depth);
}

/* Water that does not outrun some neighbour either, even by this rough test, is within the limit.
 */
INLINE real least_invariant_squared(real g, primitive w) {
    return 0.99 * (w.u * w.u + w.v * w.v + 4 * g * w.depth);
}

/* For water that outruns(). `fall` is Σ L |Δz| / A over the sides that have a neighbour. */
INLINE conserved held_to_speed_limit(real g, real dt, primitive old, conserved w, real around,
                                     real fall) {
    const real kept = speed_from_depth(g, REAL(2), clamp(w.h, 0, old.depth));
    const real limit = film_speed_limit(g, dt, invariant_in(g, old), kept, around, fall);
    const real share = share_within_speed(limit, w.h, sqrt(w.qx * w.qx + w.qy * w.qy));
    return (conserved){w.h, share * w.qx, share * w.qy};
}

#endif
