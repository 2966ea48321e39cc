/* How ENO grows its stencil: by the cell that adds the smaller divided difference (Harten,
 * Engquist, Osher and Chakravarthy 1987).
 *
 * It keeps to the stable stencil unless the other is twice as smooth (Shu 1990), or smooth data
 * would lose order. Near a tie it passes from one to the other along a short ramp: a jump there
 * would stall the iteration of an implicit step, and let rounding break a symmetry. */
#ifndef SWI_RECONSTRUCTION_ENO_H
#define SWI_RECONSTRUCTION_ENO_H

#include "reconstruction/stencil.h"

/* The share of the other stencil, which is a half where `usual` is `bias` times as rough. */
INLINE double share_of_other(double usual, double other, double bias) {
    const double excess = (fabs(usual) - fabs(other)) / (fabs(usual) + fabs(other) + TINY);
    return clamp(0.5 + 4 * (excess - (bias - 1) / (bias + 1)), 0, 1);
}

INLINE double leave_usual(double usual, double other) { return share_of_other(usual, other, 2); }

/* The shares of the three stencils of three cells, from the four differences round a cell. */
typedef struct {
    double behind, middle, ahead;
} three_stencils;

INLINE three_stencils choose_three_cells(const double *d) {
    const double forwards = share_of_other(d[1], d[2], 1), bend = d[2] - d[1];
    const double behind = (1 - forwards) * leave_usual(bend, d[1] - d[0]),
                 ahead = forwards * leave_usual(bend, d[3] - d[2]);
    return (three_stencils){behind, 1 - (behind + ahead), ahead};
}

#endif
