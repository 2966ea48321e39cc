/* The second stage: a row's slopes, and for a one-step scheme its water half a step on. */
#include "core/error.h"
#include "operator/raster/pipeline.h"

typedef struct {
    size_t count;
    double dt;
    double *h, *u, *v;
} prediction;

/* h_t = −(h u)_x − (h v)_y,  u_t = −u u_x − v u_y − g η_x,  v_t = −u v_x − v v_y − g η_y. */
KERNEL(carry_on, (const pipeline *p, int j, size_t first, size_t count), (p, j, first, count)) {
    const double g = p->job->physics->gravity, half = 0.5 * p->job->dt;
    const double rx = half * p->per_length[X], ry = half * p->per_length[Y];
    row_water *now = &row_at(p, j)->start, *then = &row_at(p, j)->predicted;
    strip *sx = slopes_at(p, X, j).mean, *sy = slopes_at(p, Y, j).mean;
    FOR_EACH (k, count) {
        size_t i = first + k;
        double h = now->depth[i], u = now->velocity[X][i], v = now->velocity[Y][i];
        double ux = sx[VELOCITY_X][i], vy = sy[VELOCITY_Y][i];
        then->depth[i] = h - (rx * (u * sx[DEPTH][i] + h * ux) + ry * (v * sy[DEPTH][i] + h * vy));
        then->velocity[X][i] =
            u - (rx * (u * ux + g * sx[LEVEL][i]) + ry * (v * sy[VELOCITY_X][i]));
        then->velocity[Y][i] =
            v - (ry * (v * vy + g * sy[LEVEL][i]) + rx * (u * sx[VELOCITY_Y][i]));
    }
}

/* Water that arrives without momentum dilutes the velocity. */
KERNEL(gain, (const prediction *cells, const double *field, double scale), (cells, field, scale)) {
    const prediction c = *cells;
    FOR_EACH (i, c.count) {
        double gained = c.dt * (scale * field[i]), h = c.h[i] + gained;
        double kept = 1 - gained / greater(TINY, greater(gained, h));
        c.h[i] = h;
        c.u[i] *= kept;
        c.v[i] *= kept;
    }
}

KERNEL(lose, (const prediction *cells, const double *field), (cells, field)) {
    const prediction c = *cells;
    FOR_EACH (i, c.count) c.h[i] -= c.dt * field[i];
}

KERNEL(push, (const prediction *cells, const double *depth, strip *force), (cells, depth, force)) {
    const prediction c = *cells;
    const double *force_x = force[X], *force_y = force[Y];
    FOR_EACH (i, c.count) {
        double ratio = c.dt / greater(depth[i], DRY_DEPTH), per_force = depth[i] > 0 ? ratio : 0;
        c.u[i] += per_force * force_x[i];
        c.v[i] += per_force * force_y[i];
    }
}

/* u_t = −drag u |u| / h. Without it the fluxes of a steady sheet would be too fast by g S Δt / 2.
 */
KERNEL(slow_down, (const prediction *cells, const double *drag), (cells, drag)) {
    const prediction c = *cells;
    FOR_EACH (i, c.count) {
        double h = greater(c.h[i], DRY_DEPTH), u = c.u[i], v = c.v[i];
        double kept = friction_factor(h, c.dt * drag[i], h * sqrt(u * u + v * v));
        c.u[i] = u * kept;
        c.v[i] = v * kept;
    }
}

static swe_status predict_sources(const pipeline *p, int j, span window, const prediction *cells) {
    const row_water *start = &row_at(p, j)->start;
    size_t first = index_of(p, window.from);
    const moving_cells moving = {cells->count, swi_fetch_indices(p, j, window),
                                 start->depth + first, start->velocity[X] + first,
                                 start->velocity[Y] + first};
    strip *force = p->work->scratch;
    TRY(swi_find_sources(p->job->physics, p->job->time, &moving, force[X], force[Y]));
    push(p->isa, cells, moving.depth, force);
    return SWE_OK;
}

static swe_status predict(const pipeline *p, int j, span window) {
    const physics *with = p->job->physics;
    row *r = row_at(p, j);
    size_t first = index_of(p, window.from), count = span_length(window);
    strip *scratch = p->work->scratch;
    const prediction cells = {count, 0.5 * p->job->dt, r->predicted.depth + first,
                              r->predicted.velocity[X] + first, r->predicted.velocity[Y] + first};
    carry_on(p->isa, p, j, first, count);
    if (with->scheme->source_count > 0) TRY(predict_sources(p, j, window, &cells));
    for (size_t k = 0; k < EXCHANGES; k++) {
        const exchange *e = &p->job->exchanges[k];
        if (!e->field) continue;
        const double *field = swi_fetch(p, e->field, j, window, 0, scratch[0]);
        if (k < FIRST_LOSS) gain(p->isa, &cells, field, e->scale);
        else lose(p->isa, &cells, field);
    }
    if (!with->roughness) return SWE_OK;
    const double *roughness =
        swi_fetch(p, with->roughness, j, window, UNUSED_ROUGHNESS, scratch[0]);
    TRY(swi_find_drag(with, count, cells.h, roughness, scratch[1], scratch[2]));
    slow_down(p->isa, &cells, scratch[2]);
    return SWE_OK;
}

/* With the mean of the two faces' depths, this is on a flat bed just their difference in pressure.
 */
KERNEL(find_level_force, (const pipeline *p, int j, size_t first, size_t count),
       (p, j, first, count)) {
    row *r = row_at(p, j);
    const double g = p->job->physics->gravity, *depth = midway(p, r)->depth;
    const slopes s[AXES] = {slopes_at(p, X, j), slopes_at(p, Y, j)};
    if (p->linear) {
        FOR_EACH (k, count) {
            double weight = g * greater(0, depth[first + k]);
            r->level_force[X][first + k] = weight * s[X].mean[LEVEL][first + k];
            r->level_force[Y][first + k] = weight * s[Y].mean[LEVEL][first + k];
        }
        return;
    }
    for (int axis = X; axis < AXES; axis++)
        FOR_EACH (k, count) {
            size_t i = first + k;
            double bulge = 0.25 * (s[axis].upper[DEPTH][i] - s[axis].lower[DEPTH][i]);
            r->level_force[axis][i] = g * greater(0, depth[i] + bulge) * s[axis].mean[LEVEL][i];
        }
}

swe_status swi_reconstruct_row(const pipeline *p, int j, span window) {
    const row *r = row_at(p, j);
    const size_t first = index_of(p, window.from), count = span_length(window);
    swi_find_jumps(p, X, j, window);
    for (int axis = X; axis < AXES; axis++) {
        const slope_stencil stencil = {.first = first,
                                       .count = count,
                                       .next = axis == X,
                                       .depth = r->start.depth,
                                       .per_depth = r->per_depth,
                                       .behind = stencil_at(p, axis, j)->jump,
                                       .ahead = stencil_at(p, axis, j + 1)->jump};
        const slopes found = slopes_at(p, axis, j);
        TRY(swi_find_slopes(p->job->physics, &stencil, &found));
    }
    if (p->job->mode == SWEEP_PREDICTED) TRY(predict(p, j, window));
    find_level_force(p->isa, p, j, first, count);
    return SWE_OK;
}
