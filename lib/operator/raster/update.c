/* The last stage: a row's balance of fluxes, and what happens within its cells. */
#include "core/error.h"
#include "operator/raster/pipeline.h"

typedef struct {
    size_t first, count; /* in the strips; the stored arrays start at the first cell */
    const double *from[CONSERVED];
    double *to[CONSERVED];
} stored_cells;

/* The net outflow of momentum along an axis, through the faces behind and ahead of a cell. */
INLINE double momentum_out(const face_fluxes *behind, size_t i, const face_fluxes *ahead,
                           size_t next, double force) {
    return (ahead->momentum[LEFT][next] - behind->momentum[RIGHT][i]) + force;
}

/* g h Δη. With the mean of the two faces' depths, this is on a flat bed just their difference in
 * pressure. */
INLINE double level_force(double g, double depth, double rise) {
    return (2 * g) * greater(0, depth) * rise;
}

/* Returns whether any cell has nearly emptied. The rows start at the first cell. */
INLINE bool balance_cells(bool linear, const pipeline *p, const row *r, const face_fluxes *north,
                          stored_cells c) {
    const face_fluxes *x = &r->flux[X], *south = &r->flux[Y];
    const double *depth_x = linear ? midway(p, r)->depth : r->rises[X].face_depth;
    const double *depth_y = linear ? depth_x : r->rises[Y].face_depth;
    const double *rise_x = (linear ? r->rises[X].upper : r->rises[X].mean)[LEVEL];
    const double *rise_y = (linear ? r->rises[Y].upper : r->rises[Y].mean)[LEVEL];
    const double g = p->job->numerics->gravity;
    const double rx = p->job->dt * p->per_length[X], ry = p->job->dt * p->per_length[Y];
    signs emptied = 0;
    FOR_EACH (i, c.count) {
        const double old = c.from[MASS][i];
        const double h =
            old - (rx * (x->mass[i + 1] - x->mass[i]) + ry * (north->mass[i] - south->mass[i]));
        const double force_x = level_force(g, depth_x[i], rise_x[i]);
        const double force_y = level_force(g, depth_y[i], rise_y[i]);
        c.to[MASS][i] = h;
        c.to[MOMENTUM_X][i] =
            c.from[MOMENTUM_X][i] - (rx * momentum_out(x, i, x, i + 1, force_x) +
                                     ry * (north->tangential[i] - south->tangential[i]));
        c.to[MOMENTUM_Y][i] =
            c.from[MOMENTUM_Y][i] - (ry * momentum_out(south, i, north, i, force_y) +
                                     rx * (x->tangential[i + 1] - x->tangential[i]));
        emptied |= sign_of(h - NEARLY_EMPTY * old);
    }
    return emptied < 0;
}

KERNEL(balance,
       (const pipeline *p, const row *r, const face_fluxes *north, const stored_cells *cells,
        bool *any_emptied),
       (p, r, north, cells, any_emptied)) {
    *any_emptied = p->linear ? balance_cells(true, p, r, north, *cells)
                             : balance_cells(false, p, r, north, *cells);
}

static void share_impulse(const row *r, const stored_cells *c) {
    for (size_t k = 0; k < c->count; k++) {
        double h = c->to[MASS][k], old = greater(c->from[MASS][k], r->start.depth[c->first + k]);
        for (int axis = X; axis < AXES && h < NEARLY_EMPTY * old; axis++) {
            double *q = &c->to[MOMENTUM_X + axis][k];
            *q = momentum_of_last_drop(old, r->start.velocity[axis][c->first + k], h, *q);
        }
    }
}

/* A wall's momentum reaches the no-data cell behind it. A step stills that cell later. */
static void clear_inactive(const uint8_t *active, const stored_cells *c) {
    for (size_t k = 0; k < c->count; k++)
        if (!active[k]) c->to[MOMENTUM_X][k] = c->to[MOMENTUM_Y][k] = 0;
}

/* Of the faces at one side of these cells: with an `outward` of 1, the east or the north. */
static void record_boundary(const pipeline *p, int axis, int outward, int j, span cells) {
    const int ahead = outward > 0, line = j + (axis == Y) * ahead;
    const double *mass = row_at(p, line)->flux[axis].mass;
    const span window = widened(
        columns_around(blocks_of(cells, p->tile.columns.from), p->tile.columns.from), COLUMN_HALO);
    const edge_range edges = edges_in(p->edges, axis, line, window);
    for (const edge *e = edges.first; e < edges.end; e++) {
        const int column = e->column - (axis == X) * ahead;
        if (e->boundary_index != NO_CELL && e->outward == outward && cells.from <= column &&
            column < cells.to)
            p->job->boundary_flow[e->boundary_index] =
                outward * mass[index_of(p, e->column)] *
                p->grid->mesh.boundary_faces[e->boundary_index].width;
    }
}

static void record_boundary_flows(const pipeline *p, int j, span cells) {
    if (cells.from == 0) record_boundary(p, X, -1, j, cells);
    if (cells.to == p->tiles->columns) record_boundary(p, X, 1, j, cells);
    if (j == 0) record_boundary(p, Y, -1, j, cells);
    if (j == p->tiles->rows - 1) record_boundary(p, Y, 1, j, cells);
}

KERNEL(add_up, (const double *values, double *sum), (values, sum)) {
    double lanes[LANES] = {0};
    for (size_t first = 0; first < STRIP_ROOM; first += LANES)
        FOR_EACH (i, LANES) lanes[i] += values[first + i];
    for (size_t i = 0; i < LANES; i++) *sum += lanes[i];
}

swe_status swi_update_row(const pipeline *p, int j, span cells) {
    static const double nothing[WIDEST_STRIP] = {0};
    const sweep *job = p->job;
    const bool is_rate = job->mode == SWEEP_RATE, soaks = job->exchanges[INFILTRATION].field;
    const size_t first_cell = cell_index(p->tiles, j, cells.from), i = index_of(p, cells.from);
    stored_cells stored = {.first = i, .count = span_length(cells)};
    for (size_t k = 0; k < CONSERVED; k++) {
        stored.from[k] = is_rate ? nothing : job->base->water.of[k] + first_cell;
        stored.to[k] = job->to->water.of[k] + first_cell;
    }
    bool any_emptied = false;
    balance(p->isa, p, SHIFTED(row_at(p, j), i), SHIFTED(&row_at(p, j + 1)->flux[Y], i), &stored,
            &any_emptied);
    swi_apply_links(p, j, cells, stored.to);
    if ((any_emptied || has_links(p, j) || job->base != job->from) && !is_rate)
        share_impulse(row_at(p, j), &stored);
    if (is_rate) clear_inactive(p->grid->mesh.active + first_cell, &stored);
    record_boundary_flows(p, j, cells);

    const row_water *w = midway(p, row_at(p, j));
    const size_t *indices =
        job->numerics->scheme->source_count > 0 ? swi_fetch_indices(p, j, cells) : NULL;
    const cell_strip run = {
        .first_cell = first_cell,
        .count = stored.count,
        .midway = {stored.count, indices, w->depth + i, w->velocity[X] + i, w->velocity[Y] + i},
        .work = {p->work->scratch[0], p->work->scratch[1]},
        .infiltrated = p->work->infiltrated + i};
    if (soaks) memset(p->work->infiltrated, 0, sizeof p->work->infiltrated);
    TRY(swi_finish_cells(job, &run));
    if (soaks)
        add_up(p->isa, p->work->infiltrated,
               &p->infiltrated[strip_index(p->tiles, j, p->tile.across)]);
    if (!is_rate) swi_finalise_cells(p, j, cells);
    return SWE_OK;
}
