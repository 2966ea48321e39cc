/* The steady (S1 to S7) and unsteady (U1 to U6) cases of Crossley (1999, §6.1 and §6.2). */
#ifndef BENCH_PAPERS_CROSSLEY_CASES_H
#define BENCH_PAPERS_CROSSLEY_CASES_H

#include <swe/swe.h>

#define CROSSLEY_GRAVITY 9.81

enum { S1, S2, S3, S4, S5, S6, S7, U1, U2, U3, U4, U5, U6, CROSSLEY_CASES };

typedef struct {
    const char *type;
    size_t count;
    double values[3];
} crossley_boundary;

/* What is left out is zero: a flat bed, still water, no friction. The width is then 1 m. */
typedef struct {
    const char *name, *summary;
    double from, to; /* the chainages of its ends */
    double end;      /* the time to run; zero for a steady case */
    double (*bed)(double x), (*width)(double x);
    double side_slope, roughness;
    double (*level)(double x), (*discharge)(double x); /* at the start */
    crossley_boundary upstream, downstream;

    /* Steady cases. One of MacDonald's channels has its own geometry. It starts at the exact depth
     * of its downstream end, which is held there. */
    double steady_discharge;
    const char *macdonald;
} crossley_case;

extern const crossley_case crossley_cases[CROSSLEY_CASES];

#endif
