/* A series of any length, thinned to what a chart can show. Of each run of points it keeps the
 * lowest and the highest, so no peak is lost. */
#ifndef SWI_PICTURE_ENVELOPE_H
#define SWI_PICTURE_ENVELOPE_H

#include <stddef.h>

enum { ENVELOPE_RUNS = 2048, ENVELOPE_POINTS = 2 * ENVELOPE_RUNS + 2 };

typedef struct {
    double time, value;
} timed_value;

typedef struct {
    timed_value low, high;
} extremes;

/* It starts as all zeros. */
typedef struct {
    size_t count;  /* of the points that were added */
    int doublings; /* a run has 2^doublings points */
    timed_value first, last;
    extremes runs[ENVELOPE_RUNS];
} envelope;

void swi_envelope_add(envelope *thinned, timed_value point);

/* Fills in up to ENVELOPE_POINTS by rising time, and returns their count. */
size_t swi_envelope_points(const envelope *thinned, double *times, double *values);

#endif
