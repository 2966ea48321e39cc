/* What the parts of the program `speed` share. */
#ifndef BENCH_SPEED_H
#define BENCH_SPEED_H

#include <swe/swe.h>

typedef struct {
    double bed, level, velocity_x, velocity_y;
} point;

typedef enum { FUSED, UNFUSED, HOSTS } flux_path;

typedef struct {
    const char *name;
    swe_mesh *(*mesh)(size_t across);
    point (*start)(double x, double y);
    size_t steps; /* zero to run to END */
    double manning;
    double peak_flow;
    flux_path flux;
    const char *limiter, *stock_flux;     /* NULL for the default's */
    void (*set_up)(swe_stepper *stepper); /* NULL for walls and no structures */
} speed_case;

#define END 0.69 /* s */

/* NULL after the last. */
const speed_case *case_at(size_t index);

swe_state *first_state(const speed_case *chosen, size_t across);

/* These end the program if they fail. */
void check(swe_status status);
void *allocate(size_t count, size_t size);
double *mesh_field(const swe_mesh *mesh, const char *name);

#endif
