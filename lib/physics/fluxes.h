/* The common numerical fluxes. They serve a section of any shape, since they see only its area,
 * pressure force and celerity. */
#ifndef SWI_PHYSICS_FLUXES_H
#define SWI_PHYSICS_FLUXES_H

#include "core/real.h"
#include "physics/thresholds.h"

/* One side of a face. u is normal to it. */
typedef struct {
    real area, u, v, pressure, c;
} side;

typedef struct {
    real mass, momentum, tangential;
} face_flux;

/* Of a face of unit width. */
INLINE real unit_pressure(real g, real depth) { return ((0.5 * g) * depth) * depth; }

INLINE side unit_side(real g, real depth, real normal, real tangential) {
    return (side){depth, normal, tangential, unit_pressure(g, depth), sqrt(g * depth)};
}

/* U = (A, A u, A v) */
INLINE face_flux conserved_at(side s) { return (face_flux){s.area, s.area * s.u, s.area * s.v}; }

/* F(U) = (A u, A u² + P, A u v) */
INLINE face_flux physical_flux(side s) {
    const real discharge = s.area * s.u;
    return (face_flux){discharge, discharge * s.u + s.pressure, discharge * s.v};
}

typedef struct {
    real slow, fast;
} wave_speeds;

/* Harten, Lax and van Leer (1983) put one state between a slow and a fast wave:
 *
 *     F = (s_R (F_L − s_L U_L) − s_L (F_R − s_R U_R)) / (s_R − s_L),   with s_L ≤ 0 ≤ s_R.
 *
 * Each bracket is the flux through a wave, as seen from that wave. */
INLINE face_flux flux_between(side l, side r, wave_speeds s) {
    const real slow = lesser(0, s.slow), fast = greater(0, s.fast);
    const real per_span = 1 / ((fast - slow) + TINY);
    const real left = l.area * (l.u - slow), right = r.area * (r.u - fast);
    return (face_flux){(fast * left - slow * right) * per_span,
                       (fast * (left * l.u + l.pressure) - slow * (right * r.u + r.pressure)) *
                           per_span,
                       (fast * (left * l.v) - slow * (right * r.v)) * per_span};
}

/* Next to a dry side there is only one wave, whose front moves at u ± 2c. */
INLINE wave_speeds with_fronts(side l, side r, wave_speeds s) {
    return (wave_speeds){where(l.area > 0, s.slow, r.u - 2 * r.c),
                         where(r.area > 0, s.fast, l.u + 2 * l.c)};
}

/* HLLC restores the shear wave (Toro 2001, Shock-Capturing Methods for Free-Surface Shallow Flows,
 * chapter 10). Its outer waves come from the middle state of two rarefactions, which keep u ± 2c.
 * A caller that knows both sides to be wet may say so, and gets the same bits sooner. */
INLINE face_flux hllc(side l, side r, bool may_be_dry) {
    const real forward = l.u + 2 * l.c, backward = r.u - 2 * r.c;
    const real middle_c = 0.25 * (forward - backward);
    const wave_speeds s = {lesser(l.u - l.c, backward + middle_c),
                           greater(r.u + r.c, forward - middle_c)};
    const face_flux f = flux_between(l, r, may_be_dry ? with_fronts(l, r, s) : s);

    /* The shear wave moves at the mass flux over the middle depth, so it has that flux's sign. */
    return (face_flux){f.mass, f.momentum, f.mass * where(f.mass > 0, l.v, r.v)};
}

/* Two bounds from above on the square of the celerity between the waves: that of two rarefactions,
 * and that of a very strong bore into the shallower side. The lesser celerity is within a factor of
 * 1.5, and is zero if the middle is dry. `closing` is u_L − u_R. */
INLINE real middle_square_bound(real left_c, real right_c, real closing) {
    const real low = lesser(left_c, right_c), high = greater(left_c, right_c);
    const real rarefactions = greater(0, 0.5 * (left_c + right_c) + 0.25 * closing);
    return lesser(rarefactions * rarefactions,
                  low * (low + 1.4142135623730951 * greater(0, 2 * high + closing)));
}

/* A wave runs into water of celerity c at c, or as a bore at t √((1 + c / t) / 2), where t is the
 * square of the middle celerity over c. The root's tangents for a weak and for a very strong bore
 * bound it from above, to 1.5%. */
INLINE real wave_celerity_bound(real c, real t) {
    return greater(c, lesser(0.75 * t + 0.25 * c, 0.7071067811865476 * (t + 0.5 * c)));
}

/* Toro's speeds, which bound the true waves. As a side dries, the bore's tends to the front's. */
INLINE wave_speeds bounding_speeds(side l, side r, bool may_be_dry) {
    if (may_be_dry) {
        l.area = l.c = where(l.c > LEAST_CELERITY, l.c, 0);
        r.area = r.c = where(r.c > LEAST_CELERITY, r.c, 0);
    }
    const real over_both = middle_square_bound(l.c, r.c, l.u - r.u) / greater(TINY, l.c * r.c);
    const wave_speeds s = {l.u - wave_celerity_bound(l.c, r.c * over_both),
                           r.u + wave_celerity_bound(r.c, l.c * over_both)};
    return may_be_dry ? with_fronts(l, r, s) : s;
}

/* Kurganov and Petrova's (2007) speeds, from the two sides alone. A dry side has none of its own.
 */
INLINE wave_speeds one_sided_speeds(side l, side r) {
    const real u_l = where(l.area > 0, l.u, r.u), u_r = where(r.area > 0, r.u, l.u);
    return (wave_speeds){lesser(u_l - l.c, u_r - r.c), greater(u_l + l.c, u_r + r.c)};
}

#endif
