/* The thresholds at which the rules for thin water and rough ground set in. */
#ifndef SWI_PHYSICS_THRESHOLDS_H
#define SWI_PHYSICS_THRESHOLDS_H

#include "core/real.h"

/* A rule's weight: 0 at `none`, 1 at `all`, and straight between. A threshold below that is a pair
 * gives these two, for the measure x that its comment says the rule goes by. */
INLINE real fade(real x, double none, double all) {
    return clamp((x - none) * (1 / (all - none)), 0, 1);
}

/* Water thinner than an atom (m). It stays in its cell and in the ledger, but does not move. */
#define DRY_DEPTH 1e-10

/* Water is deep if it holds so many of its greatest jump in depth or level to a neighbour. Wet–dry
 * limiting then leaves the slopes of any TVD limiter as they are, and may be skipped. */
#define JUMPS_IN_DEEP_WATER 20.0

/* On polygons the jumps are blended, and a skewed mesh's limiting asks for six bends of the bed,
 * each of up to four jumps. */
#define BLENDS_IN_DEEP_WATER 25

/* A rise of the bed counts as a step or a sill up to so many times the bed's bend, and as an even
 * ramp beyond. A skewed cell's neighbours may lie nearly in a plane on the roughest bed. */
#define STEP_PER_BEND 3
#define SKEWED_STEP_PER_BEND 12

/* Slopes are kept at a shore, by the share of the cell's depth that a neighbour's bed hides. */
#define SHORE_SLOPES 1, 0.9

/* A sliver's level is bounded unless it holds a thin sheet: by half those bounds over its depth. */
#define SLIVER_LEVELS 1, 0.5

/* Bernoulli's law takes over from hydrostatic reconstruction as a step in the bed grows between
 * these shares of the depth below it. */
#define SMALL_STEP 0.05
#define LARGE_STEP 0.2

/* In a channel it does so only where the bed bends, by this share of the depth. On a straight bed a
 * step comes from limited slopes alone, and climbing it could keep it there. */
#define BENT_BED (0.1 * SMALL_STEP), (0.3 * SMALL_STEP)

/* A channel's cell is coarse, and reconstructs the head, by its bed's bend over its depth. A
 * relative change of area towards a face counts as BEND_PER_NARROWING times such a bend. */
#define COARSE_BEND 0.015, 0.04
#define BEND_PER_NARROWING 0.2

/* That holds away from shores and dry sills: by the lesser of two cells' depths over the greater,
 * and by the head on the face between them over the greater. */
#define BACKWATER_DEPTHS 0.1, 0.2
#define BACKWATER_SILL 0.05, 0.15

/* A reconstruction of high order needs smooth water. It holds by its stencil's least depth over the
 * greatest, the same for widths, and the greatest step over the least depth; and by a face's change
 * of depth over the cell's depth, and of velocity over the celerity. */
#define SMOOTH_DEPTHS 0.05, 0.15
#define SMOOTH_WIDTHS 0.5, 0.7
#define SMOOTH_STEPS 0.5, 0.25
#define SMOOTH_FACE_DEPTH 0.8, 0.5
#define SMOOTH_FACE_VELOCITY 1, 0.5

/* A channel's trend is extrapolated, by the least area of its last cells over the greatest. */
#define EVEN_AREAS 0.5, 0.75

/* Transverse waves fade as they enter water that has less than this share of their cell's depth. */
#define THINNER_WATER 0.5

/* Wind would give ever thinner water ever more speed, so its stress fades below this depth (m). */
#define SHELTERED_DEPTH 0.05

/* Rain and infiltration take a channel to be at least so deep (m), so that a dry V has a width. */
#define WETTED_DEPTH 1e-3

/* Water that is slower than this (m/s) has no direction to speak of: roundings set it. */
#define AIMLESS_SPEED 1e-3

/* A vertex of a grid is at a bank if its depths differ, and one of its faces steps, by this share
 * of its greatest depth. That depth must pass the second (m), and a layer counts from the third
 * share of it. A link round the vertex takes at most the last share of a cell's water in a step. */
#define BANK_STEP 0.2
#define SHALLOWEST_BANK 1e-3
#define THINNEST_LAYER 0.05
#define MOST_LINKED 0.1

/* A cell gives a few roundings short of all its water, so that the update cannot round below zero.
 */
#define GIVEN_AT_MOST (1 - 0x1p-49)

/* A cell that keeps less than this share of its water in a step has nearly emptied. */
#define NEARLY_EMPTY 0.25

/* Over an uneven bed a lake's fluxes balance only to rounding. So water there counts as at rest if
 * its level differs by this share of its depth, and it moves at so many m/s. */
#define RIPPLE 0x1p-46
#define CREEP 0x1p-43

/* For the peak speed, a film is thinner than this share of a cell's length, and than the cutoff
 * that TUFLOW uses (m). The rest are shares of that film depth: the thinnest sheet whose speed
 * counts in full, and the greatest rise that does not count as a new peak of depth. */
#define FILM_PER_CELL_LENGTH 0.01
#define DEEPEST_FILM 0.1
#define THINNEST_SHEET 0.01
#define LEAST_RISE 1e-4

/* A side of a face with a lower celerity (m/s) counts as dry, so that no product of celerities
 * underflows. */
#define LEAST_CELERITY 1e-60

#endif
