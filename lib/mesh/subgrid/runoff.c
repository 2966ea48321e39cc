/* How deep the runoff of an even rain is on each pixel, in proportion.
 *
 * By Chézy's law a steady sheet has h ∝ (A / √S)^(2/3), where A is the area that drains through the
 * pixel and S its slope. Each pixel drains to its lower neighbours by their slopes (Freeman 1991).
 * Only the area within RUNOFF_REACH steps counts, so a plane has one depth, and no window changes
 * the result. */
#include "core/memory.h"
#include "core/real.h"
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

/* `shares` gets one over the sum of the squares of the slopes down. A pixel with none takes the
 * steepest slope up, as at the terrain's foot. */
static void find_slopes(const terrain_view *t, double *shares, double *slopes) {
    for (ptrdiff_t y = 0, at = 0; y < t->rows; y++)
        for (ptrdiff_t x = 0; x < t->columns; x++, at++) {
            double sum = 0, down = 0, up = 0;
            for (size_t k = 0; k < AROUND; k++) {
                const double slope = slope_to(t, x, y, k);
                if (slope > 0) sum += slope * slope;
                down = greater(down, slope);
                up = greater(up, -slope);
            }
            const bool is_on_edge = x == 0 || y == 0 || x + 1 == t->columns || y + 1 == t->rows;
            shares[at] = sum > 0 ? 1 / sum : 0;
            slopes[at] = down == 0 && is_on_edge ? up : down;
        }
}

static void drain_once(const terrain_view *t, const double *given, double *areas) {
    for (ptrdiff_t y = 0, at = 0; y < t->rows; y++)
        for (ptrdiff_t x = 0; x < t->columns; x++, at++) {
            areas[at] = 1;
            for (size_t k = 0; k < AROUND; k++) {
                const double slope = slope_to(t, x, y, k);
                if (slope < 0)
                    areas[at] += slope * slope * given[at + steps[k][1] * t->columns + steps[k][0]];
            }
        }
}

swe_status swi_find_runoff(const pixel_source *pixels, const double *bed, size_t rows,
                           double *runoff) {
    const size_t count = rows * pixels->columns;
    terrain_view t = {(ptrdiff_t)pixels->columns, (ptrdiff_t)rows, .bed = bed};
    for (size_t k = 0; k < AROUND; k++) {
        const double x = steps[k][0] * pixels->dx, y = steps[k][1] * pixels->dy;
        t.nearness[k] = 1 / sqrt(x * x + y * y);
    }
    SCRATCH(double, shares, count);
    SCRATCH(double, slopes, count);
    SCRATCH(double, given, count);
    find_slopes(&t, shares, slopes);
    for (int step = 1; step < RUNOFF_REACH; step++) {
        for (size_t at = 0; at < count; at++) given[at] = shares[at] * (step > 1 ? runoff[at] : 1);
        drain_once(&t, given, runoff);
    }
    for (size_t at = 0; at < count; at++) {
        const double flow =
            runoff[at] / RUNOFF_REACH * sqrt(USUAL_SLOPE / greater(slopes[at], LEAST_SLOPE));
        runoff[at] = flow * inverse_cube_root(flow);
    }
    return SWE_OK;
}
