/* How ENO grows its stencil: by the cell that adds the smaller divided difference (Harten,
 * Engquist, Osher and Chakravarthy 1987).
 *
 * It keeps to the stable stencil unless the other is twice as smooth (Shu 1990), or smooth data
 * would lose order. Near a tie it passes from one to the other along a short ramp: a jump there
 * would stall the iteration of an implicit step, and let rounding break a symmetry. */
#ifndef SWI_METHODS_RECONSTRUCTION_ENO_H
#define SWI_METHODS_RECONSTRUCTION_ENO_H

#include "methods/reconstruction/stencil.h"

/* How much rougher `a` is than `b`, from −1 to 1. */
INLINE double contrast(double a, double b, double slight) {
    return (fabs(a) - fabs(b)) / (fabs(a) + fabs(b) + (slight + TINY));
}

INLINE double ramp(double x) { return clamp(0.5 + 4 * x, 0, 1); }

/* The share of the other stencil. Differences that are `slight` beside those of the order below
 * tell of no jump, but only of a derivative that passes through zero. */
INLINE double leave_usual(double usual, double other, double slight) {
    return ramp(contrast(usual, other, slight) - 1.0 / 3);
}

/* The shares of the three stencils of three cells, from the four differences round a cell. */
typedef struct {
    double behind, middle, ahead;
} three_stencils;

INLINE three_stencils choose_three_cells(const double *d) {
    const double forwards = ramp(contrast(d[1], d[2], 0)), bend = d[2] - d[1],
                 slight = fabs(minmod(d[1], d[2]));
    const double behind = (1 - forwards) * leave_usual(bend, d[1] - d[0], slight),
                 ahead = forwards * leave_usual(bend, d[3] - d[2], slight);
    return (three_stencils){behind, 1 - (behind + ahead), ahead};
}

#endif
