/* The order of a sweep's phases. */
#include "core/error.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/tasks.h"

static zone solved_zone(const polygon_operator *op) {
    return keeps_slopes(op, op->job) ? OWN : NEAR;
}

static swe_status load(polygon_operator *op, bool on_prediction) {
    op->on_prediction = on_prediction;
    op->may_rest = swi_polygons_may_rest(op->job);
    TRY(swi_on_strips(op, READ, swi_polygons_load));
    if (op->may_rest) swi_find_resting_strips(op);
    return SWE_OK;
}

static swe_status find_side_water(polygon_operator *op, bool on_prediction) {
    TRY(load(op, on_prediction));
    return swi_on_strips(op, solved_zone(op), swi_polygons_reconstruct);
}

/* The strips that it loads count as awake, so that a later sweep of all clears them. */
static void wake_part(polygon_operator *op, const subdomain *within) {
    const run_list *read = &within->zones[READ];
    for (size_t k = 0; k < read->count; k++)
        op->strips[read->runs[k].from / op->base.tiles.strip_width].is_awake = true;
    for (zone where = OWN; where <= NEAR; where++)
        memset(op->runs, 0, within->zones[where].count * sizeof *op->runs);
    const run_list *own = &within->zones[OWN];
    for (size_t k = 0, end = 0; k < own->count; k++) {
        const size_t first = end;
        while (end < within->border_count && (int)within->borders[end].cell < own->runs[k].to)
            end++;
        op->runs[k].borders = (span){(int)first, (int)end};
    }
}

/* A strip that has all its fluxes goes on while they are in the cache. That stands unless a
 * neighbour proves to be overdrawn, so its base must outlive it. */
static swe_status update_early(const polygon_strip *s) {
    if (s->job->mode != SWEEP_RATE) TRY(swi_polygons_find_shares(s));
    return s->state->is_overdrawn || s->job->to == s->job->base ? SWE_OK : swi_polygons_update(s);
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
    return swi_on_awake_strips(op, swi_polygons_reconstruct, solve_and_update);
}

/* Only the fused kernel gives a run all its inner fluxes by itself. */
static swe_status sweep_with_borders(polygon_operator *op) {
    TRY(find_side_water(op, false));
    if (fuses_sides(op)) return swi_around_borders(op, swi_polygons_solve_faces, update_early);
    TRY(swi_on_strips(op, OWN, swi_polygons_solve_faces));
    return swi_around_borders(op, NULL, update_early);
}

static swe_status sweep_in_phases(polygon_operator *op, const sweep *job, zone drained) {
    if (job->mode == SWEEP_SPLIT) TRY(find_side_water(op, true));
    TRY(find_side_water(op, false));
    TRY(swi_on_strips(op, NEAR, swi_polygons_solve_faces));
    if (op->lines && !job->numerics->drops_slopes) TRY(swi_raster_correct_lines(op));
    if (job->mode >= SWEEP_WAVES) TRY(swi_on_strips(op, NEAR, swi_polygons_correct));
    return job->mode == SWEEP_RATE ? SWE_OK : swi_on_strips(op, drained, swi_polygons_find_shares);
}

static swe_status run_phases(polygon_operator *op, sweep *job) {
    if (job->numerics->within) wake_part(op, job->numerics->within);
    else swi_wake_strips(op);
    if (job->fluxes == NO_FLUXES) return find_side_water(op, false);
    const zone drained = job->mode >= SWEEP_WAVES ? NEAR : OWN;
    if (keeps_slopes(op, job)) TRY(sweep_with_borders(op));
    else if (fuses_sides(op) && !job->numerics->within) TRY(sweep_in_one_pass(op));
    else TRY(sweep_in_phases(op, job, drained));
    for (size_t k = 0; k < count_tasks(op, solved_zone(op)); k++)
        job->face_fluxes += state_of(op, k)->face_fluxes;
    for (size_t k = 0; k < count_tasks(op, drained); k++)
        if (state_of(op, k)->is_overdrawn) swi_hold_back(op, state_of(op, k)->touched);
    for (size_t k = 0; k < count_tasks(op, OWN); k++)
        if (!state_of(op, k)->is_updated) return swi_on_strips(op, OWN, update_if_due);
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

swe_status swi_sweep_polygons(mesh_operator *base, sweep *job) {
    polygon_operator *op = (polygon_operator *)base;
    op->job = job;
    return gather_results(op, job, run_phases(op, job));
}

swe_status swi_finalise_polygons(mesh_operator *base, const numerics *with, vector *state) {
    polygon_operator *op = (polygon_operator *)base;
    sweep job = {.numerics = with, .mode = SWEEP_EULER, .to = state};
    op->job = &job;
    op->awake_count = 0;
    for (uint32_t k = 0; !with->within && k < base->tiles.strip_count; k++)
        if (!is_empty(state->used[k])) op->awake[op->awake_count++] = k;
    return gather_results(op, &job, swi_on_strips(op, OWN, swi_polygons_finalise));
}
