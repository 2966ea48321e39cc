/* The fourth stage keeps depths positive without making water. A cell that would give more than it
 * has in one step gives just what it has, through each face in proportion: the draining time of
 * Bollermann, Noelle and Lukáčová-Medviďová (2011). A face has one giver, so order is of no
 * account. */
#include "operator/raster/pipeline.h"

typedef struct {
    const double *depth, *west, *south, *north; /* the east face is the next cell's west */
    double rx, ry;                              /* Δt/Δx and Δt/Δy */
} outflows;

INLINE double outflow(const outflows *o, size_t i) {
    return o->rx * (greater(0, o->west[i + 1]) - lesser(0, o->west[i])) +
           o->ry * (greater(0, o->north[i]) - lesser(0, o->south[i]));
}

KERNEL(find_overdrawn, (size_t first, size_t count, const outflows *cells, bool *any),
       (first, count, cells, any)) {
    const outflows o = *cells;
    signs found = 0;
    FOR_EACH (k, count)
        found |= sign_of(GIVEN_AT_MOST * o.depth[first + k] - outflow(&o, first + k));
    *any = found < 0;
}

/* The water that stays keeps its momentum. The pressure acts for the whole step. */
static void hold_back(face_fluxes *flux, size_t face, double outward, double share,
                      double velocity) {
    double mass = flux->mass[face];
    if (outward * mass <= 0) return;
    flux->mass[face] = share * mass;
    flux->momentum[LEFT][face] -= (1 - share) * mass * velocity;
    flux->momentum[RIGHT][face] -= (1 - share) * mass * velocity;
    flux->tangential[face] *= share;
}

/* The links along banks are served first. */
static const double *depth_to_give(const pipeline *p, int j, span window) {
    const double *start = row_at(p, j)->start.depth;
    const bool is_start = p->job->base == p->job->from;
    if (is_start && !has_links(p, j)) return start;
    strip *scratch = p->work->scratch;
    const size_t first = index_of(p, window.from);
    memcpy(scratch[0] + first,
           is_start ? start + first
                    : swi_fetch(p, p->job->base->water.of[MASS], j, window, 0, scratch[1]),
           span_length(window) * sizeof(double));
    swi_deduct_links(p, j, window, scratch[0]);
    return scratch[0];
}

void swi_drain_row(const pipeline *p, int j, span window) {
    if (wrapped(j, p->tiles->rows, p->edges->wraps[Y]) < 0) return;
    row *r = row_at(p, j);
    face_fluxes *x = &r->flux[X], *south = &r->flux[Y];
    face_fluxes *north = &row_at(p, j + 1)->flux[Y];
    const double dt = p->job->dt;
    const outflows o = {
        depth_to_give(p, j, window), x->mass, south->mass, north->mass, dt * p->per_length[X],
        dt * p->per_length[Y]};
    bool any = false;
    find_overdrawn(p->isa, index_of(p, window.from), span_length(window), &o, &any);
    if (!any) return;

    span cells = widened(window, 1 - COLUMN_HALO);
    if (!p->edges->wraps[X]) cells = overlap(cells, (span){0, p->tiles->columns});
    const row_water *w = midway(p, r);
    for (size_t i = index_of(p, cells.from); i < index_of(p, cells.to); i++) {
        double asked = outflow(&o, i), available = GIVEN_AT_MOST * o.depth[i];
        if (!(asked > available)) continue;
        double share = available / asked;
        hold_back(x, i, -1, share, w->velocity[X][i]);
        hold_back(x, i + 1, 1, share, w->velocity[X][i]);
        hold_back(south, i, -1, share, w->velocity[Y][i]);
        hold_back(north, i, 1, share, w->velocity[Y][i]);
    }
}
