/* How deep the runoff of an even rain is on each pixel, in proportion.
 *
 * By Chézy's law a steady sheet has h ∝ (A / √S)^(2/3), where A is the area that drains through the
 * pixel and S its slope. Each pixel drains to its lower neighbours by their slopes (Freeman 1991).
 * Only the area within RUNOFF_REACH steps counts, so a plane has one depth, and no window changes
 * the result. */
#include "core/memory.h"
#include "core/real.h"
#include "mesh/subgrid/survey.h"
#include "mesh/subgrid/windows.h"

#define USUAL_SLOPE 0.02 /* of the plane whose value is one */
#define LEAST_SLOPE 0.002

enum { AROUND = 8 };

typedef struct {
    ptrdiff_t columns, rows;
    const double *bed;
    double nearness[AROUND]; /* one over the distance */
} terrain_view;

static const int steps[AROUND][2] = {{-1, 0},  {1, 0},  {0, -1}, {0, 1},
                                     {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};

/* The slope down to a neighbour, which is negative uphill; or zero if it has no data. */
static inline double slope_to(const terrain_view *t, ptrdiff_t x, ptrdiff_t y, size_t k) {
    const ptrdiff_t column = x + steps[k][0], row = y + steps[k][1];
    if (column < 0 || column >= t->columns || row < 0 || row >= t->rows) return 0;
    const double drop = t->bed[y * t->columns + x] - t->bed[row * t->columns + column];
    return isnan(drop) ? 0 : drop * t->nearness[k];
}

typedef struct {
    terrain_view terrain;
    double *shares;     /* one over the sum of the squares of the slopes down */
    double *slopes;     /* the steepest */
    const double *from; /* the areas so far */
    double *to;
} drainage;

/* A pixel with no slope down takes the steepest slope up, as at the terrain's foot. */
static swe_status find_slopes(void *context, size_t row, size_t worker) {
    (void)worker;
    const drainage *d = context;
    const terrain_view *t = &d->terrain;
    const ptrdiff_t y = (ptrdiff_t)row;
    for (ptrdiff_t x = 0, at = y * t->columns; x < t->columns; x++, at++) {
        double sum = 0, down = 0, up = 0;
        for (size_t k = 0; k < AROUND; k++) {
            const double slope = slope_to(t, x, y, k);
            if (slope > 0) sum += slope * slope;
            down = greater(down, slope);
            up = greater(up, -slope);
        }
        const bool is_on_edge = x == 0 || y == 0 || x + 1 == t->columns || y + 1 == t->rows;
        d->shares[at] = sum > 0 ? 1 / sum : 0;
        d->slopes[at] = down == 0 && is_on_edge ? up : down;
        d->to[at] = 1;
    }
    return SWE_OK;
}

static swe_status drain_once(void *context, size_t row, size_t worker) {
    (void)worker;
    const drainage *d = context;
    const terrain_view *t = &d->terrain;
    const ptrdiff_t y = (ptrdiff_t)row;
    for (ptrdiff_t x = 0, at = y * t->columns; x < t->columns; x++, at++) {
        double area = 1;
        UNROLLED for (size_t k = 0; k < AROUND; k++) {
            const double rise = greater(0, -slope_to(t, x, y, k));
            const ptrdiff_t next = at + (rise > 0) * (steps[k][1] * t->columns + steps[k][0]);
            area += rise * rise * (d->shares[next] * d->from[next]);
        }
        d->to[at] = area;
    }
    return SWE_OK;
}

swe_status swi_find_runoff(const swe_mesh *mesh, const double *bed, size_t rows, double *runoff) {
    const pixel_source *pixels = &subgrid_of(mesh)->pixels;
    const size_t count = rows * pixels->columns;
    SCRATCH(double, shares, count);
    SCRATCH(double, slopes, count);
    SCRATCH(double, spare, count);
    drainage d = {
        {(ptrdiff_t)pixels->columns, (ptrdiff_t)rows, .bed = bed}, shares, slopes, .to = spare};
    for (size_t k = 0; k < AROUND; k++) {
        const double x = steps[k][0] * pixels->dx, y = steps[k][1] * pixels->dy;
        d.terrain.nearness[k] = 1 / sqrt(x * x + y * y);
    }
    SCOPED_BY(destroy_pool_at) thread_pool *pool = NULL;
    TRY(swi_pool_for_pixels(mesh->team, count, &pool));
    TRY(swi_pool_run(pool, rows, find_slopes, &d));
    for (int step = 1; step < RUNOFF_REACH; step++) {
        d.from = d.to;
        d.to = d.from == spare ? runoff : spare;
        TRY(swi_pool_run(pool, rows, drain_once, &d));
    }
    for (size_t at = 0; at < count; at++) {
        const double flow =
            d.to[at] / RUNOFF_REACH * sqrt(USUAL_SLOPE / greater(slopes[at], LEAST_SLOPE));
        runoff[at] = flow * inverse_cube_root(flow);
    }
    return SWE_OK;
}
