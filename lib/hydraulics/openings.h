/* The settings of the structures that stand across the flow, in the order of their types' lists. */
#ifndef SWI_HYDRAULICS_OPENINGS_H
#define SWI_HYDRAULICS_OPENINGS_H

#include "hydraulics/structures.h"

/* A weir's and a gate's. */
enum { SILL, WIDTH, WEIR_COEFFICIENT, OPENING = WEIR_COEFFICIENT, CONTRACTION, GATE_FLAP };

/* A bridge's width and coefficient are in the places of a weir's. */
enum { SOFFIT, DECK = WEIR_COEFFICIENT + 1, BLOCKAGE };

/* So are a levee's crest and coefficient. */
enum {
    ON_TERRAIN = SILL + 1,
    BREACH_X = WEIR_COEFFICIENT + 1,
    BREACH_Y,
    BREACH_WIDTH,
    BREACH_CREST,
    BREACH_TIME,
    BREACH_LEVEL,
    BREACH_DURATION
};

extern const structure_type swi_levee, swi_bridge;

/* Poleni's Q = (2/3) C b √(2g) H^1.5 is this times b H^1.5. */
INLINE double weir_rating(double coefficient, double width, double g) {
    return 2.0 / 3 * coefficient * width * sqrt(2 * g);
}

/* A weir that leaves open less than the first share of the approach is a sharp crest: at full width
 * its head is under twice its height. Above the second it is a low sill. */
#define SHARP_CREST (2.0 / 3)
#define LOW_SILL 0.9

/* How far a weir acts as a low sill: from 0 for a sharp crest to 1. */
INLINE double sinking_of(double open_share) {
    return clamp((open_share - SHARP_CREST) / (LOW_SILL - SHARP_CREST), 0, 1);
}

#endif
