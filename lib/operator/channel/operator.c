/* The operator on channels: runs the phases of a sweep. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* With fewer strips than this for each, threads spend their time waiting for one another. */
enum { STRIPS_FOR_A_THREAD = 4 };

typedef swe_status (*phase)(const channel_strip *s);

typedef struct {
    channel_operator *op;
    phase run;
    const run_list *list; /* or NULL for every strip */
} phase_task;

static swe_status run_strip(void *context, size_t index, size_t worker) {
    const phase_task *task = context;
    channel_operator *op = task->op;
    const int width = op->base.tiles.strip_width, from = (int)index * width;
    const span cells = task->list
                           ? task->list->runs[index]
                           : overlap((span){from, from + width}, (span){0, op->base.tiles.columns});
    return task->run(&(channel_strip){op, &op->cells, op->job, op->job->numerics,
                                      &op->workspaces[worker], &op->results[index],
                                      (size_t)cells.from, span_length(cells)});
}

static swe_status on_strips(channel_operator *op, zone where, phase run) {
    const numerics *with = op->job->numerics;
    phase_task task = {op, run, with->within ? &with->within->zones[where] : NULL};
    if (task.list)
        return run_tasks(with->pool, task.list->cells, task.list->count, run_strip, &task);
    return swi_pool_run(with->pool, op->base.tiles.tile_count, run_strip, &task);
}

static swe_status on_this_thread(channel_operator *op, phase run) {
    return run_strip(&(phase_task){op, run, NULL}, 0, 0);
}

static size_t own_tasks(const channel_operator *op) {
    const subdomain *within = op->job->numerics->within;
    return within ? within->zones[OWN].count : op->base.tiles.tile_count;
}

static swe_status load_input(const channel_strip *s) {
    swi_channel_load(s, &s->job->from->water);
    return SWE_OK;
}

static swe_status load_prediction(const channel_strip *s) {
    swi_channel_load(s, &s->job->predicted->water);
    return SWE_OK;
}

static swe_status find_cfl_rate(channel_operator *op, vector *state) {
    TRY(on_strips(op, OWN, swi_channel_find_rates));
    state->cfl_rate = 0;
    for (size_t k = 0; k < own_tasks(op); k++)
        state->cfl_rate = greater(state->cfl_rate, op->results[k].fastest);
    state->finalised = true;
    op->loaded = op->job->numerics->within ? NULL : state->water.of[MASS];
    return SWE_OK;
}

/* Each run of cells has a face more than it has cells, and each reach likewise. */
static size_t count_faces(const channel_operator *op, const subdomain *within) {
    if (!within) return op->channel->mesh.cell_count + op->channel->reach_count;
    const run_list *list = &within->zones[within->stencil.near > 1 ? NEAR : OWN];
    size_t count = list->cells;
    for (size_t k = 0; k < list->count; k++)
        count += k == 0 || list->runs[k].from != list->runs[k - 1].to;
    return count;
}

static swe_status find_fluxes(channel_operator *op, sweep *job, bool is_loaded) {
    if (job->mode == SWEEP_SPLIT) {
        TRY(on_strips(op, READ, load_prediction));
        TRY(on_strips(op, NEAR, swi_channel_keep_prediction));
    }
    if (!is_loaded || job->mode == SWEEP_SPLIT) TRY(on_strips(op, READ, load_input));
    if (job->fluxes == FROZEN_FLUXES) return on_strips(op, OWN, swi_channel_thaw);

    job->face_fluxes = count_faces(op, job->numerics->within);
    TRY(on_strips(op, NEAR, swi_channel_reconstruct));
    TRY(on_this_thread(op, swi_channel_solve_boundaries));
    TRY(on_strips(op, NEAR, swi_channel_solve_faces));
    if (op->lines && !job->numerics->drops_slopes)
        TRY(on_this_thread(op, swi_channel_correct_lines));
    if (job->mode == SWEEP_WAVES) TRY(on_strips(op, NEAR, swi_channel_limit_waves));
    if (job->mode == SWEEP_SPLIT) TRY(on_strips(op, NEAR, swi_channel_limit_antidiffusion));
    return SWE_OK;
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    channel_operator *op = (channel_operator *)base;
    const bool is_loaded = job->from->finalised && op->loaded == job->from->water.of[MASS];
    op->job = job;
    op->loaded = NULL;
    TRY(find_fluxes(op, job, is_loaded));
    if (job->fluxes == FREEZE_FLUXES) {
        if (is_loaded) op->loaded = job->from->water.of[MASS];
        TRY(on_strips(op, OWN, swi_channel_freeze));
        return on_this_thread(op, swi_channel_freeze_interfaces);
    }

    if (!job->numerics->within) swi_vector_use_all(job->to, &base->tiles);
    job->to->finalised = false;
    memset(op->results, 0, own_tasks(op) * sizeof *op->results);
    TRY(on_strips(op, NEAR, swi_channel_find_outflows));
    TRY(on_this_thread(op, swi_channel_limit_boundaries));
    TRY(on_strips(op, OWN, swi_channel_update));
    if (job->numerics->within) TRY(on_this_thread(op, swi_channel_measure_interfaces));
    job->rained = 0;
    for (size_t k = 0; k < own_tasks(op); k++) {
        job->rained += op->results[k].rained;
        job->infiltrated += op->results[k].infiltrated;
    }
    return job->mode == SWEEP_RATE ? SWE_OK : find_cfl_rate(op, job->to);
}

static swe_status finalise(mesh_operator *base, const numerics *with, vector *state) {
    channel_operator *op = (channel_operator *)base;
    const sweep job = {.numerics = with, .from = state, .to = state};
    op->job = &job;
    swe_status status = on_strips(op, OWN, load_input);
    if (status == SWE_OK) status = find_cfl_rate(op, state);
    op->job = NULL;
    return status;
}

static double cfl_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    const reach_cells *c = &((const channel_operator *)base)->cells;
    if (!(held.of[MASS] >= 0)) return NAN;
    const section *table = table_of(&c->rows, cell);
    const wetted w = wetted_to_area(
        &table->rows[row_near(table, held.of[MASS], true, c->rows.row[cell])], held.of[MASS]);
    const double speed = fabs(held.of[MOMENTUM_X]) / greater(TINY, w.area);
    return (speed + celerity_against(velocity_profile_of(w), celerity_of(w, gravity), -speed)) /
           length_of(&c->rows.cells[cell]);
}

static void finish(const mesh_operator *base, const numerics *with, vector *result) {
    const channel_operator *op = (const channel_operator *)base;
    const run_list all = {&(span){0, base->tiles.columns}, 1, 0};
    const run_list *own = with->within ? &with->within->zones[OWN] : &all;
    for (const span *run = own->runs; run < own->runs + own->count; run++)
        memcpy(result->water.of[FACE_FLOW] + run->from, op->cells.through + run->from,
               span_length(*run) * sizeof(double));
}

static swe_status prepare(mesh_operator *base, const numerics *with) {
    channel_operator *op = (channel_operator *)base;
    const channel *c = op->channel;
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    if (with->scheme->part[RECONSTRUCTION].reconstruction.correct_line)
        TRY(swi_prepare_lines(1, c->mesh.cell_count, &op->lines, &op->line_count));
    swi_channel_connect(op, with);
    return SWE_OK;
}

static void destroy(mesh_operator *base) {
    channel_operator *op = (channel_operator *)base;
    swi_free_workspaces(op->workspaces);
    free_owned(&op->cells.owned);
    free(op->lines);
    free(op);
}

static const operator_kind channel_kind = {.prepare = prepare,
                                           .sweep = run_sweep,
                                           .finalise = finalise,
                                           .cfl_rate = cfl_rate,
                                           .destroy = destroy,
                                           .finish = finish,
                                           .keep_frozen = swi_channel_keep_frozen,
                                           .pairs = swi_channel_pairs};

swe_status swi_channel_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                       mesh_operator **op) {
    channel_operator *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->channel = swi_as_channel(mesh);
    made->linear = swi_scheme_is_linear(scheme);
    const swe_bed *bed = &scheme->part[BED].bed;
    made->follows_backwater = made->linear && swi_scheme_calls_limiter(scheme) &&
                              !swi_scheme_is_high_order(scheme) && !bed->correct &&
                              (bed->traits & SWE_WELL_BALANCED);
    made->extends_to_boundaries = scheme->part[RECONSTRUCTION].reconstruction.order == 1 &&
                                  (bed->correct || !(bed->traits & SWE_WELL_BALANCED));
    mesh_operator *base = &made->base;
    base->kind = &channel_kind;
    base->tiles = swi_tiling(mesh->cell_count, 1);
    base->useful_threads = (base->tiles.tile_count + STRIPS_FOR_A_THREAD - 1) / STRIPS_FOR_A_THREAD;
    owned_arrays *o = &made->cells.owned;
    base->active = own_array(o, swi_active_spans(mesh, &base->tiles));
    /* The trend towards a boundary is that of the three cells behind it. */
    const int near = swi_scheme_corrects_fluxes(scheme) ? 2 : 1;
    base->stencil = (subdomain_stencil){0, near, near + 3, false};
    OWN_ITEMS(o, made->results, most_runs(&base->tiles, base->stencil));
    /* No group has more faces than a junction of all the reaches' ends. */
    OWN_ITEMS(o, made->problems, ENDS * made->channel->reach_count);
    OWN_ITEMS(o, made->solutions, ENDS * made->channel->reach_count);
    const swe_status status = swi_channel_lay_out(made->channel, scheme, &made->cells);
    if (status == SWE_OK) *op = base;
    else destroy(base);
    return status;
}
