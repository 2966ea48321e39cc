/* From the differences between cells to slopes that suit real terrain. */
#ifndef SWI_OPERATOR_SLOPES_H
#define SWI_OPERATOR_SLOPES_H

#include "operator/operator.h"

/* A strip of cells along one direction. With a linear scheme the three slopes are one array. */
typedef struct {
    double *lower[VARIABLES], *upper[VARIABLES], *mean[VARIABLES];
} slopes;

typedef struct {
    size_t first, count;
    const double *depth, *per_depth;                    /* both zero in a dry cell */
    const double *behind[VARIABLES], *ahead[VARIABLES]; /* the differences across the two faces */
} slope_stencil;

swe_status swi_find_slopes(const physics *with, const slope_stencil *stencil, const slopes *found);

#endif
