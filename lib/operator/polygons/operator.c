/* The operator on polygons: its work space, and the order of a sweep's phases. */
#include "core/error.h"
#include "core/memory.h"
#include "operator/polygons/sweep.h"

/* With fewer strips than this for each, threads spend their time waiting for one another. */
enum { STRIPS_FOR_A_THREAD = 2 };

enum { PACK_SHIFT = 3 };
_Static_assert(1 << PACK_SHIFT == LANES, "a node of a part is a pack");

typedef swe_status (*phase)(const polygon_strip *s);

typedef struct {
    polygon_operator *op;
    phase run;
    const run_list *list; /* or NULL for the strips that are awake */
} phase_task;

static strip_state *state_of(const polygon_operator *op, size_t task) {
    return op->job->physics->within ? &op->runs[task] : &op->strips[op->awake[task]];
}

static size_t count_tasks(const polygon_operator *op, zone where) {
    const mesh_part *within = op->job->physics->within;
    return within ? within->zones[where].count : op->awake_count;
}

static swe_status run_strip(void *context, size_t task, size_t worker) {
    const phase_task *asked = context;
    polygon_operator *op = asked->op;
    const tiling *tiles = &op->base.tiles;
    const span own =
        asked->list ? asked->list->runs[task] : swi_tile(tiles, op->awake[task]).columns;
    strip_state *state = state_of(op, task);
    if (asked->list) state->touched = (span){own.from, (int)padded(own.to)};
    return asked->run(&(polygon_strip){
        op, &op->cells, op->job, op->job->physics, &op->workspaces[worker], state,
        (size_t)(own.from / tiles->strip_width), (size_t)own.from, padded(own.to)});
}

static swe_status on_strips(polygon_operator *op, zone where, phase run) {
    const physics *with = op->job->physics;
    phase_task task = {op, run, with->within ? &with->within->zones[where] : NULL};
    if (task.list) return run_zone(with->pool, task.list, run_strip, &task);
    return swi_pool_run(with->pool, op->awake_count, run_strip, &task);
}

static swe_status find_side_water(polygon_operator *op, bool on_prediction) {
    op->on_prediction = on_prediction;
    TRY(on_strips(op, READ, swi_polygons_load));
    return on_strips(op, keeps_slopes(op, op->job) ? OWN : NEAR, swi_polygons_reconstruct);
}

/* The strips that it loads count as awake, so that a later sweep of all clears them. */
static void wake_part(polygon_operator *op, const mesh_part *within) {
    const run_list *read = &within->zones[READ];
    for (size_t k = 0; k < read->count; k++)
        op->strips[read->runs[k].from / op->base.tiles.strip_width].is_awake = true;
    for (zone where = OWN; where <= NEAR; where++)
        memset(op->runs, 0, within->zones[where].count * sizeof *op->runs);
}

static swe_status run_border_batch(void *context, size_t task, size_t worker) {
    polygon_operator *op = context;
    const span batch = border_batch(op->job->physics->within, task);
    return swi_polygons_solve_borders(&(polygon_strip){op, &op->cells, op->job, op->job->physics,
                                                       &op->workspaces[worker], NULL, 0,
                                                       (size_t)batch.from, (size_t)batch.to});
}

static swe_status solve_borders(polygon_operator *op, sweep *job) {
    TRY(run_borders(job->physics->pool, job->physics->within, run_border_batch, op));
    for (size_t k = 0; k < op->workspace_count; k++) {
        job->face_fluxes += op->workspaces[k].border_fluxes;
        op->workspaces[k].border_fluxes = 0;
    }
    return SWE_OK;
}

static swe_status run_phases(polygon_operator *op, sweep *job) {
    if (job->physics->within) wake_part(op, job->physics->within);
    else swi_wake_strips(op);
    if (job->mode == SWEEP_SPLIT) TRY(find_side_water(op, true));
    TRY(find_side_water(op, false));
    if (job->fluxes == NO_FLUXES) return SWE_OK;
    const bool has_borders_apart = keeps_slopes(op, job);
    TRY(on_strips(op, has_borders_apart ? OWN : NEAR, swi_polygons_solve_faces));
    if (has_borders_apart) TRY(solve_borders(op, job));
    if (op->lines && !job->physics->drops_slopes) TRY(swi_raster_correct_lines(op));
    if (job->mode >= SWEEP_WAVES) TRY(on_strips(op, NEAR, swi_polygons_correct));
    for (size_t k = 0; k < count_tasks(op, NEAR); k++)
        job->face_fluxes += state_of(op, k)->face_fluxes;
    const zone drained = job->mode >= SWEEP_WAVES ? NEAR : OWN;
    if (job->mode != SWEEP_RATE) TRY(on_strips(op, drained, swi_polygons_find_shares));
    for (size_t k = 0; k < count_tasks(op, drained); k++)
        if (state_of(op, k)->is_overdrawn) swi_hold_back(op, state_of(op, k)->touched);
    return on_strips(op, OWN, swi_polygons_update);
}

static swe_status gather_results(polygon_operator *op, sweep *job, swe_status status) {
    double fastest = 0;
    for (size_t k = 0; k < count_tasks(op, OWN); k++) {
        fastest = greater(fastest, state_of(op, k)->fastest);
        job->infiltrated += state_of(op, k)->infiltrated;
    }
    job->to->signal_rate = fastest;
    job->to->settled = status == SWE_OK && job->mode != SWEEP_RATE;
    /* Stale values reach plug-ins as padding, so they must stay finite. */
    if (status != SWE_OK || isinf(fastest))
        memset(op->workspaces, 0, op->workspace_count * sizeof *op->workspaces);
    op->job = NULL;
    return status;
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    polygon_operator *op = (polygon_operator *)base;
    op->job = job;
    return gather_results(op, job, run_phases(op, job));
}

static swe_status settle(mesh_operator *base, const physics *with, vector *state) {
    polygon_operator *op = (polygon_operator *)base;
    sweep job = {.physics = with, .mode = SWEEP_EULER, .to = state};
    op->job = &job;
    op->awake_count = 0;
    for (uint32_t k = 0; !with->within && k < base->tiles.strip_count; k++)
        if (!is_empty(state->used[k])) op->awake[op->awake_count++] = k;
    return gather_results(op, &job, on_strips(op, OWN, swi_polygons_settle));
}

static double signal_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    return swi_polygon_signal_rate(&((const polygon_operator *)base)->cells, gravity, cell, held);
}

static swe_status prepare(mesh_operator *base, const physics *with,
                          const rim_condition *conditions) {
    polygon_operator *op = (polygon_operator *)base;
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    if (with->scheme->part[RECONSTRUCTION].reconstruction.correct_line)
        TRY(swi_raster_prepare_lines(op, with));
    const bool is_new = swi_layout_link(&op->cells, conditions);
    return is_new || !op->beside ? swi_find_strips_beside(op) : SWE_OK;
}

static void destroy(mesh_operator *base) {
    polygon_operator *op = (polygon_operator *)base;
    swi_layout_free(&op->cells);
    void *arrays[] = {
        op->start,  op->is_live,    op->midway_depth, op->midway_u, op->midway_v,
        op->share,  op->high_share, op->lines,        op->water,    op->predicted_water,
        op->flux,   op->terms,      op->strips,       op->runs,     op->first_beside,
        op->beside, op->awake,      op->workspaces,   base->active, op};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static const operator_kind polygon_kind = {.prepare = prepare,
                                           .sweep = run_sweep,
                                           .settle = settle,
                                           .signal_rate = signal_rate,
                                           .destroy = destroy,
                                           .crossings = swi_polygon_crossings,
                                           .passed = swi_polygon_passed};

#define ALLOCATE(array, count)                                                                     \
    do {                                                                                           \
        (array) = swi_allocate(count, sizeof *(array));                                            \
        if (!(array)) return SWE_NO_MEMORY;                                                        \
    } while (0)

static swe_status allocate(polygon_operator *op, const swe_mesh *mesh, const swe_scheme *scheme) {
    const size_t cells = op->cells.padded_count, sides = cells * op->cells.slots_in_pack,
                 strips = op->base.tiles.strip_count;
    ALLOCATE(op->start, cells);
    ALLOCATE(op->is_live, cells);
    ALLOCATE(op->midway_depth, cells);
    ALLOCATE(op->midway_u, cells);
    ALLOCATE(op->midway_v, cells);
    ALLOCATE(op->share, cells);
    ALLOCATE(op->water, sides);
    ALLOCATE(op->flux, sides);
    ALLOCATE(op->strips, strips);
    ALLOCATE(op->runs, most_runs(&op->base.tiles, op->base.stencil));
    ALLOCATE(op->first_beside, strips + 1);
    ALLOCATE(op->awake, strips);
    if (swi_scheme_is_wide(scheme)) ALLOCATE(op->high_share, AXES * cells);
    if (swi_scheme_corrects_fluxes(scheme)) ALLOCATE(op->terms, sides);
    if (scheme->part[INTEGRATOR].head.traits & SWE_USES_SPLITTING)
        ALLOCATE(op->predicted_water, sides);
    for (size_t cell = 0; cell < cells; cell++) op->start[cell].bed = op->cells.bed[cell];
    op->base.active = swi_active_spans(mesh, &op->base.tiles);
    return op->base.active ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_polygon_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op) {
    polygon_operator *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->linear = swi_scheme_is_linear(scheme);
    mesh_operator *base = &made->base;
    base->kind = &polygon_kind;
    swe_status status = swi_layout_create(mesh, &made->cells);
    if (status == SWE_OK) {
        base->tiles = made->cells.tiles;
        base->useful_threads =
            (base->tiles.tile_count + STRIPS_FOR_A_THREAD - 1) / STRIPS_FOR_A_THREAD;
        base->stencil = swi_scheme_corrects_fluxes(scheme) ? (part_stencil){PACK_SHIFT, 2, 3, false}
                                                           : (part_stencil){PACK_SHIFT, 1, 1, true};
        made->damps_whirls =
            made->cells.has_triangles && scheme->part[RECONSTRUCTION].reconstruction.order > 1;
        status = allocate(made, mesh, scheme);
    }
    if (status == SWE_OK) *op = base;
    else destroy(base);
    return status;
}
