/* The operator on a raster: shares the tiles among the workers and gathers their results. */
#include "core/error.h"
#include "core/memory.h"
#include "operator/raster/tile.h"

typedef struct {
    double fastest, infiltrated;
    uint64_t face_fluxes;
} tile_result;

typedef struct {
    mesh_operator base;
    const raster *grid;
    bool linear;
    edge_map edges;
    workspace *workspaces;
    size_t workspace_count;
    tile_result *results;
    const sweep *job;
} raster_operator;

static pipeline start_tile(const raster_operator *op, size_t index, size_t worker) {
    workspace *work = &op->workspaces[worker];
    memset(work->fastest, 0, sizeof work->fastest);
    memset(work->infiltrated, 0, sizeof work->infiltrated);
    return (pipeline){.job = op->job,
                      .grid = op->grid,
                      .tiles = &op->base.tiles,
                      .edges = &op->edges,
                      .work = work,
                      .tile = swi_tile(&op->base.tiles, index),
                      .isa = op->job->physics->isa,
                      .linear = op->linear,
                      .per_length = {1 / op->grid->dx, 1 / op->grid->dy}};
}

static void finish_tile(const pipeline *p, tile_result *result) {
    double fastest = 0, infiltrated = 0;
    for (size_t i = index_of(p, p->tile.columns.from); i < index_of(p, p->tile.columns.to); i++) {
        fastest = greater(fastest, p->work->fastest[i]);
        infiltrated += p->work->infiltrated[i];
    }
    result->fastest = fastest;
    result->infiltrated = infiltrated * p->grid->dx * p->grid->dy;
}

static swe_status sweep_tile(void *context, size_t index, size_t worker) {
    const raster_operator *op = context;
    const pipeline p = start_tile(op, index, worker);
    TRY(swi_sweep_tile(&p, op->base.active, &op->results[index].face_fluxes));
    finish_tile(&p, &op->results[index]);
    return SWE_OK;
}

static swe_status settle_tile(void *context, size_t index, size_t worker) {
    const raster_operator *op = context;
    const pipeline p = start_tile(op, index, worker);
    for (int j = p.tile.rows.from; j < p.tile.rows.to; j++) swi_settle_row(&p, op->job->to, j);
    finish_tile(&p, &op->results[index]);
    return SWE_OK;
}

static swe_status run_tiles(raster_operator *op, sweep *job, pool_task task) {
    op->job = job;
    swe_status status = swi_pool_run(job->physics->pool, op->base.tiles.tile_count, task, op);
    op->job = NULL;

    double fastest = 0;
    for (size_t k = 0; k < op->base.tiles.tile_count; k++) {
        fastest = greater(fastest, op->results[k].fastest);
        job->infiltrated += op->results[k].infiltrated;
        job->face_fluxes += op->results[k].face_fluxes;
    }
    job->to->signal_rate = fastest;
    job->to->settled = status == SWE_OK && job->mode != SWEEP_RATE;
    /* Stale values reach plug-ins as padding, so they must stay finite. */
    if (status != SWE_OK || isinf(fastest))
        memset(op->workspaces, 0, op->workspace_count * sizeof *op->workspaces);
    return status;
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    return run_tiles((raster_operator *)base, job, sweep_tile);
}

static swe_status settle(mesh_operator *base, const physics *with, vector *state) {
    sweep job = {.physics = with, .mode = SWEEP_EULER, .to = state};
    return run_tiles((raster_operator *)base, &job, settle_tile);
}

static double signal_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    (void)cell;
    const raster *grid = ((const raster_operator *)base)->grid;
    return raster_signal_rate(gravity, 1 / grid->dx, 1 / grid->dy, held.of[MASS],
                              held.of[MOMENTUM_X], held.of[MOMENTUM_Y]);
}

static swe_status prepare(mesh_operator *base, const physics *with,
                          const rim_condition *conditions) {
    raster_operator *op = (raster_operator *)base;
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    return swi_edges_build(op->grid, conditions, &op->edges);
}

static void destroy(mesh_operator *base) {
    raster_operator *op = (raster_operator *)base;

    swi_edges_free(&op->edges);
    free(op->workspaces);
    free(op->results);
    free(base->active);
    free(op);
}

static const operator_kind raster_kind = {.prepare = prepare,
                                          .sweep = run_sweep,
                                          .settle = settle,
                                          .signal_rate = signal_rate,
                                          .destroy = destroy};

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
    made->results = swi_allocate(base->tiles.tile_count, sizeof *made->results);
    if (!base->active || !made->results) {
        destroy(base);
        return SWE_NO_MEMORY;
    }
    *op = base;
    return SWE_OK;
}
