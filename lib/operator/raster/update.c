/* The last stage: a row's balance of fluxes, what happens within its cells, and its fastest wave.
 */
#include "core/error.h"
#include "operator/raster/pipeline.h"

typedef struct {
    size_t first, count; /* in the strips; the stored arrays start at the first cell */
    const double *from[CONSERVED];
    double *to[CONSERVED];
} stored_cells;

/* The net outflow of momentum along an axis, through the faces behind and ahead of a cell. */
INLINE double momentum_out(const face_fluxes *behind, size_t i, const face_fluxes *ahead,
                           size_t next, double level_force) {
    return (ahead->momentum[LEFT][next] - behind->momentum[RIGHT][i]) + level_force;
}

KERNEL(balance, (const pipeline *p, int j, const stored_cells *cells, bool *any_emptied),
       (p, j, cells, any_emptied)) {
    const stored_cells c = *cells;
    const row *r = row_at(p, j);
    const face_fluxes *x = &r->flux[X], *south = &r->flux[Y], *north = &row_at(p, j + 1)->flux[Y];
    const double *force_x = r->level_force[X], *force_y = r->level_force[Y];
    const double rx = p->job->dt * p->per_length[X], ry = p->job->dt * p->per_length[Y];
    int64_t emptied = 0;
    FOR_EACH (k, c.count) {
        size_t i = c.first + k;
        double old = c.from[MASS][k];
        double h =
            old - (rx * (x->mass[i + 1] - x->mass[i]) + ry * (north->mass[i] - south->mass[i]));
        c.to[MASS][k] = h;
        emptied |= h < NEARLY_EMPTY * old;
    }
    FOR_EACH (k, c.count) {
        size_t i = c.first + k;
        c.to[MOMENTUM_X][k] =
            c.from[MOMENTUM_X][k] - (rx * momentum_out(x, i, x, i + 1, force_x[i]) +
                                     ry * (north->tangential[i] - south->tangential[i]));
    }
    FOR_EACH (k, c.count) {
        size_t i = c.first + k;
        c.to[MOMENTUM_Y][k] =
            c.from[MOMENTUM_Y][k] - (ry * momentum_out(south, i, north, i, force_y[i]) +
                                     rx * (x->tangential[i + 1] - x->tangential[i]));
    }
    *any_emptied = emptied != 0;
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

static void record_rim(const pipeline *p, int axis, int j, int outward, span faces) {
    const double *mass = row_at(p, j)->flux[axis].mass;
    const edge_range edges = swi_edges_in(p->edges, axis, j, faces);
    for (const edge *e = edges.first; e < edges.end; e++)
        if (e->rim != NO_CELL && e->outward == outward)
            p->job->rim_flow[e->rim] =
                outward * mass[index_of(p, e->column)] * p->grid->mesh.rim[e->rim].width;
}

static void record_rim_flows(const pipeline *p, int j, span cells) {
    if (cells.from == 0) record_rim(p, X, j, -1, (span){0, 1});
    if (cells.to == p->tiles->columns) record_rim(p, X, j, 1, (span){cells.to, cells.to + 1});
    if (j == 0) record_rim(p, Y, j, -1, cells);
    if (j == p->tiles->rows - 1) record_rim(p, Y, j + 1, 1, cells);
}

swe_status swi_update_row(const pipeline *p, int j, span cells) {
    static const double nothing[STRIP_WIDTH] = {0};
    const sweep *job = p->job;
    const bool is_rate = job->mode == SWEEP_RATE;
    const size_t first_cell = cell_index(p->tiles, j, cells.from), i = index_of(p, cells.from);
    stored_cells stored = {.first = i, .count = span_length(cells)};
    for (size_t k = 0; k < CONSERVED; k++) {
        stored.from[k] = is_rate ? nothing : job->base->water.of[k] + first_cell;
        stored.to[k] = job->to->water.of[k] + first_cell;
    }
    bool any_emptied = false;
    balance(p->isa, p, j, &stored, &any_emptied);
    if ((any_emptied || job->base != job->from) && !is_rate) share_impulse(row_at(p, j), &stored);
    if (is_rate) clear_inactive(p->grid->mesh.active + first_cell, &stored);
    record_rim_flows(p, j, cells);

    const row_water *w = midway(p, row_at(p, j));
    const size_t *indices =
        job->physics->scheme->source_count > 0 ? swi_fetch_indices(p, j, cells) : NULL;
    const cell_strip run = {
        .first_cell = first_cell,
        .count = stored.count,
        .midway = {stored.count, indices, w->depth + i, w->velocity[X] + i, w->velocity[Y] + i},
        .work = {p->work->scratch[0], p->work->scratch[1]},
        .infiltrated = p->work->infiltrated + i};
    TRY(swi_finish_cells(job, &run));
    if (!is_rate) swi_settle_row(p, job->to, j);
    return SWE_OK;
}

KERNEL(settle, (const pipeline *p, const stored_cells *cells), (p, cells)) {
    const double g = p->job->physics->gravity, px = p->per_length[X], py = p->per_length[Y];
    double *h = cells->to[MASS], *qx = cells->to[MOMENTUM_X], *qy = cells->to[MOMENTUM_Y];
    double *fastest = p->work->fastest + cells->first;
    FOR_EACH (i, cells->count) {
        double depth = h[i], x = qx[i], y = qy[i];
        qx[i] = x = depth > DRY_DEPTH ? x : 0;
        qy[i] = y = depth > DRY_DEPTH ? y : 0;
        double rate = raster_signal_rate(g, px, py, depth, x, y);
        fastest[i] = greater(fastest[i], rate >= 0 ? rate : INFINITY);
    }
}

void swi_settle_row(const pipeline *p, vector *state, int j) {
    span cells = state->used[strip_index(p->tiles, j, p->tile.across)];
    if (is_empty(cells)) return;
    stored_cells stored = {.first = index_of(p, cells.from), .count = span_length(cells)};
    for (size_t k = 0; k < CONSERVED; k++)
        stored.to[k] = state->water.of[k] + cell_index(p->tiles, j, cells.from);
    settle(p->isa, p, &stored);
    swi_vector_trim_strip(state, p->tiles, j, p->tile.across);
}
