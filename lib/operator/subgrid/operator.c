/* The operator on sub-grid cells. A step is a run of phases, in each of which the threads share the
 * rows, and a task writes only its own. */
#include "operator/subgrid/operator.h"

#include "physics/balance.h"

/* A task has about so many cells. */
enum { CELLS_IN_TASK = 4096 };

/* The red–black sweeps over the small cells, and the passes of the outflow limiter. Each must take
 * an even number of turns, to leave its result in the first of its two arrays. */
enum { RELAXATIONS = 2, INFLOW_COUNTS = 2 };

/* Stand-ins for a phase, for the work that is not a kernel's. */
enum { CHOOSE_BLOCKS = PHASES };

typedef struct {
    subgrid_operator *op;
    int phase;
    span rows; /* of the arrays */
} phase_job;

static size_t rows_in_task(const subgrid_operator *op) { return 1 + CELLS_IN_TASK / op->at.stride; }

static span own_rows(const subgrid_operator *op) {
    const swe_mesh *mesh = &op->grid->mesh;
    return (span){1 + (int)(mesh->south_halo / op->at.columns),
                  1 + (int)(own_end(mesh) / op->at.columns)};
}

static const row_phase *phases_for(int32_t isa) {
#if HAS_WIDE_KERNELS
    if (isa >= SWE_ISA_AVX2)
        return isa == SWE_ISA_AVX2 ? swi_subgrid_phases_4 : swi_subgrid_phases_8;
#endif
    (void)isa;
    return swi_subgrid_phases_2;
}

/* Readies a row of the result to be written in the swept blocks. */
static void open_row(const subgrid_operator *op, size_t row) {
    const subgrid_arrays *a = &op->at;
    const tiling *tiles = &op->base.tiles;
    const uint32_t *swept = a->swept + row * blocks_in_row(a), count = a->swept_count[row];
    const size_t first = row * a->stride;
    const span written =
        count == 0 ? (span){0}
                   : (span){(int)((size_t)swept[0] * CELLS_IN_BLOCK - first),
                            (int)(((size_t)swept[count - 1] + 1) * CELLS_IN_BLOCK - first)};
    for (size_t across = 0; across < tiles->strips_in_row; across++) {
        swi_vector_open_strip(op->job->to, tiles, (int)row - 1, across, (span){0});
        const span used = overlap(written, swi_tile(tiles, across).columns);
        if (!is_empty(used)) op->job->to->used[strip_index(tiles, (int)row - 1, across)] = used;
    }
}

static void trim_row(const subgrid_operator *op, size_t row) {
    for (size_t across = 0; across < op->base.tiles.strips_in_row; across++)
        swi_vector_trim_strip(op->job->to, &op->base.tiles, (int)row - 1, across);
}

static swe_status run_rows(void *context, size_t task, size_t worker) {
    (void)worker;
    const phase_job *job = context;
    const subgrid_operator *op = job->op;
    const subgrid_arrays *a = &op->at;
    const size_t first = (size_t)job->rows.from + task * rows_in_task(op);
    const row_phase *phases = phases_for(op->job->numerics->isa);
    for (size_t row = first; row < first + rows_in_task(op) && row < (size_t)job->rows.to; row++) {
        if (job->phase == CHOOSE_BLOCKS) {
            swi_choose_blocks(op, row);
            continue;
        }
        if (op->now.has_sources && job->phase == FIND_SLOPES)
            TRY(swi_push_row(op, row, op->job->time, a->velocity));
        if (op->now.has_sources && job->phase == UPDATE)
            TRY(swi_push_row(op, row, midway_time(op->job), a->midway));
        if (job->phase == UPDATE) open_row(op, row);
        phases[job->phase](&op->now, row, &op->found[row]);
        if (job->phase >= UPDATE) trim_row(op, row);
    }
    return SWE_OK;
}

static swe_status run_phase(subgrid_operator *op, int phase, span rows) {
    const size_t tasks = (span_length(rows) + rows_in_task(op) - 1) / rows_in_task(op);
    return swi_pool_run(op->job->numerics->pool, tasks, run_rows, &(phase_job){op, phase, rows});
}

/* Within a collective phase: fills the halo of a field, as far as links can reach. */
static void share_rows(const subgrid_operator *op, double *field) {
    swe_team *team = op->grid->mesh.team;
    const size_t reach = LINK_REACH * op->at.stride, bytes = reach * sizeof *field;
    double *first = field + (size_t)own_rows(op).from * op->at.stride,
           *end = field + (size_t)own_rows(op).to * op->at.stride;
    const int32_t south = rank_beyond(team, -1), north = rank_beyond(team, 1);
    if (!team) return;
    swi_team_exchange(team, south, first, north, end, bytes);
    swi_team_exchange(team, north, end - reach, south, south == NOBODY ? field : first - reach,
                      bytes);
}

/* A phase that starts a pair of arrays, and `count` turns of one that writes each from the other.
 * None of them can fail. */
static void iterate(subgrid_operator *op, int start, int count, double *const pair[2]) {
    const span rows = own_rows(op);
    (void)run_phase(op, start, rows);
    bool is_needed = op->grid->mesh.team != NULL;
    for (int row = rows.from; row < rows.to; row++)
        is_needed |=
            start == FIND_SMALL_CELLS ? op->found[row].has_small_cell : op->found[row].is_overdrawn;
    share_rows(op, pair[0]);
    for (int turn = 0; turn < count && is_needed; turn++) {
        op->now.turn = turn % 2;
        op->now.is_last_turn = turn + 1 == count;
        (void)run_phase(op, start + 1, rows);
        share_rows(op, pair[!op->now.turn]);
    }
}

static void start_sweep(subgrid_operator *op, const sweep *job) {
    const exchange *e = job->exchanges;
    op->job = job;
    op->now = (subgrid_sweep){.at = op->at,
                              .op = op,
                              .bed = op->grid->mesh.bed,
                              .first_row = op->grid->first_row,
                              .g = job->numerics->gravity,
                              .dt = job->dt,
                              .has_friction = job->friction != NO_FRICTION,
                              .has_sources = job->numerics->scheme->source_count > 0,
                              .has_losses = e[SINK].field || e[INFILTRATION].field,
                              .rain = e[RAIN].field,
                              .rain_scale = e[RAIN].scale,
                              .inflow = e[INFLOW].field};
    for (size_t k = 0; k < CONSERVED; k++) {
        op->now.from[k] = job->from->water.of[k];
        op->now.to[k] = job->to->water.of[k];
    }
}

/* Finds the result's CFL rate, and gives its halo the neighbours' water. */
static swe_status end_sweep(subgrid_operator *op, vector *result, swe_status status) {
    const swe_mesh *mesh = &op->grid->mesh;
    const tiling *tiles = &op->base.tiles;
    const span rows = own_rows(op);
    double fastest = 0;
    for (int row = rows.from; row < rows.to; row++)
        fastest = greater(fastest, op->found[row].fastest);
    status = swi_team_reduce_max(mesh->team, status, &fastest);
    result->cfl_rate = fastest;
    result->finalised = status == SWE_OK;
    if (status != SWE_OK || isinf(fastest)) swi_forget_sweep(op);
    if (status != SWE_OK || !mesh->team) return status;
    for (size_t k = 0; k < CONSERVED; k++)
        swi_band_exchange(mesh, result->water.of[k], sizeof(double));
    for (int row = 1; row <= tiles->rows; row++) {
        if (row >= rows.from && row < rows.to) continue;
        for (size_t across = 0; across < tiles->strips_in_row; across++)
            result->used[strip_index(tiles, row - 1, across)] = swi_tile(tiles, across).columns;
        trim_row(op, (size_t)row);
    }
    return swi_team_end_phase(mesh->team);
}

/* Rain falls only on a cell's pixels. */
static swe_status add_up_exchanges(const subgrid_operator *op, sweep *job) {
    if (!job->exchanges[RAIN].field && !job->exchanges[INFILTRATION].field) return SWE_OK;
    const double area = op->grid->dx * op->grid->dy;
    double sums[2] = {0};
    TRY(swi_ordered_sum_begin(op->grid->mesh.team, sums, sizeof sums));
    for (int row = own_rows(op).from; row < own_rows(op).to; row++) {
        sums[0] += area * op->found[row].rained;
        sums[1] += area * op->found[row].infiltrated;
    }
    TRY(swi_ordered_sum_end(op->grid->mesh.team, sums, sizeof sums));
    job->rained = sums[0];
    job->infiltrated = sums[1];
    return SWE_OK;
}

static swe_status find_fluxes(subgrid_operator *op, span held, span with_faces) {
    swi_close_imposed_faces(op);
    TRY(run_phase(op, TAKE_WATER, held));
    TRY(run_phase(op, CHOOSE_BLOCKS, with_faces));
    swi_look_beyond_edges(op);
    TRY(run_phase(op, FIND_SLOPES, held));
    TRY(run_phase(op, FIND_FLUXES, with_faces));
    swi_impose_fluxes(op);
    return swi_solve_edges(op);
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    subgrid_operator *op = (subgrid_operator *)base;
    if (job->mode != SWEEP_PREDICTED)
        return FAIL(SWE_UNSUPPORTED,
                    "sub-grid cells take only whole steps and have no rate of change, since the "
                    "flows of those that are barely wet depend on the step");
    swe_team *team = op->grid->mesh.team;
    const span held = {1, base->tiles.rows + 1}, with_faces = {1, held.to + 1};
    start_sweep(op, job);
    const swe_status status = swi_team_reduce(team, find_fluxes(op, held, with_faces));
    if (status != SWE_OK) swi_forget_sweep(op);
    TRY(status);
    iterate(op, FIND_SMALL_CELLS, 2 * RELAXATIONS, op->at.rise);
    (void)run_phase(op, HAND_ON, with_faces);
    swi_keep_outlets_one_way(op);
    swi_keep_imposed_ways(op);
    iterate(op, LIMIT_OUTFLOWS, INFLOW_COUNTS, op->at.share);
    TRY(swi_team_end_phase(team));
    swi_note_flows(op);
    for (int row = own_rows(op).from; row < own_rows(op).to; row++)
        job->face_fluxes += (uint64_t)AXES * CELLS_IN_BLOCK * op->at.swept_count[row];
    TRY(end_sweep(op, job->to, run_phase(op, UPDATE, own_rows(op))));
    return add_up_exchanges(op, job);
}

static swe_status finalise(mesh_operator *base, const numerics *with, vector *state) {
    subgrid_operator *op = (subgrid_operator *)base;
    const sweep job = {.numerics = with, .from = state, .to = state};
    start_sweep(op, &job);
    return end_sweep(op, state, run_phase(op, FINALISE, own_rows(op)));
}

static double cfl_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    const raster *grid = ((const subgrid_operator *)base)->grid;
    const double mass = greater(0, held.of[MASS]);
    const section_row row = cell == NO_CELL ? swi_unit_section.rows[0]
                                            : row_of_cell(&grid->subgrid->cells[cell], mass, true);
    const double wet = wetted_to_area(&row, mass).width;
    const double per_wet = 1 / greater(TINY, wet);
    return rectangle_cfl_rate(gravity,
                              (conserved){held.of[MASS] * per_wet, held.of[MOMENTUM_X] * per_wet,
                                          held.of[MOMENTUM_Y] * per_wet},
                              1 / grid->dx, 1 / grid->dy);
}

static swe_status prepare(mesh_operator *base, const numerics *with) {
    subgrid_operator *op = (subgrid_operator *)base;
    TRY(swi_refuse_inner_sets(with->sets, "a raster"));
    for (size_t cell = 0; with->roughness && cell < op->grid->mesh.cell_count; cell++)
        op->at.roughness[place_of_cell(&op->at, cell)] = with->roughness[cell];
    TRY(swi_list_edges(op, with));
    return swi_list_crossings(op, with);
}

static void destroy(mesh_operator *base) {
    subgrid_operator *op = (subgrid_operator *)base;
    free_owned(&op->owned);
    free(op->edges.items);
    free(op->measured.items);
    free(op->imposed.items);
    free(op);
}

static const operator_kind subgrid_kind = {.prepare = prepare,
                                           .sweep = run_sweep,
                                           .finalise = finalise,
                                           .cfl_rate = cfl_rate,
                                           .destroy = destroy};

/* The kernels have the default preset's methods built in. */
static swe_status check_scheme(const swe_scheme *scheme) {
    static const struct {
        choice_kind kind;
        const char *what, *name;
    } built_in[] = {
        {INTEGRATOR, "integrator", "hancock"},       {FLUX, "flux", "hllc"},
        {RECONSTRUCTION, "reconstruction", "muscl"}, {LIMITER, "limiter", "mc"},
        {BED, "bed treatment", "bernoulli"},         {FRICTION_STEP, "friction step", "implicit"},
        {FRICTION, "friction law", "manning"}};
    for (size_t k = 0; k < COUNT_OF(built_in); k++) {
        const plugin *part = &scheme->part[built_in[k].kind];
        if (swi_scheme_has_stock(scheme, built_in[k].kind, built_in[k].name) ||
            (built_in[k].kind == FRICTION && !part->friction.drag))
            continue;
        return FAIL(
            SWE_UNSUPPORTED,
            "sub-grid cells cannot use the %s '%s': their tables and their rule for barely wet "
            "cells are made for the default scheme, with Manning's law; use that, or plain cells",
            built_in[k].what, part->name);
    }
    return SWE_OK;
}

swe_status swi_subgrid_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op) {
    TRY(check_scheme(scheme));
    subgrid_operator *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->grid = swi_as_raster(mesh);
    mesh_operator *base = &made->base;
    base->kind = &subgrid_kind;
    base->tiles = swi_tiling(made->grid->columns, made->grid->rows);
    base->useful_threads = 1 + mesh->cell_count / (2 * (size_t)CELLS_IN_TASK);
    base->active = own_array(&made->owned, swi_active_spans(mesh, &base->tiles));
    const swe_status status = swi_lay_out_subgrid(made);
    if (status == SWE_OK) *op = base;
    else destroy(base);
    return status;
}
