/* A host's own equations as a system, and the loop that takes it through time. */
#include <swe/solver.h>

#include "core/cpu.h"
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "time/system/system.h"

#include <stdio.h>

struct swe_solver {
    swe_system system;
    swe_equations equations;
    void *data;
    swe_scheme scheme; /* holds only the integrator */
    numerics with;
    water present;
    double time, fixed_dt;
    double *values, *rates; /* as the host sees them */
    uint64_t steps, retries, rates_found;
    bool running, released;
};

enum { MOST_CELLS = 1000000000 };

/* Checks and copies a host's struct, which may be shorter or longer than ours. */
static swe_status take_equations(const swe_equations *given, swe_equations *copy) {
    if (given->size < offsetof(swe_equations, rate) + sizeof given->rate)
        return FAIL(SWE_INVALID,
                    "the equations have a size of %zu; set it to the size of the struct",
                    given->size);
    memcpy(copy, given, given->size < sizeof *copy ? given->size : sizeof *copy);
    if (!copy->rate) return FAIL(SWE_INVALID, "the equations lack their 'rate' slot");
    if (copy->columns < 1 || copy->rows < 1 || copy->columns > MOST_CELLS / copy->rows)
        return FAIL(SWE_INVALID, "the equations need from 1 to %d cells, not %zu by %zu",
                    MOST_CELLS, copy->columns, copy->rows);
    if (copy->fields < 1 || copy->fields > CONSERVED)
        return FAIL(SWE_INVALID, "the equations need from 1 to %d fields, not %zu", CONSERVED,
                    copy->fields);
    if (copy->reach > copy->columns + copy->rows) copy->reach = copy->columns + copy->rows;
    return SWE_OK;
}

static swe_status find_rate(swe_system *system, double time, const vector *state, vector *rate) {
    swe_solver *solver = (swe_solver *)system;
    const size_t cells = system->cell_count, bytes = cells * sizeof(double);
    for (size_t n = 0; n < system->fields; n++)
        memcpy(solver->values + n * cells, state->water.of[n], bytes);
    swe_rate_batch batch = {sizeof batch,           SWE_UNFINISHED, time,
                            cells * system->fields, solver->values, solver->rates};
    solver->equations.rate(solver->data, &batch);
    solver->rates_found++;
    if (batch.status == SWE_RETRY) return FAIL(SWE_RETRY, "the equations asked for a smaller step");
    if (batch.status != SWE_OK)
        return FAIL(SWE_HOST_FAILED, "the equations' rate %s", callback_fault(batch.status));
    for (size_t n = 0; n < system->fields; n++)
        memcpy(rate->water.of[n], solver->rates + n * cells, bytes);
    swi_vector_use_all(rate, &system->tiles);
    return SWE_OK;
}

static swe_status run_sweep(swe_system *system, sweep *job, entry *rates) {
    (void)rates;
    if (job->mode > SWEEP_EULER)
        return FAIL(SWE_UNSUPPORTED, "a host's equations offer only rates, Euler steps and stages");
    TRY(find_rate(system, job->time, job->from, job->to));
    if (job->mode == SWEEP_RATE) return SWE_OK;
    combination step = {&system->tiles,         system->with->isa,    system->fields, 2,
                        (double[]){1, job->dt}, {job->base, job->to}, job->to,        NULL};
    return swi_vector_combine(system->with->pool, &step);
}

static swe_status probe(swe_system *system, double time, bool perturbed, vector *state,
                        vector *rate,
                        double *outflows) { /* NOLINT(readability-non-const-parameter) */
    (void)perturbed;
    (void)outflows;
    return find_rate(system, time, state, rate);
}

static cell_label label(const swe_system *system, size_t cell) {
    const size_t columns = (size_t)system->tiles.columns;
    cell_label named;
    (void)snprintf(named.text, sizeof named.text, "column %zu of row %zu", cell % columns,
                   cell / columns);
    return named;
}

static swe_status check(swe_system *system, vector *state) {
    for (size_t n = 0; n < system->fields && !state->finalised; n++)
        for (size_t cell = 0; cell < system->cell_count; cell++)
            if (!isfinite(state->water.of[n][cell]))
                return FAIL(SWE_RETRY, "field %zu is not finite in %s", n,
                            label(system, cell).text);
    state->finalised = true;
    return SWE_OK;
}

static cell_water typical(cell_water held) {
    for (size_t n = 0; n < CONSERVED; n++) held.of[n] = 1 + fabs(held.of[n]);
    return held;
}

static const system_kind equations_kind = {
    .sweep = run_sweep, .check = check, .probe = probe, .typical = typical, .label = label, NULL};

static swe_status couple_equations(swe_solver *solver) {
    const swe_equations *e = &solver->equations;
    const size_t cells = solver->system.cell_count, lengths[] = {e->columns, e->rows};
    const bool wraps[] = {e->periodic_x, e->periodic_y};
    coupling links = {.reach = e->reach, .is_flat = e->columns > 1 && e->rows > 1};
    if (swi_coupling_allocate(cells, 4 * cells, true, &links) != SWE_OK) {
        swi_coupling_free(&links);
        return SWE_NO_MEMORY;
    }
    for (size_t cell = 0, count = 0; cell < cells; cell++) {
        for (uint8_t way = 0; way < 4; way++) {
            size_t place[] = {cell % e->columns, cell / e->columns};
            const size_t axis = way % 2, length = lengths[axis];
            const size_t end = way < 2 ? length - 1 : 0, other_end = length - 1 - end;
            if (place[axis] == end && !wraps[axis]) continue;
            place[axis] = place[axis] == end ? other_end
                          : way < 2          ? place[axis] + 1
                                             : place[axis] - 1;
            links.direction[count] = way;
            links.beside.column[count++] = (uint32_t)(place[1] * e->columns + place[0]);
        }
        links.beside.first[cell + 1] = count;
    }
    return swi_system_couple(&solver->system, &links);
}

enum { FIXED_DT, TOLERANCE, STEPS, RETRIES, RATES };
static const char *const setting_names[] = {"dt", "tolerance", NULL};
static const char *const quantity_names[] = {"dt", "tolerance", "steps", "retries", "rates", NULL};

void swe_solver_release(swe_solver *solver) {
    if (!solver) return;
    solver->released = solver->running;
    if (solver->running) return;
    swi_system_free(&solver->system);
    swi_pool_destroy(solver->with.pool);
    swi_water_free(&solver->present);
    free(solver->values);
    free(solver);
}

static swe_status build(swe_solver *solver) {
    const swe_equations *equations = &solver->equations;
    const size_t cells = equations->columns * equations->rows;
    solver->with.isa = swi_widest_isa();
    solver->system = (swe_system){.kind = &equations_kind,
                                  .with = &solver->with,
                                  .integrator = &solver->scheme.part[INTEGRATOR],
                                  .tiles = swi_tiling(equations->columns, equations->rows),
                                  .cell_count = cells,
                                  .fields = equations->fields,
                                  .tolerance = DEFAULT_TOLERANCE};
    solver->values = swi_allocate_doubles(2 * cells * equations->fields);
    if (!solver->values) return SWE_NO_MEMORY;
    solver->rates = solver->values + cells * equations->fields;
    TRY(swi_pool_create(1, &solver->with.pool));
    TRY(swi_water_allocate(cells, false, &solver->present));
    TRY(swi_system_create(&solver->system));
    TRY(swi_system_prepare(&solver->system, 0));
    return integrator_is(&solver->system, SWE_IMPLICIT) ? couple_equations(solver) : SWE_OK;
}

swe_status swe_solver_create(const swe_equations *equations, void *equations_data,
                             const swe_integrator *integrator, void *integrator_data,
                             swe_solver **solver) {
    REQUIRE(equations);
    REQUIRE(solver);
    swe_solver *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->data = equations_data;
    swe_status status = take_equations(equations, &made->equations);
    if (status == SWE_OK)
        status = swe_scheme_set_integrator(&made->scheme, integrator, integrator_data);
    if (status == SWE_OK && (integrator->traits & SWE_ONE_STEP))
        status = FAIL(
            SWE_UNSUPPORTED,
            "the integrator '%s' works on a stepper's cells and faces; use one such as 'ssp-rk3'",
            integrator->name);
    if (status == SWE_OK) status = build(made);
    if (status == SWE_OK) *solver = made;
    else swe_solver_release(made);
    return status;
}

swe_status swe_solver_set_option(swe_solver *solver, const char *option, double value) {
    REQUIRE(solver);
    if (solver->running) return FAIL(SWE_BUSY, "the solver's options cannot be set while it runs");
    size_t index = 0;
    TRY(swi_find_name("option", option, swi_name_in_array, setting_names, &index));
    if (!isfinite(value) || value < 0 || (index == TOLERANCE && value == 0))
        return FAIL(SWE_INVALID, "'%s' cannot be %g", option, value);
    *(index == TOLERANCE ? &solver->system.tolerance : &solver->fixed_dt) = value;
    return SWE_OK;
}

swe_status swe_solver_get(const swe_solver *solver, const char *quantity, double *value) {
    REQUIRE(solver);
    REQUIRE(value);
    size_t index = 0;
    TRY(swi_find_name("quantity", quantity, swi_name_in_array, quantity_names, &index));
    const double all[] = {solver->fixed_dt, solver->system.tolerance, (double)solver->steps,
                          (double)solver->retries, (double)solver->rates_found};
    *value = all[index];
    return SWE_OK;
}

static swe_status take_step(swe_solver *solver, double span_of_run, double target) {
    swe_system *system = &solver->system;
    const double start = solver->time,
                 guess = system->next_dt > 0 ? system->next_dt : 1e-4 * span_of_run;
    if (!system->is_fixed) TRY(swi_system_check_progress(system, guess, 1e-9 * span_of_run));
    double dt = system->is_fixed ? solver->fixed_dt : swi_even_step(guess, target - start);
    for (int32_t retries = 0;; retries++) {
        const double end = dt * (1 + 1e-6) >= target - start ? target : start + dt;
        if (end == start)
            return FAIL(SWE_RETRY, "a step of %g s is lost in the time's rounding", dt);
        const swe_status status = swi_system_attempt(system, start, end - start, retries);
        if (status == SWE_OK) {
            solver->time = end;
            break;
        }
        if (!may_retry(system, status, retries)) return status;
        solver->retries++;
        dt = swi_system_shorter(system, end - start, retries);
    }
    solver->present = swi_system_adopt_end(system);
    solver->steps++;
    return SWE_OK;
}

/* If the host has changed the values or the time, the integrator's history is void. */
static swe_status take_values(swe_solver *solver, double time, const double *values) {
    swe_system *system = &solver->system;
    const size_t cells = system->cell_count;
    for (size_t k = 0; k < cells * system->fields; k++)
        if (!isfinite(values[k]))
            return FAIL(SWE_INVALID, "value %zu is not finite (%g)", k, values[k]);
    bool is_new = time != solver->time;
    for (size_t k = 0; k < cells * system->fields; k++) {
        is_new |= solver->present.of[k / cells][k % cells] != values[k];
        solver->present.of[k / cells][k % cells] = values[k];
    }
    if (is_new) swi_system_forget(system);
    solver->time = time;
    swi_system_start_from(system, solver->present);
    return SWE_OK;
}

swe_status swe_solver_advance(swe_solver *solver, double *time, double target, double *values,
                              size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(solver);
    REQUIRE(time);
    REQUIRE(values);
    swe_system *system = &solver->system;
    const size_t cells = system->cell_count;
    if (solver->running) return FAIL(SWE_BUSY, "the solver is in the middle of another step");
    if (count != cells * system->fields)
        return FAIL(SWE_INVALID,
                    "the values have a length of %zu, but %zu fields of %zu cells need %zu", count,
                    system->fields, cells, cells * system->fields);
    if (!isfinite(target - *time) || target < *time)
        return FAIL(SWE_INVALID, "the solver cannot go from time %g to %g", *time, target);
    system->is_fixed = solver->fixed_dt > 0;
    if (!system->is_fixed && !integrator_is(system, SWE_ADAPTIVE))
        return FAIL(SWE_INVALID,
                    "the integrator '%s' does not choose its steps; set the option 'dt'",
                    system->integrator->name);
    TRY(take_values(solver, *time, values));

    solver->running = true;
    swe_status status = SWE_OK;
    while (status == SWE_OK && solver->time < target)
        status = take_step(solver, target - *time, target);
    solver->running = false;
    if (status != SWE_OK) status = swi_system_failed(system, status, solver->time);
    *time = solver->time;
    for (size_t k = 0; k < count; k++) values[k] = solver->present.of[k / cells][k % cells];
    if (solver->released) swe_solver_release(solver);
    return status;
}
