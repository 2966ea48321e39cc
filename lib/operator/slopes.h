/* From the differences between cells to slopes that suit real terrain. */
#ifndef SWI_OPERATOR_SLOPES_H
#define SWI_OPERATOR_SLOPES_H

#include "operator/operator.h"
#include "physics/wet_dry.h"

/* A channel has no flow across it. Along it the discharge is reconstructed, which is smooth where
 * the velocity follows every change of section. */
enum { DISCHARGE = LEVEL + 1, CHANNEL_VARIABLES };

INLINE deltas channel_deltas_at(strip *of, size_t i) {
    return (deltas){{of[DEPTH][i], of[LEVEL][i], of[DISCHARGE][i]}};
}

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

/* The jumps across a cell's two faces are behind[variable][i] and ahead[variable][i + next]. */
typedef struct {
    size_t first, count, next;
    const double *depth, *per_depth; /* both zero in a dry cell */
    const double *bend;              /* the greatest of the bed in any direction */
    strip *behind, *ahead;
    bool is_channel; /* then it has the CHANNEL_VARIABLES, and needs no `bend` */
} slope_stencil;

/* One variable's `lower` and `upper` slopes by the scheme's reconstruction alone. */
swe_status swi_limit_variable(const numerics *with, const slope_stencil *stencil, size_t variable,
                              const slopes *found);

/* All the slopes, with wet–dry limiting. */
swe_status swi_find_slopes(const numerics *with, const slope_stencil *stencil, const slopes *found);

#endif
