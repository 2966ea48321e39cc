/* A host's own conservation law, u_t + f(u)_x + g(u)_y = 0, solved with the library's methods. */
#ifndef EXAMPLES_SCALAR_LAW_H
#define EXAMPLES_SCALAR_LAW_H

#include <swe/swe.h>

#include <stdbool.h>

enum { ALONG_X, ALONG_Y };

typedef struct {
    const char *name;
    bool planar, periodic; /* Sides that are not periodic are open. */
    double from, to, end;  /* the extent along each axis, and the time at which to stop */
    /* The upwind flux through a face. `across` is where its row or column lies. */
    double (*flux)(int axis, double across, double behind, double ahead);
    double (*exact)(double x, double y, double time);
} scalar_law;

typedef struct {
    const char *reconstruction, *integrator;
    size_t side; /* the number of cells along each axis */
    double dt;   /* 0 lets an adaptive integrator choose */
} scalar_method;

static inline size_t cell_count(const scalar_law *law, size_t side) {
    return law->planar ? side * side : side;
}

static inline double cell_centre(const scalar_law *law, size_t side, size_t index) {
    return law->from + (law->to - law->from) * ((double)index + 0.5) / (double)side;
}

/* Fills `u` with the exact values at the cells' centres, row after row. */
void sample_law(const scalar_law *law, size_t side, double time, double *u);

/* Fills `u` with the computed values at the law's end. */
swe_status solve_law(const scalar_law *law, scalar_method by, double *u);

#endif
