/* The flow through one face of a barrier, in the frame of the true line and for a metre of it. The
 * laws give a rating, from the levels in the two cells. The flow is then solved together with the
 * waves that it sends into them. */
#ifndef SWI_HYDRAULICS_BARRIERS_FACE_FLOW_H
#define SWI_HYDRAULICS_BARRIERS_FACE_FLOW_H

#include "hydraulics/openings.h"

/* Keeps a square's reciprocal finite. */
#define SMALL 1e-30

/* A law is asked for its flow at no smaller fall than this (m), to find its resistance. */
#define LEAST_FALL 1e-7

/* A barrier starts to give way to plain flow when it leaves open the share of the water that a low
 * sill does. It has gone by this share. */
#define NO_OBSTACLE 0.98

/* A law is used as it stands while its Δ / q is above the water's impedance over this. */
#define STIFFNESS 1.25

typedef struct {
    double depth, level, qx, qy;
} held_water;

typedef struct {
    double depth, level, bed, celerity;
    double flow, speed; /* towards the side with the lower level */
    double along;       /* the velocity along the line */
} side_water;

typedef struct {
    side_water upper, lower;
    double way;    /* 1 if the first cell is the upper one, and otherwise −1 */
    double fall;   /* Δ, between their levels */
    double ground; /* the higher bed */
} face_water;

INLINE side_water side_of(held_water a, held_water b, truth is_a, double bed, double way,
                          plane_xy normal, double g) {
    const double depth = greater(0, where(is_a, a.depth, b.depth));
    const double qx = where(is_a, a.qx, b.qx), qy = where(is_a, a.qy, b.qy);
    const double per_depth = where(depth > DRY_DEPTH, 1, 0) / greater(DRY_DEPTH, depth);
    const double speed = way * (qx * normal.x + qy * normal.y) * per_depth;
    return (side_water){depth,
                        where(is_a, a.level, b.level),
                        bed,
                        sqrt(g * depth),
                        depth * speed,
                        speed,
                        (qy * normal.x - qx * normal.y) * per_depth};
}

INLINE face_water face_water_of(held_water first, held_water other, double first_bed,
                                double other_bed, plane_xy normal, double g) {
    const truth falls = first.level >= other.level;
    const double way = where(falls, 1.0, -1.0);
    return (face_water){
        side_of(first, other, falls, where(falls, first_bed, other_bed), way, normal, g),
        side_of(other, first, falls, where(falls, other_bed, first_bed), way, normal, g), way,
        fabs(first.level - other.level), greater(first_bed, other_bed)};
}

/* The depth of the upper water over the ground. */
INLINE double depth_at(const face_water *w) { return greater(0, w->upper.level - w->ground); }

/* Free flow over a crest. */
typedef struct {
    double flow, area;
    double head, energy; /* over the crest, where most of the water passes */
    double sunk;         /* of sinking_of() */
} overflow;

/* Poleni's law, integrated along a crest that rises from `low` to `high`, for `length` of it. */
INLINE overflow over_ramp(const face_water *w, double low, double high, double length,
                          double coefficient, double g) {
    const double most = greater(0, w->upper.level - low), least = greater(0, w->upper.level - high);
    const double a = sqrt(most), b = sqrt(least), ab = a * b;
    const double power = (most + least) * (most + least + ab) - ab * ab;
    const double wet = length * most / greater(SMALL, greater(most, high - low));
    const double head = 0.6 * most + 0.4 * least;
    return (overflow){weir_rating(coefficient, wet, g) * 0.4 * power / greater(SMALL, a + b),
                      0.5 * wet * (most + least), head, head, 0};
}

/* Counts a share of the velocity head, which at most is that of critical flow. The polynomial is
 * (1 + ε)^1.5 to 0.1%. */
INLINE overflow with_approach(overflow o, const face_water *w, double share, double g) {
    const double speed = w->upper.speed;
    const double rise = share * lesser(0.5, speed * speed / greater(SMALL, 2 * g * o.head));
    o.flow *= 1 + rise * (1.5 + 0.35 * rise);
    o.energy = o.head * (1 + rise);
    return o;
}

typedef struct {
    double resistance;  /* R in Δ = R q² */
    double most, least; /* the bounds of q, from the upper side to the lower */
    double jet;         /* the speed at which it leaves */
} face_rating;

/* y^0.77 to 1%, for y from 0.01 to 1: the square of Villemonte's factor. */
INLINE double villemonte_squared(double y) {
    const double root = sqrt(y), t = sqrt(root);
    return root * t * (1 - 0.08 * (1 - t) * (1.7 - 0.7 * t));
}

/* Rises from 0 to 1 as x does, with no slope at either end. */
INLINE double smooth_step(double x) {
    const double t = clamp(x, 0, 1);
    return t * t * (3 - 2 * t);
}

/* Below the first Froude number the water beyond a breach is a tailwater. Above the second it is
 * only the breach's own jet. */
#define TAILWATER_FROUDE 0.4
#define JET_FROUDE 1.0

INLINE double share_of_jet(double froude) {
    return smooth_step((froude - TAILWATER_FROUDE) / (JET_FROUDE - TAILWATER_FROUDE));
}

/* The weight of a barrier that leaves open this share of the water. */
INLINE double weight_of(double open_share) {
    return smooth_step((NO_OBSTACLE - open_share) * (1 / (NO_OBSTACLE - LOW_SILL)));
}

/* Critical on the crest, and then quickened by the drop beyond it; but by no more than its head. */
INLINE double speed_off_crest(const face_water *w, double head, double energy, double g) {
    const double drop = greater(0, w->upper.level - head - w->lower.bed);
    return sqrt(2 * g * lesser(energy, energy * (1.0 / 3) + drop));
}

/* The weir of openings.c, as a discharge for given levels. A sharp crest drowns by Villemonte's
 * law. A low sill is critical until the tailwater holds it back, and then loses Borda's head as it
 * spreads over `width` of that. */
INLINE face_rating rate_crest(const face_water *w, overflow o, double width, double g) {
    const double fall = greater(LEAST_FALL, w->fall);
    const double ratio = greater(0, 1 - fall / greater(SMALL, o.head)); /* H₂ / H₁ */
    const double drowned = ratio * o.head / greater(SMALL, o.energy);
    const double squared = o.flow * o.flow * villemonte_squared(1 - drowned * sqrt(drowned));
    const double throat = o.area * greater(ratio, 2.0 / 3), tail = width * w->lower.depth;
    const double slowing = greater(0, tail - throat) / greater(SMALL, throat * tail);
    return (face_rating){(1 - o.sunk) * fall / greater(SMALL, squared) +
                             o.sunk * slowing * slowing * (0.5 / g),
                         o.flow, -ratio * o.flow, speed_off_crest(w, o.head, o.energy, g)};
}

/* A levee's crest is no lower than the ground. */
INLINE overflow over_levee(const face_water *w, double low, double high, double length,
                           double coefficient, double g, double *open_share) {
    overflow o =
        over_ramp(w, greater(low, w->ground), greater(high, w->ground), length, coefficient, g);
    *open_share = where(high <= w->ground, 1, o.area / greater(SMALL, length * depth_at(w)));
    o.sunk = sinking_of(*open_share);
    return with_approach(o, w, o.sunk, g);
}

/* A flow q, where the cells carry q̄, changes the fall at the face by Z (q̄ − q), with the impedance
 * Z = 2 / c. So Δ + Z (q̄ − q) = R q |q|. In a steady flow that is the law, and without resistance
 * it is the acoustic Riemann solver, so it never needs a shorter step. A law that is not stiff
 * needs no such help, and Z gives way to the law's own resistance. */
INLINE double flow_through(const face_water *w, face_rating r) {
    const double celerity = greater(SMALL, greater(w->upper.celerity, w->lower.celerity));
    const double impedance = greater(0, 2 / celerity - STIFFNESS * sqrt(w->fall * r.resistance));
    const double drive = w->fall + impedance * 0.5 * (w->upper.flow + w->lower.flow);
    const double root = sqrt(impedance * impedance + 4 * r.resistance * fabs(drive));
    return clamp(2 * drive / greater(SMALL, impedance + root), r.least, r.most);
}

/* The flux of momentum on one side, less its own pressure. `way` is 1 for the upper side and −1 for
 * the lower. The barrier stops the water that it does not pass, by a wave. Water that comes in
 * slows to the cell's depth, unless its jet, of the depth `thin`, sweeps that away. */
INLINE double momentum_on(side_water s, double way, double flow, double launch, double thin,
                          double g) {
    const double towards = way * s.flow, speed = way * s.speed, in = greater(0, -way * flow);
    const double carried = speed * where(speed > 0, towards, greater(0, way * flow));
    const double wave = s.celerity * (towards - way * flow) + carried;
    const double sweeping =
        in * launch + 0.5 * g * (where(in > 0, thin * thin, 0) - s.depth * s.depth);
    return greater(wave + in * in / greater(SMALL, greater(s.depth, thin)), sweeping);
}

#endif
