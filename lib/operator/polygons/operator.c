/* The operator on polygons: the order of a sweep's phases, and how the threads share each. A phase
 * is run on each active strip, or on each run of cells in a zone of a subdomain. */
#include "core/error.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/imposed.h"

typedef swe_status (*phase)(const polygon_strip *s);

static inline strip_state *state_of(const polygon_operator *op, size_t task) {
    return op->job->numerics->within ? &op->runs[task] : &op->strips[op->active_strips[task]];
}

static inline size_t count_tasks(const polygon_operator *op, zone where) {
    const subdomain *within = op->job->numerics->within;
    return within ? within->zones[where].count : op->active_count;
}

/* A thread takes several strips in a row, since neighbours share much of what they read. It still
 * gets about this many tasks, so that the threads end together. */
enum { TASKS_FOR_A_THREAD = 8 };

typedef struct {
    polygon_operator *op;
    phase run, following; /* one may be NULL */
    const run_list *list; /* or NULL for the active strips */
    size_t count, in_group;
} phase_task;

static span cells_of_strip(const polygon_operator *op, size_t index) {
    return swi_tile(&op->base.tiles, index).columns;
}

static span cells_of(const phase_task *asked, size_t task) {
    return asked->list ? asked->list->runs[task]
                       : cells_of_strip(asked->op, asked->op->active_strips[task]);
}

INLINE polygon_strip strip_of(polygon_operator *op, size_t worker, strip_state *state, span own,
                              span next) {
    const size_t first = (size_t)own.from, end = padded(own.to),
                 furthest = op->cells.padded_count - (end - first);
    return (polygon_strip){op,
                           &op->cells,
                           op->job,
                           op->job->numerics,
                           &op->workspaces[worker],
                           state,
                           (size_t)(own.from / op->base.tiles.strip_width),
                           first,
                           end,
                           (size_t)next.from < furthest ? (size_t)next.from : furthest};
}

static swe_status run_strip(const phase_task *asked, phase run, size_t task, size_t worker) {
    const span own = cells_of(asked, task);
    strip_state *state = state_of(asked->op, task);
    if (asked->list) state->touched = (span){own.from, (int)padded(own.to)};
    const polygon_strip s = strip_of(asked->op, worker, state, own,
                                     task + 1 < asked->count ? cells_of(asked, task + 1) : own);
    return run(&s);
}

/* Runs the following phase on a strip, if there is one, and tells it of the next. */
static swe_status follow_on(const phase_task *asked, size_t worker, uint32_t index, uint32_t next) {
    if (index == NONE) return SWE_OK;
    polygon_operator *op = asked->op;
    const polygon_strip s = strip_of(op, worker, &op->strips[index], cells_of_strip(op, index),
                                     cells_of_strip(op, next));
    return asked->following(&s);
}

/* The worker that finishes the last strip round another takes that one on to the following phase.
 * It delays each by one, so that each knows which to prefetch. */
static swe_status release_beside(const phase_task *asked, size_t worker, size_t index,
                                 uint32_t *held) {
    const polygon_operator *op = asked->op;
    for (size_t n = op->first_beside[index]; n < op->first_beside[index + 1]; n++) {
        strip_state *other = &op->strips[op->beside[n]];
        if (!other->is_active || atomic_fetch_sub(&other->awaited, 1) > 1) continue;
        TRY(follow_on(asked, worker, *held, op->beside[n]));
        *held = op->beside[n];
    }
    return SWE_OK;
}

static swe_status run_group(void *context, size_t group, size_t worker) {
    const phase_task *asked = context;
    const size_t first = group * asked->in_group;
    uint32_t held = NONE;
    for (size_t task = first; task < first + asked->in_group && task < asked->count; task++) {
        TRY(run_strip(asked, asked->run, task, worker));
        if (asked->following)
            TRY(release_beside(asked, worker, asked->op->active_strips[task], &held));
    }
    return follow_on(asked, worker, held, held);
}

/* `following` may be NULL. If not, it is run on each strip as soon as `run` has been on all round
 * it, without a barrier between the threads. */
static swe_status on_active_strips(polygon_operator *op, phase run, phase following) {
    thread_pool *pool = op->job->numerics->pool;
    const size_t count = op->active_count,
                 in_group = 1 + count / (TASKS_FOR_A_THREAD * swi_pool_size(pool));
    return swi_pool_run(pool, (count + in_group - 1) / in_group, run_group,
                        &(phase_task){op, run, following, NULL, count, in_group});
}

/* A subdomain's runs are short, so a task is a group of them with about a strip's cells. */
static swe_status on_groups(polygon_operator *op, zone where, pool_task group, phase run,
                            phase following) {
    const numerics *with = op->job->numerics;
    const run_list *list = &with->within->zones[where];
    const size_t in_group = 1 + STRIP_WIDTH * list->count / (list->cells + 1);
    return run_tasks(with->pool, list->cells, (list->count + in_group - 1) / in_group, group,
                     &(phase_task){op, run, following, list, list->count, in_group});
}

static swe_status on_strips(polygon_operator *op, zone where, phase run) {
    return op->job->numerics->within ? on_groups(op, where, run_group, run, NULL)
                                     : on_active_strips(op, run, NULL);
}

/* The last groups come first, since the phase before has left those in the cache. */
static swe_status run_group_with_interfaces(void *context, size_t group, size_t worker) {
    const phase_task *asked = context;
    polygon_operator *op = asked->op;
    const size_t end = asked->count - group * asked->in_group,
                 first = end > asked->in_group ? end - asked->in_group : 0;
    for (size_t task = first; asked->run && task < end; task++)
        TRY(run_strip(asked, asked->run, task, worker));
    const polygon_strip any = strip_of(op, worker, &op->runs[first], (span){0}, (span){0});
    TRY(swi_polygons_solve_interfaces(
        &any, (span){op->runs[first].interfaces.from, op->runs[end - 1].interfaces.to}));
    for (size_t task = first; task < end; task++)
        TRY(run_strip(asked, asked->following, task, worker));
    return SWE_OK;
}

/* Solves a subdomain's interfacess by groups of its own runs, between two phases on each group.
 * `before` may be NULL. */
static swe_status around_interfaces(polygon_operator *op, phase before, phase after) {
    return on_groups(op, OWN, run_group_with_interfaces, before, after);
}

static zone solved_zone(const polygon_operator *op) {
    return keeps_slopes(op, op->job) ? OWN : NEAR;
}

static swe_status load(polygon_operator *op, bool on_prediction) {
    op->on_prediction = on_prediction;
    op->skips_still_water = swi_polygons_skip_still_water(op->job);
    TRY(on_strips(op, READ, swi_polygons_load));
    if (op->skips_still_water) swi_find_skipped_strips(op);
    return SWE_OK;
}

static swe_status find_side_water(polygon_operator *op, bool on_prediction) {
    TRY(load(op, on_prediction));
    return on_strips(op, solved_zone(op), swi_polygons_reconstruct);
}

/* The strips that it loads count as active, so that a later sweep of all clears them. */
static void activate_subdomain(polygon_operator *op, const subdomain *within) {
    const run_list *read = &within->zones[READ];
    for (size_t k = 0; k < read->count; k++)
        op->strips[read->runs[k].from / op->base.tiles.strip_width].is_active = true;
    for (zone where = OWN; where <= NEAR; where++)
        memset(op->runs, 0, within->zones[where].count * sizeof *op->runs);
    const run_list *own = &within->zones[OWN];
    const face_set *set = &within->interfaces;
    for (size_t k = 0, end = 0; k < own->count; k++) {
        const size_t first = end;
        while (end < set->count && (int)pair_in(set, end).own.cell < own->runs[k].to) end++;
        op->runs[k].interfaces = (span){(int)first, (int)end};
    }
}

/* A strip that has all its fluxes is updated while they are in the cache. If a neighbour's outflows
 * are then limited it is updated again, so its base must not have been overwritten. */
static swe_status update_early(const polygon_strip *s) {
    if (s->job->mode != SWEEP_RATE) TRY(swi_polygons_find_outflows(s));
    return s->state->limits_outflow || s->job->to == s->job->base ? SWE_OK : swi_polygons_update(s);
}

static swe_status solve_and_update(const polygon_strip *s) {
    TRY(swi_polygons_solve_faces(s));
    return update_early(s);
}

static swe_status update_if_due(const polygon_strip *s) {
    return s->state->is_updated ? SWE_OK : swi_polygons_update(s);
}

static swe_status sweep_in_one_pass(polygon_operator *op) {
    TRY(load(op, false));
    return on_active_strips(op, swi_polygons_reconstruct, solve_and_update);
}

/* Only the fused kernel gives a run all its inner fluxes by itself. */
static swe_status sweep_with_interfaces(polygon_operator *op) {
    TRY(find_side_water(op, false));
    if (fuses_sides(op)) return around_interfaces(op, swi_polygons_solve_faces, update_early);
    TRY(on_strips(op, OWN, swi_polygons_solve_faces));
    return around_interfaces(op, NULL, update_early);
}

static swe_status sweep_in_phases(polygon_operator *op, const sweep *job, zone limited) {
    if (job->mode == SWEEP_SPLIT) TRY(find_side_water(op, true));
    TRY(find_side_water(op, false));
    TRY(on_strips(op, NEAR, swi_polygons_solve_faces));
    if (op->lines && !job->numerics->drops_slopes) TRY(swi_raster_correct_lines(op));
    if (job->mode >= SWEEP_WAVES) TRY(on_strips(op, NEAR, swi_polygons_correct));
    return job->mode == SWEEP_RATE ? SWE_OK : on_strips(op, limited, swi_polygons_find_outflows);
}

static swe_status run_phases(polygon_operator *op, sweep *job) {
    if (job->numerics->within) activate_subdomain(op, job->numerics->within);
    else swi_find_active_strips(op);
    if (job->fluxes == NO_FLUXES) return find_side_water(op, false);
    const zone limited = job->mode >= SWEEP_WAVES ? NEAR : OWN;
    if (keeps_slopes(op, job)) TRY(sweep_with_interfaces(op));
    else if (fuses_sides(op) && !job->numerics->within) TRY(sweep_in_one_pass(op));
    else TRY(sweep_in_phases(op, job, limited));
    for (size_t k = 0; k < count_tasks(op, solved_zone(op)); k++)
        job->face_fluxes += state_of(op, k)->face_fluxes;
    for (size_t k = 0; k < count_tasks(op, limited); k++)
        if (state_of(op, k)->limits_outflow) swi_limit_outflows(op, state_of(op, k)->touched);
    for (size_t k = 0; k < count_tasks(op, OWN); k++)
        if (!state_of(op, k)->is_updated) return on_strips(op, OWN, update_if_due);
    return SWE_OK;
}

static swe_status gather_results(polygon_operator *op, sweep *job, swe_status status) {
    double fastest = 0;
    for (size_t k = 0; k < count_tasks(op, OWN); k++) {
        fastest = greater(fastest, state_of(op, k)->fastest);
        job->infiltrated += state_of(op, k)->infiltrated;
    }
    job->to->cfl_rate = fastest;
    job->to->finalised = status == SWE_OK && job->mode != SWEEP_RATE;
    /* Stale values reach plug-ins as padding, so they must stay finite. */
    if (status != SWE_OK || isinf(fastest))
        memset(op->workspaces, 0, op->workspace_count * sizeof *op->workspaces);
    op->job = NULL;
    return status;
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    polygon_operator *op = (polygon_operator *)base;
    op->job = job;
    clear_flows(op->imposed.set);
    return gather_results(op, job, run_phases(op, job));
}

static swe_status finalise(mesh_operator *base, const numerics *with, vector *state) {
    polygon_operator *op = (polygon_operator *)base;
    sweep job = {.numerics = with, .mode = SWEEP_EULER, .to = state};
    op->job = &job;
    op->active_count = 0;
    for (uint32_t k = 0; !with->within && k < base->tiles.strip_count; k++)
        if (!is_empty(state->used[k])) op->active_strips[op->active_count++] = k;
    return gather_results(op, &job, on_strips(op, OWN, swi_polygons_finalise));
}

/* With fewer strips than this for each, threads spend their time waiting for one another. */
enum { STRIPS_FOR_A_THREAD = 2 };

enum { PACK_SHIFT = 3 };
_Static_assert(1 << PACK_SHIFT == LANES, "a node of a subdomain is a pack");

static swe_status prepare(mesh_operator *base, const numerics *with) {
    polygon_operator *op = (polygon_operator *)base;
    TRY(swi_refuse_inner_sets(with->sets, "polygons"));
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    if (with->scheme->part[RECONSTRUCTION].reconstruction.correct_line)
        TRY(swi_raster_prepare_lines(op, with));
    bool is_new = false;
    TRY(swi_layout_connect(&op->cells, with, &is_new));
    TRY(swi_list_imposed_sides(op, with->imposed));
    return is_new || !op->beside ? swi_find_strips_beside(op) : SWE_OK;
}

static void destroy(mesh_operator *base) {
    polygon_operator *op = (polygon_operator *)base;
    free_owned(&op->cells.owned);
    free_owned(&op->imposed.owned);
    free_owned(&op->owned);
    swi_free_workspaces(op->workspaces);
    void *arrays[] = {op->cells.ghosts, op->lines, op->beside, op};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

static const operator_kind polygon_kind = {.prepare = prepare,
                                           .sweep = run_sweep,
                                           .finalise = finalise,
                                           .cfl_rate = swi_polygon_cfl_rate,
                                           .destroy = destroy,
                                           .pairs = swi_polygon_pairs};

static swe_status allocate(polygon_operator *op, const swe_mesh *mesh, const swe_scheme *scheme) {
    owned_arrays *o = &op->owned;
    const size_t cells = op->cells.padded_count, sides = cells * op->cells.slots_in_pack,
                 strips = op->base.tiles.strip_count;
    double **of_cells[] = {&op->start.depth, &op->start.u,  &op->start.v,      &op->midway.depth,
                           &op->midway.u,    &op->midway.v, &op->outflow_share};
    for (size_t k = 0; k < COUNT_OF(of_cells); k++) OWN_ALIGNED(o, *of_cells[k], cells);
    OWN_ALIGNED(o, op->is_live, cells);
    OWN_ALIGNED(o, op->water, sides / LANES + 1);
    if (op->water) op->water[sides / LANES].bed_rise[0] = NO_FLUX_BED;
    OWN_ALIGNED(o, op->flux, sides / LANES);
    OWN_ALIGNED(o, op->strips, strips);
    OWN_ALIGNED(o, op->runs, most_runs(&op->base.tiles, op->base.stencil));
    OWN_ALIGNED(o, op->first_beside, strips + 1);
    OWN_ALIGNED(o, op->active_strips, strips);
    if (!swi_scheme_has_stock(scheme, LOCAL_STEPPING, "off"))
        OWN_ALIGNED(o, op->missing_force, sides / 2);
    if (swi_scheme_is_high_order(scheme)) OWN_ALIGNED(o, op->high_share, AXES * cells);
    if (swi_scheme_corrects_fluxes(scheme)) OWN_ALIGNED(o, op->terms, sides);
    if (scheme->part[INTEGRATOR].head.traits & SWE_USES_SPLITTING)
        OWN_ALIGNED(o, op->predicted_water, sides / LANES);
    op->base.active = own_array(o, swi_active_spans(mesh, &op->base.tiles));
    return o->status;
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
        base->stencil = swi_scheme_corrects_fluxes(scheme)
                            ? (subdomain_stencil){PACK_SHIFT, 2, 3, false}
                            : (subdomain_stencil){PACK_SHIFT, 1, 1, true};
        made->damps_vortices =
            made->cells.has_triangles && scheme->part[RECONSTRUCTION].reconstruction.order > 1;
        status = allocate(made, mesh, scheme);
    }
    if (status == SWE_OK) *op = base;
    else destroy(base);
    return status;
}
