#include "time/driver.h"

#include "hydraulics/pumps.h"
#include "mesh/subgrid/subgrid.h"

/* An adaptive step of a lesser Courant number is far too short. */
#define CRAWL 1e-3

/* Bounds a trial step on dry land (s). */
#define LONGEST_TRIAL 1e6

#define AN_INSTANT 1e-6 /* s */

/* SWE_RETRY, with a message that names the cell of a state whose waves are fastest. */
static swe_status too_fast(const time_driver *driver, const vector *state) {
    size_t cell = swi_worst_cell(driver->model, state);
    const swe_status status =
        FAIL(SWE_RETRY, "no step is short enough for the waves in %s, which cross it in %g s",
             swi_mesh_label(driver->mesh, cell).text, 1 / state->cfl_rate);
    return swi_blame_worst(driver->model, state, cell, status);
}

/* Under a steady force the speed grows with the step, and the Courant number with its square. */
double swi_step_within_limit(const time_driver *driver, double cfl_rate, double dt) {
    const double courant = dt * cfl_rate;
    if (courant <= OVERSHOOT * driver->scheme->part[INTEGRATOR].integrator.courant_limit) return dt;
    return dt * sqrt(swi_driver_courant(driver) / courant);
}

/* A channel's flows through its faces are those of its last sweep. */
static swe_status sweep_the_end(time_driver *driver, double end) {
    swe_system *system = &driver->system;
    if (!system->has_face_flow || !integrator_is(system, SWE_IMPLICIT)) return SWE_OK;
    return swi_system_rate(system, end, &system->vectors[SWE_VECTOR_END],
                           own_vector(system, NEWTON_RATE));
}

/* Pumps switch between steps, so one far longer than an explicit step must end when they do. */
static double step_to_switch(const time_driver *driver, const vector *result, double dt) {
    if (!uses_plain_rates(&driver->system) || seeks_steady(driver)) return dt;
    const double due =
        greater(swi_step_to_switch(&driver->model->structures, driver->state, &result->water, dt),
                1 / result->cfl_rate);
    return due < 0.9 * dt ? due : dt;
}

swe_status swi_attempt_globally(time_driver *driver, void *unused, double end, int32_t retries,
                                double *shorter) {
    (void)unused;
    swe_system *system = &driver->system;
    vector *result = vector_of(driver, SWE_VECTOR_END);
    const double start = driver->state->time, dt = end - start;
    forcing *f = &driver->model->forcing;
    if (!seeks_steady(driver))
        TRY(swi_forcing_begin_attempt(f, driver->model->op, vector_of(driver, SWE_VECTOR_START),
                                      start, dt));
    swe_status status = swi_attempt_with_friction(system, &driver->friction, start, dt, retries);
    swi_forcing_end_attempt(f, system->vectors[SWE_VECTOR_END].weights.of);
    *shorter = swi_system_shorter(system, dt, retries);
    TRY(status);
    *shorter = system->is_fixed ? dt : swi_step_within_limit(driver, result->cfl_rate, dt);
    if (!system->is_fixed) *shorter = lesser(*shorter, step_to_switch(driver, result, dt));
    status = *shorter < dt ? too_fast(driver, result) : sweep_the_end(driver, end);
    if (status != SWE_OK) swi_system_forget(system);
    else if (driver->model->op->kind->finish)
        driver->model->op->kind->finish(driver->model->op, &driver->model->numerics, result);
    return status;
}

/* The plainest strategy: all cells take the same step. */
const strategy_kind swi_global_steps = {.attempt = swi_attempt_globally};

static const strategy_kind *wanted_strategy(const time_driver *driver) {
    if (driver->control.refinement_levels > 1) return &swi_refinement;
    if (swi_scheme_has_stock(driver->scheme, LOCAL_STEPPING, "levels")) return &swi_local_levels;
    return swi_scheme_has_stock(driver->scheme, LOCAL_STEPPING, "frozen-flux") ? &swi_frozen_fluxes
                                                                               : &swi_global_steps;
}

static void free_strategy(strategy *freed) {
    if (freed->own && freed->kind->free_own) freed->kind->free_own(freed->own);
    free(freed->own);
    *freed = (strategy){&swi_global_steps, NULL};
}

/* Takes up the strategy that the scheme and the options ask for. */
static swe_status prepare_strategy(time_driver *driver) {
    const strategy_kind *kind = wanted_strategy(driver);
    if (kind != driver->strategy.kind) {
        void *own = swi_allocate(kind->own_size, 1);
        if (!own) return SWE_NO_MEMORY;
        free_strategy(&driver->strategy);
        driver->model->op->rates = NULL;
        driver->strategy = (strategy){kind, own};
    }
    return kind->prepare ? kind->prepare(driver, driver->strategy.own) : SWE_OK;
}

swe_status swi_driver_create(time_driver *driver, flow_model *model, swe_scheme *scheme,
                             swe_state *state, step_observer observer) {
    *driver = (time_driver){.model = model, scheme, state, model->mesh, .observer = observer};
    driver->strategy.kind = &swi_global_steps;
    swe_system *system = &driver->system;
    TRY(swi_system_create_on(system, &swi_model_system, model->mesh, model->op, &model->numerics));
    model->boundaries.follows_rivers = !integrator_is(system, SWE_IMPLICIT);
    return swi_friction_create(&driver->friction, system, model->mesh);
}

void swi_driver_free(time_driver *driver) {
    free_strategy(&driver->strategy);
    swi_vector_free(&driver->friction.slowed);
    free_owned(&driver->routes.owned);
    swi_system_free(&driver->system);
}

/* An integrator's history knows nothing of a new line or structure. The lines' entries come last,
 * so they move up for a new account. The structures' do not, which makes their history wrong. */
static swe_status prepare_entries(time_driver *driver) {
    swe_system *system = &driver->system;
    const flow_model *model = driver->model;
    const size_t lines = model->lines.count, added = model->entry_count - system->entry_count;
    const bool is_same =
        lines == driver->line_count && model->structures.list_revision == driver->list_revision;
    if (!is_same || (model->structures.count > 0 && added > 0)) swi_system_forget(system);
    TRY(swi_system_prepare(system, model->entry_count));
    for (size_t k = 0; is_same && lines > 0 && k < system->vector_count; k++) {
        entry *first = system->vectors[k].entries + model->lines.first_entry;
        memmove(first, first - added, lines * sizeof *first);
        memset(first - added, 0, added * sizeof *first);
    }
    driver->line_count = lines;
    driver->list_revision = model->structures.list_revision;
    system->lines = lines > 0 ? &model->lines : NULL;
    return SWE_OK;
}

swe_status swi_driver_prepare(time_driver *driver) {
    TRY(prepare_entries(driver));
    if (uses_plain_rates(&driver->system)) TRY(swi_couple_model(&driver->system, driver->model));
    if (uses_plain_rates(&driver->system) &&
        (driver->system.lines || driver->model->numerics.imposed))
        TRY(swi_span_links(&driver->system.links.beside, &driver->routes));
    const friction_step step = driver->friction.step;
    driver->system.friction = !driver->model->numerics.roughness || step >= SPLIT_STEP ? NO_FRICTION
                              : step == IMPLICIT_STEP ? IMPLICIT_FRICTION
                                                      : EXPLICIT_FRICTION;
    return prepare_strategy(driver);
}

swe_status swi_driver_catch_up(time_driver *driver) {
    if (has_edited_state(driver)) {
        swi_system_forget(&driver->system);
        swi_system_start_from(&driver->system, driver->state->water);
        driver->least_cfl_rate = 0;
    }
    vector *start = vector_of(driver, SWE_VECTOR_START);
    const swe_status status = swi_model_check(driver->model, start);
    start->cfl_rate = greater(start->cfl_rate, driver->least_cfl_rate);
    if (status == SWE_RETRY)
        return FAIL(SWE_UNSTABLE, "at time %.10g, %s", driver->state->time, swe_error_message());
    if (status == SWE_OK) driver->seen_revision = driver->state->revision;
    return status;
}

static swe_status attempt_until_good(time_driver *driver, double *end) {
    swe_system *system = &driver->system;
    const double start = driver->state->time;
    const strategy by = strategy_of(driver);
    system->is_fixed = driver->control.dt > 0;
    system->tolerance = driver->control.tolerance;
    if (*end <= start) return too_fast(driver, vector_of(driver, SWE_VECTOR_START));
    const double rate = vector_of(driver, SWE_VECTOR_START)->cfl_rate;
    if (!system->is_fixed && system->next_dt > 0 && rate > 0)
        TRY(swi_system_check_progress(system, system->next_dt, CRAWL / rate));
    for (int32_t retries = 0;; retries++) {
        double shorter = (*end - start) / 2; /* unless the strategy knows better */
        const swe_status status = by.kind->attempt(driver, by.own, *end, retries, &shorter);
        if (!may_retry(system, status, retries) || start + shorter == start) return status;
        driver->retries++;
        *end = start + shorter;
    }
}

swe_status swi_driver_attempt(time_driver *driver, double *end) {
    swi_open_sides_start(&driver->model->boundaries);
    const swe_status status = attempt_until_good(driver, end);
    return status == SWE_OK ? SWE_OK
                            : swi_system_failed(&driver->system, status, driver->state->time);
}

static void adopt_result(time_driver *driver) {
    driver->state->water = swi_system_adopt_end(&driver->system);
    driver->seen_revision = ++driver->state->revision;
    driver->least_cfl_rate =
        driver->model->conduits.count > 0 ? vector_of(driver, SWE_VECTOR_START)->cfl_rate : 0;
}

swe_status swi_take_trial_step(time_driver *driver) {
    double end = 0;
    TRY(swi_choose_step_end(driver, driver->state->time + LONGEST_TRIAL, &end));
    TRY(swi_driver_attempt(driver, &end));
    adopt_result(driver);
    return SWE_OK;
}

/* A steady flow is that of the scheme's steps, whose fluxes differ a little from the plain rate's.
 * So this tries one more step of the search. */
static swe_status sample_steady_flow(time_driver *driver, double cfl_rate) {
    driver->model->is_time_held = true;
    const double dt =
        driver->control.dt > 0 ? driver->control.dt : swi_driver_courant(driver) / cfl_rate;
    const uint64_t face_fluxes = driver->system.face_fluxes;
    const swe_status status =
        swi_attempt_with_friction(&driver->system, &driver->friction, driver->state->time, dt, 0);
    driver->system.face_fluxes = face_fluxes;
    driver->model->is_time_held = false;
    return status;
}

swe_status swi_driver_sample_flows(time_driver *driver, vector *spare) {
    swe_system *system = &driver->system;
    const vector *now = vector_of(driver, SWE_VECTOR_START);
    if (driver->is_steady && driver->steps == 0 && now->cfl_rate > 0 && !uses_plain_rates(system)) {
        const swe_status status = sample_steady_flow(driver, now->cfl_rate);
        if (status != SWE_RETRY) return status;
    }
    sweep job = rate_sweep(driver->state->time, NO_FRICTION, now, spare);
    /* Sub-grid cells take only steps, so a very short one stands for their rate. */
    if (has_subgrid_tables(driver->mesh)) job.mode = SWEEP_PREDICTED, job.dt = AN_INSTANT;
    system->step_start = job.time;
    return swi_model_system.sweep(system, &job, NULL);
}

interval swi_driver_commit(time_driver *driver, double end) {
    adopt_result(driver);
    interval step = {.start = driver->state->time, .end = end};
    step.before = vector_of(driver, SWE_VECTOR_END);
    step.after = vector_of(driver, SWE_VECTOR_START);
    for (int k = 0; k < driver->system.bend_count; k++)
        step.bends[k] = vector_of(driver, driver->system.first_bend + k);
    driver->state->time = end;
    if (driver->strategy.kind->commit) driver->strategy.kind->commit(driver, driver->strategy.own);
    driver->steps++;
    return step;
}
