/* Reconstruction of high order along lines of equal cells, on a strip of them.
 *
 * A sweep first finds every face's water from limited slopes. The cells whose stencils allow it are
 * then listed here, and each moves its faces a `share` of the way to the values of high order. The
 * share is continuous in the state, and so the rate is too. */
#ifndef SWI_OPERATOR_HIGH_ORDER_H
#define SWI_OPERATOR_HIGH_ORDER_H

#include "operator/operator.h"

enum { OF_BED, OF_LEVEL, OF_NORMAL, OF_TANGENTIAL, LINE_VARIABLES };
enum { BACK_FACE, FRONT_FACE, LINE_FACES };

/* What lies across a face of a line: a cell, a wall with its mirror image, or nothing known. */
typedef enum { LINE_GOES_ON, LINE_MIRRORS, LINE_STOPS } line_end;

/* The discharges are per metre, along the line and across it. */
typedef struct {
    double depth, bed, normal, tangential;
} line_water;

typedef struct {
    size_t count;
    size_t place[STRIP_WIDTH]; /* of each listed cell, for the caller */
    strip depth, u, v, celerity;
    strip difference[LINE_VARIABLES][2 * MOST_RADIUS];

    /* The results. */
    strip share;
    strip to_face[LINE_VARIABLES][LINE_FACES]; /* a face's value less the cell's */
    strip curvature_force; /* ∫ h dη over the cell, less what the trapezoid rule makes of it (m²) */
} high_order_strip;

/* Lists the cell in the middle of 2 `radius` + 1 wet ones, unless it gets no share. A polynomial
 * says nothing of thin water that lies beside deep, or on a bed whose steps are near its depth. */
INLINE void list_high_order_cell(high_order_strip *w, size_t place, int radius,
                                 const line_water *own, double velocity, double celerity,
                                 double most_share) {
    const size_t i = w->count;
    double shallowest = own[-radius].depth, deepest = shallowest, step = 0;
    for (int k = 0; k < 2 * radius; k++) {
        const line_water *a = own + (k - radius), *b = a + 1;
        w->difference[OF_BED][k][i] = b->bed - a->bed;
        w->difference[OF_LEVEL][k][i] = (b->depth - a->depth) + (b->bed - a->bed);
        w->difference[OF_NORMAL][k][i] = b->normal - a->normal;
        w->difference[OF_TANGENTIAL][k][i] = b->tangential - a->tangential;
        shallowest = lesser(shallowest, b->depth);
        deepest = greater(deepest, b->depth);
        step = greater(step, fabs(b->bed - a->bed));
    }
    w->place[i] = place;
    w->depth[i] = own->depth;
    w->u[i] = velocity;
    w->v[i] = own->tangential / own->depth;
    w->celerity[i] = celerity;
    w->share[i] = lesser(most_share, lesser(fade(shallowest / deepest, SMOOTH_DEPTHS),
                                            fade(step / shallowest, SMOOTH_STEPS)));
    w->count += w->share[i] > 0;
}

/* Finds the results of the listed cells, for the first so many variables. */
swe_status swi_reconstruct_high_order(const numerics *with, size_t variables, high_order_strip *w);

/* The stage of a compact scheme, on one line of cells.
 *
 * The plug-in gets the running sum of the cells' net outflows, with the force of the level in them.
 * That is constant in a lake, which so stays at rest. */
typedef struct {
    size_t count;              /* of cells; face j lies behind cell j */
    line_end ends[LINE_FACES]; /* a line that goes on is periodic */
    size_t *cell;              /* for the caller */
    double *share;             /* each cell's share of high order */
    double *net;               /* each cell's flux in front, less that behind */
    double *correction;        /* out: at each face */
    double *work;
} compact_line;

/* Makes one block with a line of `cells` for each worker, unless `count` lines are enough. */
swe_status swi_prepare_lines(size_t workers, size_t cells, compact_line **lines, size_t *count);

/* No water and no momentum along it pass a wall, so it corrects only a flux that `is_normal`. */
swe_status swi_correct_line(const numerics *with, const compact_line *line, bool is_normal);

#endif
