/* Fits a cell's limited slopes to real terrain. */
#ifndef SWI_OPERATOR_TAME_H
#define SWI_OPERATOR_TAME_H

#include "core/kernel.h"
#include "methods/source/step.h"
#include "operator/operator.h"

/* A slope or a difference of each variable, along one direction. */
typedef struct {
    double of[VARIABLES];
} change;

INLINE change change_at(strip *of, size_t i) {
    return (change){{of[0][i], of[1][i], of[2][i], of[3][i]}};
}

INLINE void put_change(strip *of, size_t i, change c) {
    UNROLLED for (size_t n = 0; n < VARIABLES; n++) of[n][i] = c.of[n];
}

INLINE change scaled(double factor, change c) {
    return (change){{factor * c.of[0], factor * c.of[1], factor * c.of[2], factor * c.of[3]}};
}

/* The size of the bed's second difference along a direction. */
INLINE double bend_between(change back, change forth) {
    return fabs((back.of[DEPTH] - back.of[LEVEL]) + (forth.of[LEVEL] - forth.of[DEPTH]));
}

/* A neighbour's depth and bed, less the cell's. */
typedef struct {
    double depth, bed;
} neighbour;

/* The slopes of depth and level imply one of the bed. Where it strays from the terrain's, the faces
 * get steps that are not there. A thin sheet breaks into waves on them, or is dammed yet driven
 * ever faster. So it may stray from the gentler step to a neighbour only where the water is deep.
 */
INLINE double stray_bed_slope(double slope, double shallowest, neighbour behind, neighbour ahead) {
    double allowed = greater(0, 0.5 * shallowest - greater(fabs(behind.bed), fabs(ahead.bed)));
    double stray = slope - minmod(-behind.bed, ahead.bed);
    return stray - clamp(stray, -allowed, allowed);
}

/* The slope of the level drives all of a cell's depth, but only what stands above a sill can flow.
 * In a hollow that makes energy from nothing, and a lake on rough ground would start to churn. So
 * slopes fade out as the bed hides from half to all of the depth from a neighbour. An even
 * beach has no sill, so no more counts as hidden than a few times the bed's bend. That is the
 * greatest in any direction: a bank that is a step one way must not be a ramp the other way. */
INLINE double share_of_slopes(double per_depth, neighbour behind, neighbour ahead, double bend) {
    double hidden = greater(lesser(behind.bed, -behind.depth), lesser(ahead.bed, -ahead.depth));
    hidden = lesser(hidden, 3 * bend);
    return greater(0, 1 - greater(0, 2 * hidden * per_depth - 1));
}

/* The greater of the bed's rises to the two neighbours that the depth takes up, as under a flat
 * level. */
INLINE double greatest_rise(neighbour behind, neighbour ahead) {
    return greater(fabs(minmod(behind.bed, -behind.depth)), fabs(minmod(ahead.bed, -ahead.depth)));
}

/* The same, but an even ramp has no step. */
INLINE double greatest_step(neighbour behind, neighbour ahead) {
    return lesser(greatest_rise(behind, ahead), 3 * fabs(behind.bed + ahead.bed));
}

/* The velocity's slope fades out at a step. On a steep ramp it falls to the gentler difference: a
 * steeper one would give the faces false discharges, and a levee's crest too much energy. */
INLINE double velocity_slope(double slope, double gentler, double per_depth, neighbour behind,
                             neighbour ahead) {
    const double on_ramp = 1 - velocity_slope_share(per_depth * greatest_rise(behind, ahead));
    return velocity_slope_share(per_depth * greatest_step(behind, ahead)) *
           (slope - on_ramp * (slope - minmod(slope, gentler)));
}

/* From the differences across the cell's two faces. `h` and `per_depth` are zero in a dry cell.
 * `climbs` is 1 if the bed treatment climbs steps, and otherwise 0. */
INLINE change tamed(change slope, double h, double per_depth, change back, change forth,
                    double bend, double climbs) {
    neighbour behind = {-back.of[DEPTH], back.of[DEPTH] - back.of[LEVEL]};
    neighbour ahead = {forth.of[DEPTH], forth.of[LEVEL] - forth.of[DEPTH]};
    double share = share_of_slopes(per_depth, behind, ahead, bend);

    /* The level's slope gives way first. It may fall to zero, but grows only by as much as it
     * exceeds the depth's, and not at a shore, so a lake stays flat. The depth's slope never grows.
     */
    double level = slope.of[LEVEL], depth = slope.of[DEPTH];
    double shallowest = h + lesser(0, lesser(behind.depth, ahead.depth));
    double stray = stray_bed_slope(level - depth, shallowest, behind, ahead);
    double growth = greater(0, lesser(shallowest, fabs(level) - fabs(depth)));
    double off_level = clamp(stray, lesser(level, -growth), greater(level, growth));
    slope.of[LEVEL] = share * (level - off_level);
    slope.of[DEPTH] = share * clamp(depth - minmod(off_level - stray, depth), -2 * h, 2 * h);
    slope.of[VELOCITY_X] = share * velocity_slope(slope.of[VELOCITY_X],
                                                  minmod(back.of[VELOCITY_X], forth.of[VELOCITY_X]),
                                                  climbs * per_depth, behind, ahead);
    slope.of[VELOCITY_Y] *= share;
    return slope;
}

/* The highest and the lowest of some differences in depth and level. */
typedef struct {
    double highest, lowest;
} steps;

INLINE steps steps_of(change back, change forth) {
    return (steps){
        greater(greater(back.of[DEPTH], forth.of[DEPTH]), greater(back.of[LEVEL], forth.of[LEVEL])),
        lesser(lesser(back.of[DEPTH], forth.of[DEPTH]), lesser(back.of[LEVEL], forth.of[LEVEL]))};
}

/* Taming leaves the slopes of `mc` as they are where no step is a twentieth of the depth, and so
 * this is not below zero. */
INLINE double depth_to_spare(double h, steps s) { return h - 20 * greater(s.highest, -s.lowest); }

#endif
