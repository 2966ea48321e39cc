/* The operator on a raster: shares the tiles among the workers and gathers their results. */
#include "core/error.h"
#include "core/memory.h"
#include "operator/raster/halo.h"
#include "operator/raster/share.h"
#include "operator/raster/tile.h"

typedef struct {
    double fastest;
    uint64_t face_fluxes;
} tile_result;

typedef struct {
    mesh_operator base;
    const raster *grid;
    bool linear;
    edge_map edges;
    bank_map banks;
    rest_map rest;
    workspace *workspaces;
    size_t workspace_count;
    tile *tasks;
    tile_result *results;
    double *infiltrated; /* for each strip */
    const sweep *job;
} raster_operator;

static bool links_banks(const numerics *with) {
    return climbs_steps(with) && with->scheme->parameters.bank_links != 0;
}

static pipeline start_tile(raster_operator *op, size_t index, size_t worker) {
    workspace *work = &op->workspaces[worker];
    memset(work->fastest, 0, sizeof work->fastest);
    return (pipeline){.job = op->job,
                      .grid = op->grid,
                      .tiles = &op->base.tiles,
                      .edges = &op->edges,
                      .banks = links_banks(op->job->numerics) ? op->banks.patterns : NULL,
                      .rest = &op->rest,
                      .work = work,
                      .infiltrated = op->infiltrated,
                      .tile = op->tasks[index],
                      .isa = op->job->numerics->isa,
                      .linear = op->linear,
                      .is_fused =
                          op->job->numerics->fuses_slopes && !op->job->numerics->drops_slopes,
                      .per_length = {1 / op->grid->dx, 1 / op->grid->dy}};
}

static void finish_tile(const pipeline *p, tile_result *result) {
    double fastest = 0;
    for (size_t i = index_of(p, p->tile.columns.from); i < index_of(p, p->tile.columns.to); i++)
        fastest = greater(fastest, p->work->fastest[i]);
    result->fastest = fastest;
}

static swe_status sweep_tile(void *context, size_t index, size_t worker) {
    raster_operator *op = context;
    const pipeline p = start_tile(op, index, worker);
    TRY(swi_sweep_tile(&p, op->base.active, &op->results[index].face_fluxes));
    finish_tile(&p, &op->results[index]);
    return SWE_OK;
}

static swe_status finalise_tile(void *context, size_t index, size_t worker) {
    raster_operator *op = context;
    const pipeline p = start_tile(op, index, worker);
    for (int j = p.tile.rows.from; j < p.tile.rows.to; j++) {
        swi_finalise_cells(&p, j, op->job->to->used[strip_index(p.tiles, j, p.tile.across)]);
        swi_vector_trim_strip(op->job->to, p.tiles, j, p.tile.across);
    }
    finish_tile(&p, &op->results[index]);
    return SWE_OK;
}

static swe_status add_up_infiltration(const raster_operator *op, sweep *job) {
    const tiling *tiles = &op->base.tiles;
    const span rows = own_rows(op->grid);
    TRY(swi_ordered_sum_begin(op->grid->mesh.team, &job->infiltrated, sizeof job->infiltrated));
    for (size_t k = strip_index(tiles, rows.from, 0); k < strip_index(tiles, rows.to, 0); k++)
        job->infiltrated += op->infiltrated[k] * op->grid->dx * op->grid->dy;
    return swi_ordered_sum_end(op->grid->mesh.team, &job->infiltrated, sizeof job->infiltrated);
}

static swe_status run_tiles(raster_operator *op, sweep *job, pool_task task) {
    const tiling *tiles = &op->base.tiles;
    thread_pool *pool = job->numerics->pool;
    const size_t count = swi_share_sweep(tiles, own_rows(op->grid), job,
                                         task == sweep_tile ? op->rest.stirring : NULL, op->tasks);
    op->job = job;
    swe_status status = swi_pool_run(pool, count, task, op);
    op->job = NULL;

    double fastest = 0;
    for (size_t k = 0; k < count; k++) {
        fastest = greater(fastest, op->results[k].fastest);
        job->face_fluxes += op->results[k].face_fluxes;
    }
    status = swi_team_reduce_max(op->grid->mesh.team, status, &fastest);
    if (status == SWE_OK && op->grid->mesh.team)
        status = swi_fill_raster_halo(op->grid, tiles, job, &op->rest);
    if (status == SWE_OK && job->exchanges[INFILTRATION].field)
        status = add_up_infiltration(op, job);
    job->to->cfl_rate = fastest;
    job->to->finalised = status == SWE_OK && job->mode != SWEEP_RATE;
    /* Stale values reach plug-ins as padding, so they must stay finite. */
    if (status != SWE_OK || isinf(fastest))
        memset(op->workspaces, 0, op->workspace_count * sizeof *op->workspaces);
    return status;
}

/* Whether nothing but its neighbours and what it is fed can disturb a cell at rest. */
static bool may_skip(const raster_operator *op, const sweep *job) {
    const swe_scheme *scheme = job->numerics->scheme;
    return job->numerics->skips_still_water && job->mode == SWEEP_PREDICTED &&
           swi_scheme_keeps_rest(scheme) && !job->exchanges[INFILTRATION].field &&
           !op->edges.wraps[X] && !op->edges.wraps[Y];
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    raster_operator *op = (raster_operator *)base;
    rest_map *rest = &op->rest;
    const double *from = job->from->water.of[MASS], *to = job->to->water.of[MASS];
    const bool spares_water = may_skip(op, job),
               is_step = job->mode != SWEEP_RATE && job->base == job->from;
    rest->continues = is_step && spares_water == rest->spares_water && from == rest->to &&
                      to == rest->from && job->to->finalised;
    rest->spares_water = spares_water;
    swi_find_stirring(rest, op->grid, &base->tiles, job);
    const swe_status status = run_tiles(op, job, sweep_tile);
    rest->from = from;
    rest->to = is_step && status == SWE_OK ? to : NULL;
    return status;
}

static const span *changed(const mesh_operator *base, const vector *before, const vector *after) {
    const rest_map *rest = &((const raster_operator *)base)->rest;
    return before->water.of[MASS] == rest->from && after->water.of[MASS] == rest->to ? rest->changed
                                                                                     : after->used;
}

static swe_status finalise(mesh_operator *base, const numerics *with, vector *state) {
    sweep job = {.numerics = with, .mode = SWEEP_EULER, .from = state, .to = state};
    raster_operator *op = (raster_operator *)base;
    op->rest.to = NULL;
    return run_tiles(op, &job, finalise_tile);
}

static double cfl_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    (void)cell;
    const raster *grid = ((const raster_operator *)base)->grid;
    return raster_cfl_rate(gravity, 1 / grid->dx, 1 / grid->dy, held.of[MASS], held.of[MOMENTUM_X],
                           held.of[MOMENTUM_Y]);
}

static swe_status prepare(mesh_operator *base, const numerics *with,
                          const boundary_condition *conditions) {
    raster_operator *op = (raster_operator *)base;
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    swi_rest_prepare(&op->rest, op->grid, &base->tiles, conditions);
    TRY(swi_edges_build(op->grid, conditions, &op->edges));
    return climbs_steps(with) ? swi_banks_prepare(op->grid, &op->edges, &op->banks) : SWE_OK;
}

static void destroy(mesh_operator *base) {
    raster_operator *op = (raster_operator *)base;

    swi_edges_free(&op->edges);
    free(op->banks.patterns);
    swi_free_workspaces(op->workspaces);
    swi_rest_free(&op->rest);
    free(op->tasks);
    free(op->results);
    free(op->infiltrated);
    free(base->active);
    free(op);
}

static const operator_kind raster_kind = {.prepare = prepare,
                                          .sweep = run_sweep,
                                          .finalise = finalise,
                                          .cfl_rate = cfl_rate,
                                          .destroy = destroy,
                                          .changed = changed};

swe_status swi_raster_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                      mesh_operator **op) {
    raster_operator *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->grid = swi_as_raster(mesh);
    made->linear = swi_scheme_is_linear(scheme);
    mesh_operator *base = &made->base;
    base->kind = &raster_kind;
    base->tiles = swi_tiling(made->grid->columns, made->grid->rows);
    base->useful_threads = base->tiles.tile_count;
    base->active = swi_active_spans(mesh, &base->tiles);
    made->tasks = swi_allocate(swi_most_tasks(&base->tiles), sizeof *made->tasks);
    made->results = swi_allocate(swi_most_tasks(&base->tiles), sizeof *made->results);
    made->infiltrated = swi_allocate(base->tiles.strip_count, sizeof *made->infiltrated);
    if (!base->active || !made->tasks || !made->results || !made->infiltrated ||
        swi_rest_create(&base->tiles, &made->rest) != SWE_OK) {
        destroy(base);
        return SWE_NO_MEMORY;
    }
    *op = base;
    return SWE_OK;
}
