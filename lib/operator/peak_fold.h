/* A sweep that reads the state's own water may raise the peaks to it as it goes. That stands
 * whatever becomes of the step, and saves a pass over memory when the step is committed. */
#ifndef SWI_OPERATOR_PEAK_FOLD_H
#define SWI_OPERATOR_PEAK_FOLD_H

/* For each cell, as in physics/peaks.h. */
typedef struct {
    double *speed_squared, *hazard_squared, *time;
} flow_peaks;

typedef struct {
    const double *of; /* the state's masses */
    const double *threshold;
    double *peak;

    flow_peaks flow; /* all NULL unless they are kept */
    const double *start;
    double time, film_depth, rounder;
} peak_fold;

#endif
