/* The search for a steady flow. The scheme itself is stepped with the time held, so the result is
 * its own steady flow, jumps and all. Progress is judged by the mean water over a window of steps.
 * An undamped seiche is removed by restarting from that mean, and a slow filling is skipped by
 * Aitken extrapolation. With an implicit integrator in a channel, Newton's iteration finishes the
 * search. */
#include "core/cpu.h"
#include "mesh/channel.h"
#include "time/driver.h"

/* In windows. */
enum {
    MOST_WINDOWS = 500,
    LENGTHENING = 30, /* after which a window doubles, three times, to average slower seiches */
    PATIENCE = 12,    /* without progress, after which a small change is only flutter */
    HOPELESS = 100,   /* without progress, after which the search gives up */
    FIRST_REACH = 8
};

/* Changes between windows, as shares of the greatest depth. A limiter may flutter for ever at a
 * jump, so the looser one is enough once the changes have stopped falling. */
#define STEADY 1e-8
#define FLUTTERING 1e-4

/* The change at which Newton's iteration is first tried, and the share of it for the next try. */
#define NEARLY_STEADY 0.1
#define NEARER 0.01

/* Enough when explicit steps stand in for the integrator's, whose flow differs by more. */
#define ROUGHLY_STEADY 1e-6

/* The means of the last three windows, from the oldest. */
enum { EARLIER, LAST, LATEST, REMEMBERED };

/* Two changes lie on one line if the square of their angle's cosine is above this. */
#define ALIGNED 0.98

enum { SHORTEST_WINDOW = 400, LONGEST_WINDOW = 100000000, MOST_GRADING = 32 };

/* Enough for a wave to cross the mesh, which is `across` cells, if the shortest sets the step. */
static int steps_in_window(const swe_mesh *mesh, int across) {
    double length = 0, shortest = INFINITY;
    for (size_t cell = 0; swi_as_channel(mesh) && cell < mesh->cell_count; cell++) {
        length += mesh->kind->cell_size(mesh, cell);
        shortest = lesser(shortest, mesh->kind->cell_size(mesh, cell));
    }
    double steps = clamp(length / shortest, across, (double)MOST_GRADING * across);
    return (int)clamp(steps, SHORTEST_WINDOW, LONGEST_WINDOW);
}

/* The highest bed less the lowest. */
static double relief(const swe_mesh *mesh) {
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh->active[cell]) continue;
        lowest = lesser(lowest, mesh->bed[cell]);
        highest = greater(highest, mesh->bed[cell]);
    }
    return highest - lowest;
}

/* Changes that shrink by the ratio ρ add up to ρ / (1 − ρ) times the last (Aitken 1926). */
static double windows_to_come(const swe_mesh *mesh, const water means[REMEMBERED]) {
    double before = 0, both = 0, after = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double first = means[LAST].of[MASS][cell] - means[EARLIER].of[MASS][cell];
        double second = means[LATEST].of[MASS][cell] - means[LAST].of[MASS][cell];
        before += first * first;
        both += first * second;
        after += second * second;
    }
    if (both <= 0 || both * both < ALIGNED * before * after) return 0;
    return both < before ? both / (before - both) : INFINITY;
}

/* If the means move along one line, as when a lake fills, extrapolates the latest by up to `most`
 * windows. Returns by how many, or zero. It adds no more than a quarter of the greatest depth, and
 * halves no cell's water. */
static double extrapolate(const swe_mesh *mesh, const water means[REMEMBERED], double most) {
    double *const *now = means[LATEST].of, *const *last = means[LAST].of;
    const double deepest = swi_greatest_depth(mesh, &means[LATEST]);
    double rise = TINY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double depth = depth_of_mass(mesh, cell, now[MASS][cell]);
        rise = greater(rise, fabs(depth - depth_of_mass(mesh, cell, last[MASS][cell])));
    }
    const double windows =
        lesser(windows_to_come(mesh, means), lesser(most, 0.25 * deepest / rise));
    if (windows < 2) return 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double change = greater(TINY, fabs(now[MASS][cell] - last[MASS][cell]));
        double own = now[MASS][cell] > last[MASS][cell]
                         ? windows
                         : lesser(windows, 0.5 * now[MASS][cell] / change);
        for (size_t k = 0; k < WATER_FIELDS && now[k]; k++)
            now[k][cell] += own * (now[k][cell] - last[k][cell]);
    }
    return windows;
}

typedef struct {
    water start, means[REMEMBERED];
    int since_skip;    /* windows since the last extrapolation */
    double farthest;   /* the limit of the next one, in windows */
    double next_solve; /* the change below which to try Newton's iteration */
    swe_progress_callback callback;
    void *data;
    uint64_t steps;
    double next_report; /* on the wall clock */
} search;

/* The wall time between calls of the host (s). */
#define REPORT_EVERY 0.05

static swe_status report(const time_driver *driver, search *s) {
    s->steps++;
    if (!s->callback || swi_wall_time() < s->next_report) return SWE_OK;
    const double time = driver->state->time;
    swe_progress progress = {sizeof progress, SWE_UNFINISHED, time, time, 0, s->steps};
    s->callback(s->data, &progress);
    s->next_report = swi_wall_time() + REPORT_EVERY;
    if (progress.status == SWE_OK) return SWE_OK;
    if (progress.status == SWE_CANCELLED)
        return FAIL(SWE_CANCELLED, "the search for a steady flow was cancelled");
    return FAIL(SWE_HOST_FAILED, "in the search for a steady flow, the progress callback %s",
                callback_fault(progress.status));
}

static void copy_water(const swe_mesh *mesh, const water *to, const water *from) {
    copy_cells(to, from, (span){0, (int)mesh->cell_count});
}

static swe_status replace_water(time_driver *driver, const water *with) {
    copy_water(driver->mesh, &driver->state->water, with);
    driver->state->revision++;
    return swi_driver_catch_up(driver);
}

/* The mean has bell-shaped weights, which filter out a seiche far better than even ones. `passed`
 * gets the water that came in and went out. */
static swe_status run_window(time_driver *driver, search *s, int steps, entry *passed) {
    const water *mean = &s->means[LATEST];
    const swe_mesh *mesh = driver->mesh;
    double weights = 0;
    *passed = (entry){0};
    for (int step = 0; step < steps; step++) {
        TRY(swi_take_trial_step(driver));
        TRY(report(driver, s));
        const double bell = (step + 1.0) * (steps - step);
        weights += bell * bell;
        const double share = bell * bell / weights;
        for (size_t k = 0; k < FIELDS_IN_USE; k++) {
            double *sum = mean->of[field_in_use(mean, k)];
            const double *now = driver->state->water.of[field_in_use(mean, k)];
            for (size_t cell = 0; cell < mesh->cell_count; cell++)
                sum[cell] = (1 - share) * sum[cell] + share * now[cell];
        }
        for (size_t k = 0; k < driver->model->accounts; k++) {
            passed->in += entries_of_step(driver)[k].in;
            passed->out += entries_of_step(driver)[k].out;
        }
    }
    return SWE_OK;
}

static bool has_way_out(const time_driver *driver) {
    const boundary_set *set = &driver->model->boundaries;
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type != WALL && b->type != PERIODIC && b->type != GIVEN_DISCHARGE) return true;
    return driver->model->forcing.soil.of[INFILTRATION_RATE] != NULL;
}

/* Chooses the water from which the next window starts. */
static swe_status go_on(time_driver *driver, search *s, double change, double swing) {
    bool may_extrapolate = ++s->since_skip > REMEMBERED && change > STEADY;
    double skipped = may_extrapolate ? extrapolate(driver->mesh, s->means, s->farthest) : 0;
    if (skipped > 0) {
        s->since_skip = 0;
        s->farthest = greater(FIRST_REACH, 2 * skipped);
    }
    if (skipped > 0 || swing > change) TRY(replace_water(driver, &s->means[LATEST]));
    const water spent = s->means[EARLIER];
    s->means[EARLIER] = s->means[LAST];
    s->means[LAST] = s->means[LATEST];
    s->means[LATEST] = spent;
    return SWE_OK;
}

/* After a failure it takes a step, since the structures hold the flows of the last sweep. */
static swe_status try_solving(time_driver *driver, search *s, double unrest, bool *is_solved) {
    if (!driver->system.linear || !swi_as_channel(driver->mesh) || unrest >= s->next_solve)
        return SWE_OK;
    s->next_solve = unrest < FLUTTERING ? 0 : NEARER * unrest;
    const water *found = NULL;
    TRY(swi_solve_for_steady_flow(driver, &found));
    *is_solved = found != NULL;
    if (found) return replace_water(driver, found);
    swi_system_forget(&driver->system);
    return swi_take_trial_step(driver);
}

static swe_status march(time_driver *driver, search *s, double enough) {
    const swe_mesh *mesh = driver->mesh;
    const water *now = &driver->state->water, *mean = &s->means[LATEST];
    const double g = driver->model->numerics.gravity;
    double volume = 0;
    TRY(swi_water_volume(mesh, now, &volume));
    if (volume == 0) TRY(swi_fill_depressions(driver->model, now->of[MASS]));
    driver->state->revision++;
    TRY(swi_driver_catch_up(driver));
    copy_water(mesh, &s->means[LAST], now);
    const double absurd_depth = 100 * (1 + swi_greatest_depth(mesh, now) + relief(mesh));
    int steps =
        steps_in_window(mesh, driver->model->op->tiles.columns + driver->model->op->tiles.rows);
    double least = INFINITY, change = 0;
    for (int window = 0, since_least = 0; window < MOST_WINDOWS; window++) {
        entry passed;
        TRY(run_window(driver, s, steps, &passed));
        bool is_balanced = fabs(passed.in - passed.out) <= 1e-3 * passed.in;
        bool is_trapped = window > LENGTHENING && !has_way_out(driver);
        if (!is_balanced && passed.in > passed.out &&
            (is_trapped || swi_greatest_depth(mesh, now) > absurd_depth))
            return FAIL(SWE_UNSTABLE,
                        "there is no steady flow: more water comes in than can leave");
        change = swi_water_distance(mesh, g, mean, &s->means[LAST]);
        double swing = swi_water_distance(mesh, g, mean, now);
        double unrest = greater(change, swing);
        since_least = unrest < 0.9 * least || s->since_skip == 0 ? 0 : since_least + 1;
        if (since_least == 0) least = unrest;
        bool is_solved = false;
        TRY(try_solving(driver, s, unrest, &is_solved));
        if (is_solved || unrest < (is_balanced ? enough : STEADY)) return SWE_OK;
        if (since_least >= PATIENCE && change < FLUTTERING && is_balanced) return SWE_OK;
        if (since_least >= HOPELESS) break;
        TRY(go_on(driver, s, change, swing));
        if (window % LENGTHENING == LENGTHENING - 1 && window < 3 * LENGTHENING) {
            steps *= 2;
            s->since_skip = 0;
        }
    }
    return FAIL(SWE_UNSTABLE,
                "no steady flow was found: the water still changes by %.2g of its depth from one "
                "averaging window to the next",
                change);
}

/* Wetting fronts and moving jumps are far cheaper in explicit steps. So Hancock's stand in for
 * those of an adaptive or implicit integrator, where the reconstruction allows them. */
static swe_status march_explicitly(time_driver *driver, search *s) {
    if (!uses_plain_rates(&driver->system) || swi_scheme_is_high_order(driver->scheme))
        return march(driver, s, STEADY);
    swe_scheme own;
    swi_scheme_copy(&own, driver->scheme);
    const step_control control = driver->control;
    driver->control.cfl = driver->control.dt = 0;
    swe_status status = swe_scheme_choose(driver->scheme, "integrator", "hancock");
    if (status == SWE_OK) status = march(driver, s, ROUGHLY_STEADY);
    swi_scheme_copy(driver->scheme, &own);
    driver->control = control;
    return status;
}

/* The change counts as the host's own edit. */
static void book(swe_state *state, const water *before) {
    for (size_t cell = 0; cell < state->mesh->cell_count; cell++) {
        double gain = state->water.of[MASS][cell] - before->of[MASS][cell];
        sum_add(gain > 0 ? &state->added : &state->removed,
                fabs(gain) * state->mesh->kind->cell_size(state->mesh, cell));
    }
}

static swe_status search_with(time_driver *driver, search *s) {
    TRY(swi_water_allocate(driver->mesh->cell_count, driver->system.has_face_flow, &s->start));
    for (size_t k = 0; k < REMEMBERED; k++)
        TRY(swi_water_allocate(driver->mesh->cell_count, driver->system.has_face_flow,
                               &s->means[k]));
    copy_water(driver->mesh, &s->start, &driver->state->water);
    const uint64_t retries = driver->retries, face_fluxes = driver->system.face_fluxes;
    driver->model->is_time_held = true;
    swe_status status = march_explicitly(driver, s);
    driver->model->is_time_held = false;

    driver->retries = retries;
    driver->system.face_fluxes = face_fluxes;
    driver->state->revision++;
    if (status != SWE_OK) {
        copy_water(driver->mesh, &driver->state->water, &s->start);
        return status;
    }
    book(driver->state, &s->start);
    /* In a steady flow, the last sweep's flows are those of any step. */
    const structure_set *set = &driver->model->structures;
    for (size_t k = 0; k < set->faces.count; k++) set->all[k].flow = set->faces.flow[k];
    swi_barriers_note_flows(&driver->model->barriers);
    const conduit_set *conduits = &driver->model->conduits;
    for (const conduit *c = conduits->all; c < conduits->all + conduits->count; c++) {
        structure *own = &set->all[c->structure];
        own->flow = c->flow + (is_barrier(own) ? own->flow : 0);
    }
    /* The sea beyond an absorbing side starts afresh, with this flow. */
    const boundary_set *sides = &driver->model->boundaries;
    for (boundary *b = sides->all; b < sides->all + sides->count; b++)
        if (b->type == ABSORBING) b->knows_outside = false;
    driver->is_steady = driver->model->has_started = true;
    return SWE_OK;
}

swe_status swi_driver_make_steady(time_driver *driver, swe_progress_callback callback, void *data) {
    search s = {
        .farthest = FIRST_REACH, .next_solve = NEARLY_STEADY, .callback = callback, .data = data};
    swe_status status = search_with(driver, &s);
    swi_water_free(&s.start);
    for (size_t k = 0; k < REMEMBERED; k++) swi_water_free(&s.means[k]);
    return status;
}
