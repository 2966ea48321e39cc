/* A row's slopes by any reconstruction and limiter, from the jumps across its faces. */
#include "core/error.h"
#include "operator/raster/stencil.h"

static strip *jumps_at(const pipeline *p, int axis, int j) {
    return axis == X ? p->work->jump_x : p->work->jump_y[j & 1];
}

KERNEL(subtract, (int axis, size_t count, const row *behind, const row *ahead, strip *jump),
       (axis, count, behind, ahead, jump)) {
    FOR_EACH (i, count) put_deltas(jump, i, jump_between(axis, behind, i, ahead, i));
}

void swi_find_jumps(const pipeline *p, int axis, int j, span window) {
    const row *ahead = row_at(p, j), *behind = row_at(p, j - (axis == Y));
    const size_t back = axis == X, first = index_of(p, window.from);
    strip *jump = jumps_at(p, axis, j);
    subtract(p->isa, axis, span_length(window), SHIFTED(behind, first - back),
             SHIFTED(ahead, first), SHIFTED(jump, first));

    edge_range edges = edges_in(p->edges, axis, j, window);
    for (const edge *e = edges.first; e < edges.end; e++) {
        size_t i = index_of(p, e->column);
        double inside = e->outward > 0 ? behind->start.velocity[axis][i - back]
                                       : ahead->start.velocity[axis][i];
        put_deltas(jump, i, jump_at_edge(p, axis, e, inside));
    }
}

KERNEL(invert, (size_t count, const double *depth, double *inverse), (count, depth, inverse)) {
    FOR_EACH (i, count) inverse[i] = inverse_depth(depth[i]);
}

KERNEL(find_bend, (size_t count, strip *x, strip *south, strip *north, double *bend),
       (count, x, south, north, bend)) {
    FOR_EACH (i, count)
        bend[i] = greater(bend_between(deltas_at(x, i), deltas_at(x, i + 1)),
                          bend_between(deltas_at(south, i), deltas_at(north, i)));
}

KERNEL(halve, (size_t count, strip *slope), (count, slope)) {
    FOR_EACH (i, count) put_deltas(slope, i, scaled_by(0.5, deltas_at(slope, i)));
}

KERNEL(carry_row_on, (const pipeline *p, int j, size_t first, size_t count), (p, j, first, count)) {
    const half_step by = half_step_of(p);
    row *r = SHIFTED(row_at(p, j), first);
    strip *x = SHIFTED(rises_at(p, X, j).mean, first), *y = SHIFTED(rises_at(p, Y, j).mean, first);
    FOR_EACH (i, count)
        carry_on(r, i, drift_along(by, X, r, i, deltas_at(x, i)),
                 drift_along(by, Y, r, i, deltas_at(y, i)));
}

swe_status swi_rises_by_plugins(const pipeline *p, int j, span window) {
    const size_t first = index_of(p, window.from), count = span_length(window);
    const double *depth = row_at(p, j)->start.depth;
    double *per_depth = p->work->scratch[0], *bend = p->work->scratch[1];
    invert(p->isa, count, depth + first, per_depth + first);
    swi_find_jumps(p, X, j, window);
    find_bend(p->isa, count, SHIFTED(jumps_at(p, X, j), first), SHIFTED(jumps_at(p, Y, j), first),
              SHIFTED(jumps_at(p, Y, j + 1), first), bend + first);
    for (int axis = X; axis < AXES; axis++) {
        const slope_stencil stencil = {.first = first,
                                       .count = count,
                                       .next = axis == X,
                                       .depth = depth,
                                       .per_depth = per_depth,
                                       .bend = bend,
                                       .behind = jumps_at(p, axis, j),
                                       .ahead = jumps_at(p, axis, j + 1)};
        const slopes found = rises_at(p, axis, j);
        TRY(swi_find_slopes(p->job->numerics, &stencil, &found));
        halve(p->isa, count, SHIFTED(found.upper, first));
        if (p->linear) continue;
        halve(p->isa, count, SHIFTED(found.lower, first));
        halve(p->isa, count, SHIFTED(found.mean, first));
    }
    if (p->job->mode == SWEEP_PREDICTED) carry_row_on(p->isa, p, j, first, count);
    return SWE_OK;
}
