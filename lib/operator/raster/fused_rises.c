/* A row's slopes by `muscl` with `mc`, and the predictor, in one loop that stores no differences.
 */
#include "operator/raster/stencil.h"
#include "physics/limiters.h"

/* The jumps across a cell's two faces along one axis. */
typedef struct {
    deltas back, forth;
} jumps;

typedef struct {
    const row *south, *north;
    row *here;
} three_rows;

INLINE jumps jumps_along(int axis, three_rows r, size_t i) {
    const size_t next = axis == X;
    return (jumps){jump_between(axis, axis == X ? r.here : r.south, i - next, r.here, i),
                   jump_between(axis, r.here, i, axis == X ? r.here : r.north, i + next)};
}

INLINE double greatest_bend(const jumps *along) {
    return greater(bend_between(along[X].back, along[X].forth),
                   bend_between(along[Y].back, along[Y].forth));
}

INLINE deltas rises_from(jumps across_faces, bool tames, double h, double bend, double climbs) {
    deltas rise;
    UNROLLED for (size_t n = 0; n < VARIABLES; n++) rise.of[n] =
        half_monotonised_central(across_faces.back.of[n], across_faces.forth.of[n]);
    if (!tames) return rise;
    return scaled_by(0.5, wet_dry_limited(scaled_by(2, rise),
                                          (shallow_cell){h, inverse_depth(h), bend, climbs},
                                          across_faces.back, across_faces.forth));
}

INLINE drift shape_along(half_step by, int axis, row *r, size_t i, deltas rise) {
    put_deltas(r->rises[axis].upper, i, rise);
    return drift_along(by, axis, r, i, rise);
}

/* Starts at index 1 of the rows. Returns whether any cell needs taming. */
INLINE bool shape_block(bool tames, double climbs, half_step by, three_rows r, size_t count) {
    signs is_shallow = 0;
    FOR_EACH (k, count) {
        const size_t i = k + 1;
        const double h = r.here->start.depth[i];
        drift lost[AXES];
        double seen[AXES];
        const jumps own[] = {jumps_along(X, r, i), jumps_along(Y, r, i)};
        UNROLLED for (int axis = X; axis < AXES; axis++) {
            seen[axis] = greatest_jump(own[axis].back, own[axis].forth);
            lost[axis] = shape_along(by, axis, r.here, i,
                                     rises_from(own[axis], tames, h, greatest_bend(own), climbs));
        }
        is_shallow |= sign_of(depth_to_spare(h, greater(seen[X], seen[Y])));
        carry_on(r.here, i, lost[X], lost[Y]);
    }
    return is_shallow < 0;
}

/* A block is taken to be deep if it was so in the last row, and is done again if it is not. */
KERNEL(shape_row,
       (const pipeline *p, const three_rows *rows, size_t from, size_t end, const upcoming *next),
       (p, rows, from, end, next)) {
    const half_step by = half_step_of(p);
    const double climbs = climbs_steps(p->job->numerics);
    three_rows r = {SHIFTED(rows->south, from - 1), SHIFTED(rows->north, from - 1),
                    SHIFTED(rows->here, from - 1)};
    for (size_t first = from; first < end; first += BLOCK) {
        const size_t count = block_length(first, end, BLOCK);
        int64_t *is_shallow = &p->work->was_shallow[first / BLOCK];
        ask_for(next, first - from, BLOCK);
        if (*is_shallow || shape_block(false, climbs, by, r, count))
            *is_shallow = shape_block(true, climbs, by, r, count);
        r = (three_rows){SHIFTED(r.south, count), SHIFTED(r.north, count), SHIFTED(r.here, count)};
    }
}

/* The edges that a row's cells have yet to meet, going east. */
typedef struct {
    edge_range west_or_east, south, north;
} edges_ahead;

static const edge *edge_at(edge_range edges, int column) {
    if (edges.first < edges.end && edges.first->column < column) edges.first++;
    return edges.first < edges.end && edges.first->column == column ? edges.first : NULL;
}

/* Unless it gains some, the slopes of a cell that is not have no effect. */
static bool is_near_water(three_rows r, size_t i) {
    const double *depth = r.here->start.depth;
    return depth[i - 1] + depth[i] + depth[i + 1] + r.south->start.depth[i] +
               r.north->start.depth[i] >
           0;
}

static void shape_beside_edges(const pipeline *p, three_rows r, int column, const edges_ahead *e) {
    const size_t i = index_of(p, column);
    const edge *back[] = {edge_at(e->west_or_east, column), edge_at(e->south, column)};
    const edge *forth[] = {edge_at(e->west_or_east, column + 1), edge_at(e->north, column)};
    drift lost[AXES];
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        if ((back[axis] && back[axis]->outward > 0) || (forth[axis] && forth[axis]->outward < 0))
            return; /* no cell is here */
    }
    jumps own[AXES];
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        const double velocity = r.here->start.velocity[axis][i];
        own[axis] = jumps_along(axis, r, i);
        if (back[axis]) own[axis].back = jump_at_edge(p, axis, back[axis], velocity);
        if (forth[axis]) own[axis].forth = jump_at_edge(p, axis, forth[axis], velocity);
    }
    const double h = r.here->start.depth[i], climbs = climbs_steps(p->job->numerics);
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        const bool tames = depth_to_spare(h, greatest_jump(own[axis].back, own[axis].forth)) < 0;
        lost[axis] = shape_along(half_step_of(p), axis, r.here, i,
                                 rises_from(own[axis], tames, h, greatest_bend(own), climbs));
    }
    carry_on(r.here, i, lost[X], lost[Y]);
}

/* Drops the edges that are done with. Returns the first column from it on, but `limit` at most,
 * whose cell has one of the others; an edge also touches the cell `reach` to its west. */
static int next_touched(edge_range *edges, int column, int reach, int limit) {
    while (edges->first < edges->end &&
           (edges->first->column < column || edges->first->is_mirrored))
        edges->first++;
    if (edges->first == edges->end) return limit;
    const int touched = edges->first->column - reach;
    return touched < column ? column : touched < limit ? touched : limit;
}

void swi_rises_fused(const pipeline *p, int j, span window, const upcoming *next) {
    const three_rows r = {row_at(p, j - 1), row_at(p, j + 1), row_at(p, j)};
    shape_row(p->isa, p, &r, index_of(p, window.from), index_of(p, window.to), next);

    if (wrapped(j, p->tiles->rows, p->edges->wraps[Y]) < 0) return;
    const bool is_gaining = p->job->exchanges[RAIN].field || p->job->exchanges[INFLOW].field;
    edges_ahead e = {edges_in(p->edges, X, j, window), edges_in(p->edges, Y, j, window),
                     edges_in(p->edges, Y, j + 1, window)};
    for (int column = window.from;; column++) {
        int nearest = next_touched(&e.west_or_east, column, 1, window.to);
        nearest = next_touched(&e.south, column, 0, nearest);
        column = next_touched(&e.north, column, 0, nearest);
        if (column == window.to) return;
        if (is_gaining || is_near_water(r, index_of(p, column)))
            shape_beside_edges(p, r, column, &e);
    }
}
