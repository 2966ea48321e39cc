/* The exact solution of the Riemann problem where the width does not change with the depth (Toro
 * 2001, Shock-Capturing Methods for Free-Surface Shallow Flows, chapters 5 and 6). It is written in
 * celerities, c = √(g h), so it needs neither gravity nor the width. */
#ifndef SWI_METHODS_FLUX_RIEMANN_H
#define SWI_METHODS_FLUX_RIEMANN_H

#include "core/kernel.h"
#include "physics/fluxes.h"

typedef struct {
    double u, c;
} stream;

INLINE stream stream_of(double u, double c) { return (stream){u, c > LEAST_CELERITY ? c : 0}; }

/* The middle state, and the speeds of the waves' edges from left to right. A dry side has no wave
 * of its own, so both its edges are the other side's front. */
typedef struct {
    stream middle;
    double left_head, left_tail, right_tail, right_head;
} riemann_waves;

typedef struct {
    double value, slope;
} velocity_jump;

/* A bore from celerity `ahead` up to `c` runs into the water ahead at this times c / ahead. */
INLINE double bore_celerity(double c, double ahead) { return sqrt(0.5 * (c * c + ahead * ahead)); }

/* The velocity that a wave gives to water as it takes its celerity from `ahead` to `c`. */
INLINE velocity_jump jump_across(double c, double ahead) {
    double mean = bore_celerity(c, ahead), rise = (c - ahead) * (c + ahead);
    double per = 1 / greater(TINY, c * ahead), value = rise * mean * per;
    double shallowness = ahead * ahead * per / greater(TINY, mean); /* ahead / (c mean) */
    double slope = 2 * c * mean * per - 0.5 * rise * (ahead * per) * shallowness;
    return (velocity_jump){c > ahead ? value : 2 * (c - ahead), c > ahead ? slope : 2};
}

/* The two jumps make up u_L − u_R. Their sum is convex in c, so Newton's method falls from the
 * bound to the root, and reaches it to rounding in a fixed number of passes. */
INLINE stream middle_state(stream l, stream r) {
    enum { PASSES = 5 };
    double c = sqrt(middle_square_bound(l.c, r.c, l.u - r.u)), u = 0;
    UNROLLED for (int pass = 0; pass < PASSES; pass++) {
        velocity_jump left = jump_across(c, l.c), right = jump_across(c, r.c);
        double fall = ((left.value + right.value) - (l.u - r.u)) / (left.slope + right.slope);
        u = 0.5 * ((l.u + r.u) + ((right.value - left.value) - fall * (right.slope - left.slope)));
        c = greater(0, c - fall);
    }
    return (stream){u, c};
}

INLINE riemann_waves solve_riemann(stream l, stream r) {
    const double forward = l.u + 2 * l.c, backward = r.u - 2 * r.c;
    const bool is_wet = lesser(lesser(l.c, r.c), forward - backward) > 0;
    stream m = middle_state(l, r);
    m = (stream){is_wet ? m.u : 0, is_wet ? m.c : 0};

    double per_c = 1 / greater(TINY, m.c);
    double left_bore = m.u - bore_celerity(m.c, l.c) * (l.c * per_c);
    double right_bore = m.u + bore_celerity(m.c, r.c) * (r.c * per_c);
    double left_tail = m.c > l.c ? left_bore : forward - 3 * m.c;
    double right_tail = m.c > r.c ? right_bore : backward + 3 * m.c;
    double left_head = m.c > l.c ? left_bore : l.u - l.c;
    double right_head = m.c > r.c ? right_bore : r.u + r.c;
    return (riemann_waves){m, l.c > 0 ? left_head : backward, l.c > 0 ? left_tail : backward,
                           r.c > 0 ? right_tail : forward, r.c > 0 ? right_head : forward};
}

INLINE stream either(bool first, stream a, stream b) {
    return (stream){first ? a.u : b.u, first ? a.c : b.c};
}

/* The water at x / t = `speed`. In a fan, u ∓ c is that speed and u ± 2c is its side's. */
INLINE stream sample_riemann(stream l, stream r, riemann_waves w, double speed) {
    double left_fan = ((l.u + 2 * l.c) - speed) * (1.0 / 3);
    double right_fan = (speed - (r.u - 2 * r.c)) * (1.0 / 3);
    stream found = either(speed < w.left_tail, (stream){speed + left_fan, left_fan}, w.middle);
    found = either(speed > w.right_tail, (stream){speed - right_fan, right_fan}, found);
    found = either(speed < w.left_head, l, found);
    return either(speed > w.right_head, r, found);
}

#endif
