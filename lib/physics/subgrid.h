/* The rules for a cell whose ground is uneven, and may be only partly wet. Its water is a *pool*
 * with a nearly flat level, or a *sheet* that runs down all its ground, or some of each. Volumes
 * and flows are for each square metre of the cell's full area. */
#ifndef SWI_PHYSICS_SUBGRID_H
#define SWI_PHYSICS_SUBGRID_H

#include "physics/sources.h"

/* A stream starts to pool at this depth, and a sheet has turned into a pool once it is deeper by
 * the second. Both are in falls over the cell. */
#define STREAMING_FALLS 0.55
#define POOLED_FALLS 1.2

/* A covered cell is drowned once its highest ground lies under this share of its depth. */
#define DROWNED_SHARE 0.3

/* Over a cell, a pool's level falls by at most the first share of its depth, and a drowned cell's
 * by the second along each axis. */
#define STEEPEST_POOL 1.2
#define STEEPEST_DROWNED 1.0

/* Over a lesser rise (m), the change of a volume is lost in roundings. */
#define SMALLEST_RISE 1e-6

INLINE real between(real from, real to, real share) { return from + share * (to - from); }

/* Within a row of a table the section is a trapezoid. */
typedef struct {
    real area, width, moment;
} wetted_section;

INLINE wetted_section risen_by(real rise, wetted_section from, real widening) {
    const real width = from.width + widening * rise;
    return (wetted_section){from.area + 0.5 * (from.width + width) * rise, width,
                            from.moment +
                                rise * (from.area + rise * (2 * from.width + width) * (1.0 / 6))};
}

INLINE real rise_holding(real area, real width, real widening) {
    return 2 * area / greater(TINY, width + sqrt(width * width + 2 * widening * area));
}

/* A level falls to a lower neighbour only for the water that can get there: not for a pond that
 * barely spills. `head` is over the face's sill. */
INLINE real fall_across(real drop, real head, real per_depth) {
    return greater(0, drop) * clamp(2 * head * per_depth, 0, 1);
}

/* Ground is even if the water's surface, which falls by `tilt` down it, takes up its whole range of
 * heights. The water is then as deep in one place as in another. */
INLINE real evenness_of(real tilt, real per_range) {
    const real share = lesser(1, tilt * per_range);
    return share * share;
}

/* A flat level would gather a sheet at the low edge of its cell, to this `depth`. On a plane it is
 * wrong until it covers the cell. In a stream's bed the water does gather, and pools sooner. */
INLINE real sheet_share(real fall, real depth, real evenness) {
    const real pooled = (greater(evenness, REAL(STREAMING_FALLS)) + POOLED_FALLS) * fall,
               x = clamp((pooled - depth) / (POOLED_FALLS * fall + TINY), 0, 1);
    return x * x * (3 - 2 * x);
}

/* A stream's hydraulic radius, over that of the wedge in which a flat level gathers it. The wedge's
 * volume grows as the power p = W D / V of its depth, which is 2 in a rectangular bed and 3 in a V.
 * The stream is then D (V / W F)^(1 / (p − 1)) deep, and has 1.45 times the radius for its depth.
 */
INLINE real radius_share_of_stream(real fall, real mass, real wet, real depth) {
    const real x = lesser(1, mass / greater(TINY, wet * fall)),
               power = wet * depth / greater(TINY, mass);
    return lesser(1, 1.45 * between(x, sqrt(x), clamp(power - 2, 0, 1)));
}

/* The hydraulic radius is the pool's, or the mean depth as far as the water is spread out. */
INLINE real spread_radius(real radius, real mass, real cover, real spread) {
    return between(radius, mass / greater(TINY, cover), spread);
}

/* The spread that gives this share of the pool's radius. */
INLINE real spread_for(real share, real radius, real mass, real cover) {
    return lesser(1, (1 - share) * radius / greater(TINY, radius - mass / greater(TINY, cover)));
}

/* Limited slopes would never let a partly wet channel settle. So a pool's level falls only along
 * its flow, by about the slope of friction, as far as the slope that is `seen` in its neighbours'
 * levels bears that out. `extent` is the cell's length along the flow. */
INLINE real slope_of_pool(real seen, real friction_slope, real depth, real extent) {
    const real steep = depth / extent;
    return lesser(lesser(2 * seen, seen + 0.05 * steep),
                  lesser(1.2 * friction_slope, STEEPEST_POOL * steep));
}

/* A sheet passes a face with the section that it has all along the cell, less what stands below the
 * sill. */
INLINE real sheet_outflow(real mass, real head, real depth, real outward, real per_distance) {
    return (mass * per_distance) * lesser(1, head / greater(TINY, depth)) * greater(0, outward);
}

/* Water spills by the weir law up to a head of the bank's own height, and flows freely from twice
 * that. */
INLINE real spilling_share(real head, real bank) {
    return 1 - fade(head / greater(TINY, bank), 1, 2);
}

/* Bernoulli's law on a broad crest. The water falls to the level beyond, but by no more than a
 * third of its mean depth, where it is critical: then Q = (2/3)^1.5 A √(g A / B). */
INLINE real flow_over_bank(real g, real area, real width, real drop) {
    const real fall = lesser(drop, area / greater(TINY, 3 * width));
    return (area - width * fall) * sqrt(2 * g * fall);
}

/* That flow grows infinitely fast from a drop of zero. So it is at most the drop times this many
 * times the speed of the cells' waves, over as much of the face as they are wet, or over twice its
 * own wet width. */
#define STIFFEST_SPILL 2.0

/* Friction is du/dt = −resistance u |u|. */
INLINE real resistance_at(real g, real roughness, real radius) {
    return manning_drag(g, roughness, friction_depth(radius)) / friction_depth(radius);
}

/* A face's outflow grows by this for each metre that the level rises on one side. A side that is
 * lower than the other fills the width between them, even if it is dry. */
INLINE real stiffness_of(real width, real width_between, real is_higher_by, real wave_speed) {
    return 0.5 * wave_speed * where(is_higher_by < 0, greater(width, width_between), width);
}

/* A pool's slope and stiffness set in thrice as fast as its share of the water. That share grows
 * with the level, which adds to the stiffness. */
INLINE real presence_of_pool(real pool) { return lesser(1, 3 * pool); }

/* A *small* cell has so little surface that a step would carry its level past the one that balances
 * its flows. So it keeps only the share α of its net inflow, which brings it just there, and hands
 * the rest on through its faces by their stiffness. Steady flow is left as it is. This is the
 * factor (1 − α) / Σ stiffness that turns the net inflow into the rise which those faces feel. */
INLINE real slack_of(real dt, real surface, real stiffness) {
    return greater(0, 1 - surface / (dt * stiffness)) / stiffness;
}

/* An impulse acts on all the water that is within reach of the cell's faces in the step: `swept` is
 * Σ A c / 2, and `lopsided` is |Σ A c n| / 2. A pond of two cells sloshes ever higher unless each
 * has an inertia above Δt A c, so the faces that have no opposite count thrice. */
INLINE real inertia_of(real dt, real mass, real swept, real lopsided) {
    return greater(mass, dt * (swept + 2 * lopsided));
}

/* Beyond what its flows allow, a partly wet cell keeps a source's impulse over so many steps, which
 * is longer than a wave takes to cross it. So wind can start still water, and hold up its level. */
#define PUSHED_STEPS 4.0

/* Water in a hollow could spin up with nowhere to go. So the momentum of a cell that is partly wet
 * or closed in is at most what its flows would give it, if they crossed the whole cell. */
INLINE real share_within_flows(real carried, real momentum) {
    return lesser(1, carried / greater(TINY, momentum));
}

/* Only wet ground soaks up water, but all of it takes the rain that falls on it. */
INLINE real loss_over_ground(real capacity, real rain, real wet, real cover) {
    return capacity * wet + lesser(capacity, rain) * (cover - wet);
}

#endif
