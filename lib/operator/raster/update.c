/* A row's outflow limiter, its balance, and what happens within its cells. */
#include "core/error.h"
#include "operator/raster/pipeline.h"
#include "physics/imposed.h"

static void limit_face(face_fluxes *flux, size_t i, double outward, double share, double velocity) {
    if (outward * flux->mass[i] <= 0) return;
    face_flux limited = {0};
    for (int n = LEFT; n <= RIGHT; n++) {
        limited = limited_flux(
            (face_flux){flux->mass[i], flux->momentum[n][i], flux->tangential[i]}, share, velocity);
        flux->momentum[n][i] = limited.momentum;
    }
    flux->mass[i] = limited.mass;
    flux->tangential[i] = limited.tangential;
}

void swi_limit_row_outflows(const pipeline *p, int j, span window) {
    const row_sweep *s = &p->rows;
    cell_list overdrawn;
    overdrawn.count = 0;
    if (is_in_raster(p, Y, j)) p->kernels->list_overdrawn(s, run_of(p, j, window), &overdrawn);
    row_strips *r = row_at(s, j);
    face_fluxes *const ahead[] = {SHIFTED(&r->flux[X], 1), &row_at(s, j + 1)->flux[Y]};
    const span cells = widened(window, 1 - COLUMN_HALO);
    for (size_t k = 0; k < overdrawn.count; k++) {
        const size_t i = (size_t)overdrawn.index[k];
        const int column = s->origin + (int)i;
        if (column < cells.from || column >= cells.to || !is_in_raster(p, X, column)) continue;
        const size_t cell = row_start(s, j) + (size_t)nearest(s, X, column);
        if (!p->grid->mesh.active[cell]) continue; /* a boundary's inflow seems to come from it */
        double asked = 0;
        for (int axis = X; axis < AXES; axis++)
            asked += s->dt * s->per_length[axis] *
                     outflow_between(r->flux[axis].mass[i], ahead[axis]->mass[i]);
        const double share = outflow_share(s->base[MASS][cell], asked);
        for (int axis = X; axis < AXES; axis++) {
            limit_face(&r->flux[axis], i, -1, share, r->midway.velocity[axis][i]);
            limit_face(ahead[axis], i, 1, share, r->midway.velocity[axis][i]);
        }
    }
}

static primitive start_in(const row_strips *r, size_t i) {
    return (primitive){r->start.depth[i], r->start.velocity[X][i], r->start.velocity[Y][i]};
}

/* A boundary may bring water of any speed. */
static void restrain_film(const pipeline *p, int j, size_t i) {
    const row_sweep *s = &p->rows;
    const size_t cell = row_start(s, j) + (size_t)(s->origin + (int)i);
    const row_strips *r = row_at(s, j);
    const block_edges edges = edges_of_row(s, j)[i / BLOCK];
    double around = 0, fall[AXES] = {0};
    for (int axis = X; axis < AXES; axis++)
        for (int way = BEHIND; way < WAYS; way++) {
            const int bit = edge_shift(axis, way) + (int)(i % BLOCK), by = way == AHEAD ? 1 : -1;
            if (edges.walls >> bit & 1) continue;
            if (edges.open >> bit & 1) return;
            const row_strips *next = axis == X ? SHIFTED(r, by) : row_at(s, j + by);
            double seen = 1;
            if (s->work->updates_by_imposed) {
                const imposed_flux f = swi_imposed_between(
                    p->imposed->set, cell, cell + (size_t)(axis == X ? by : by * s->count[X]));
                seen = openness(f.weight, f.mass);
            }
            around = greater(around, seen * invariant_in(s->gravity, start_in(next, i)));
            fall[axis] += seen * fabs(next->bed[i] - r->bed[i]) * s->per_length[axis];
        }
    conserved w = {s->to[MASS][cell], s->to[MOMENTUM_X][cell], s->to[MOMENTUM_Y][cell]};
    w = held_to_speed_limit(s->gravity, s->dt, start_in(r, i), w, around, fall[X] + fall[Y]);
    s->to[MOMENTUM_X][cell] = w.qx;
    s->to[MOMENTUM_Y][cell] = w.qy;
}

/* Of the faces at one side of these cells: with an `outward` of 1, the east or the north. */
static void record_boundary(const pipeline *p, int axis, int outward, int j, span cells) {
    const int ahead = outward > 0, line = j + (axis == Y) * ahead;
    const double *mass = row_at(&p->rows, line)->flux[axis].mass;
    const span window = widened(
        columns_around(blocks_of(cells, p->tile.columns.from), p->tile.columns.from), COLUMN_HALO);
    const edge_range edges = edges_in(p->edges, axis, line, window);
    for (const edge *e = edges.first; e < edges.end; e++) {
        const int column = e->column - (axis == X) * ahead;
        if (e->boundary_index != NO_CELL && e->outward == outward && cells.from <= column &&
            column < cells.to)
            p->job->numerics->sets[BOUNDARY_SET]->flow[e->boundary_index] =
                outward * mass[index_of(p, e->column)] *
                own_length(&p->job->numerics->boundary.faces[e->boundary_index]);
    }
}

/* Whether these cells, or some that share their blocks, have a boundary face beside a gap. */
static bool has_opening(const pipeline *p, row_run run) {
    const block_edges *marks = edges_of_row(&p->rows, run.j);
    for (size_t k = run.first / BLOCK; p->edges->opens_gaps && k <= (run.end - 1) / BLOCK; k++)
        if (marks[k].open & ~marks[k].walls) return true;
    return false;
}

void swi_record_row_flows(const pipeline *p, int j, span cells) {
    const bool is_open = has_opening(p, run_of(p, j, cells));
    if (is_open || cells.from == 0) record_boundary(p, X, -1, j, cells);
    if (is_open || cells.to == p->tiles->columns) record_boundary(p, X, 1, j, cells);
    if (is_open || j == 0) record_boundary(p, Y, -1, j, cells);
    if (is_open || j == p->tiles->rows - 1) record_boundary(p, Y, 1, j, cells);
}

KERNEL(add_up, (const double *values, double *sum), (values, sum)) {
    double lanes[LANES] = {0};
    for (size_t first = 0; first < STRIP_ROOM; first += LANES)
        FOR_EACH (i, LANES) lanes[i] += values[first + i];
    for (size_t i = 0; i < LANES; i++) *sum += lanes[i];
}

static swe_status finish_cells(const pipeline *p, int j, span cells) {
    const sweep *job = p->job;
    const size_t first = index_of(p, cells.from), count = span_length(cells);
    const row_water *w = SHIFTED(&row_at(&p->rows, j)->midway, first);
    const size_t *indices =
        job->numerics->scheme->source_count > 0 ? swi_list_row_cells(p, j, cells) : NULL;
    const cell_strip within = {.first_cell = cell_index(p->tiles, j, cells.from),
                               .count = count,
                               .midway = {count, indices, w->depth, w->velocity[X], w->velocity[Y]},
                               .work = {p->work->scratch[0], p->work->scratch[1]},
                               .infiltrated = p->work->infiltrated + first};
    const bool soaks = job->exchanges[INFILTRATION].field;
    if (soaks) memset(p->work->infiltrated, 0, sizeof p->work->infiltrated);
    TRY(swi_finish_cells(job, &within));
    if (soaks)
        add_up(job->numerics->isa, p->work->infiltrated,
               &p->infiltrated[strip_index(p->tiles, j, p->tile.across)]);
    return SWE_OK;
}

swe_status swi_update_row(const pipeline *p, int j, span cells, findings *found) {
    const row_sweep *s = &p->rows;
    const sweep *job = p->job;
    const row_run run = run_of(p, j, cells);
    const size_t first_cell = cell_index(p->tiles, j, cells.from), count = span_length(cells);
    cell_list films;
    films.count = 0;
    s->work->updates_by_imposed = marks_in(p->imposed, j, p->tile.across) != 0;
    p->kernels->balance(s, run, &films);
    for (size_t k = 0; k < films.count; k++) restrain_film(p, j, (size_t)films.index[k]);

    /* A boundary's flux reaches the no-data cell behind it. So does a wall's momentum, but a step
     * stills that cell anyway. */
    if (job->mode == SWEEP_RATE || has_opening(p, run))
        for (size_t cell = first_cell; cell < first_cell + count; cell++)
            if (!p->grid->mesh.active[cell])
                s->to[MASS][cell] = s->to[MOMENTUM_X][cell] = s->to[MOMENTUM_Y][cell] = 0;

    if (p->finishes_in_batches) TRY(finish_cells(p, j, cells));
    if (job->mode != SWEEP_RATE) p->kernels->finalise(s, run, found);
    return SWE_OK;
}
