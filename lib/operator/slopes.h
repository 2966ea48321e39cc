/* From the differences between cells to slopes that suit real terrain. */
#ifndef SWI_OPERATOR_SLOPES_H
#define SWI_OPERATOR_SLOPES_H

#include "operator/operator.h"
#include "physics/wet_dry.h"

INLINE deltas deltas_at(strip *of, size_t i) {
    return (deltas){{of[0][i], of[1][i], of[2][i], of[3][i]}};
}

INLINE void put_deltas(strip *of, size_t i, deltas d) {
    UNROLLED for (size_t n = 0; n < VARIABLES; n++) of[n][i] = d.of[n];
}

/* A strip of cells along one direction: each is an array by variable. With a linear scheme the
 * three are one. */
typedef struct {
    strip *lower, *upper, *mean;
} slopes;

/* The differences across a cell's two faces are behind[variable][i] and ahead[variable][i + next].
 */
typedef struct {
    size_t first, count, next;
    const double *depth, *per_depth; /* both zero in a dry cell */
    const double *bend;              /* the greatest of the bed in any direction; NULL in 1D */
    strip *behind, *ahead;
} slope_stencil;

swe_status swi_find_slopes(const numerics *with, const slope_stencil *stencil, const slopes *found);

#endif
