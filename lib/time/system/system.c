/* A system's vectors, what is done to them as a whole, and one attempt at a step. */
#include "time/system/system.h"

#include "core/error.h"
#include "core/memory.h"
#include "time/system/jacobian.h"

/* So many adaptive steps in a row may be far too short, as they are after a sudden change. */
enum { LONGEST_CRAWL = 500 };

swe_status swi_vector_allocate(const swe_system *system, vector *made) {
    const bool has_face_flow =
        system->has_face_flow && made == &system->vectors[SWE_VECTOR_END].values;
    made->used = swi_allocate(system->tiles.strip_count, sizeof *made->used);
    if (made->used && swi_water_allocate(system->cell_count, has_face_flow, &made->water) == SWE_OK)
        return SWE_OK;
    swi_vector_free(made);
    return SWE_NO_MEMORY;
}

void swi_vector_free(vector *freed) {
    swi_water_free(&freed->water);
    free(freed->used);
    freed->used = NULL;
}

static size_t count_all(const swe_system *system) {
    if (integrator_is(system, SWE_IMPLICIT)) return system->vector_count + OWN_VECTORS;
    return system->vector_count + (uses_plain_rates(system) ? NEWTON_RATE + 1 : 0);
}

swe_status swi_system_create(swe_system *system) {
    system->vector_count = SWE_VECTOR_WORK + (size_t)system->integrator->integrator.work_vectors;
    system->vectors = swi_allocate(count_all(system), sizeof *system->vectors);
    if (!system->vectors) return SWE_NO_MEMORY;
    for (size_t k = SWE_VECTOR_END; k < count_all(system); k++)
        TRY(swi_vector_allocate(system, &system->vectors[k].values));
    vector *start = &system->vectors[SWE_VECTOR_START].values;
    start->used = swi_allocate(system->tiles.strip_count, sizeof *start->used);
    return start->used ? SWE_OK : SWE_NO_MEMORY;
}

swe_status swi_system_create_on(swe_system *system, const system_kind *kind, const swe_mesh *mesh,
                                const mesh_operator *op, const numerics *with) {
    *system = (swe_system){kind, with, &with->scheme->part[INTEGRATOR], .tiles = op->tiles};
    system->cell_count = mesh->cell_count;
    system->fields = 1 + dimensions_of(mesh);
    system->has_face_flow = dimensions_of(mesh) == 1;
    system->is_shared = mesh->team;
    return swi_system_create(system);
}

void swi_system_free(swe_system *system) {
    if (!system->vectors) return;
    system->vectors[SWE_VECTOR_START].values.water = (water){0};
    for (size_t k = 0; k < count_all(system); k++) swi_vector_free(&system->vectors[k].values);
    swi_jacobian_free(system->linear);
    swi_coupling_free(&system->links);
    free(system->vectors);
    free(system->entries);
}

/* Entries are only ever added, so the history in the work vectors keeps those that it has. */
swe_status swi_system_prepare(swe_system *system, size_t count) {
    if (system->entries && count == system->entry_count) return SWE_OK;
    entry *entries = swi_allocate(count_all(system) * count, sizeof *entries);
    if (!entries) return SWE_NO_MEMORY;
    for (size_t k = 0; k < count_all(system); k++) {
        for (size_t n = 0; n < system->entry_count && n < count; n++)
            entries[k * count + n] = system->vectors[k].entries[n];
        system->vectors[k].entries = entries + k * count;
    }
    free(system->entries);
    system->entries = entries;
    system->entry_count = count;
    return SWE_OK;
}

swe_status swi_system_couple(swe_system *system, coupling *links) {
    jacobian *linear = NULL;
    const bool is_new = !swi_coupling_equal(links, &system->links);
    swe_status status = SWE_OK;
    if (is_new && integrator_is(system, SWE_IMPLICIT))
        status = swi_jacobian_create(system, links, &linear);
    if (status != SWE_OK || !is_new) {
        swi_coupling_free(links);
        return status;
    }
    swi_jacobian_free(system->linear);
    swi_coupling_free(&system->links);
    system->linear = linear;
    system->links = *links;
    return SWE_OK;
}

swe_status swi_system_usable(swe_system *system, vector *state, vector **usable) {
    vector *other = uses_plain_rates(system) && system->kind->stand_in
                        ? &own_vector(system, STAND_IN)->values
                        : NULL;
    *usable = other && system->kind->stand_in(system, state, other) ? other : state;
    return system->kind->check(system, *usable);
}

swe_status swi_system_rate(swe_system *system, double time, system_vector *from,
                           system_vector *to) {
    vector *state = NULL;
    TRY(swi_system_usable(system, &from->values, &state));
    sweep job = rate_sweep(time, system->friction, state, &to->values);
    to->weights = with_latest_sweep(system, (sweep_weights){0}, 1);
    return system->kind->sweep(system, &job, to->entries);
}

swe_status swi_system_combine(swe_system *system, size_t count, const double *weights,
                              system_vector *const *terms, system_vector *sum) {
    combination job = {&system->tiles, system->with->isa,   system->fields, count, weights, {0},
                       &sum->values,   system->with->within};
    for (size_t term = 0; term < count; term++) job.terms[term] = &terms[term]->values;
    for (size_t k = 0; k < system->entry_count; k++) {
        entry total = {0};
        for (size_t term = 0; term < count; term++) {
            total.in += weights[term] * terms[term]->entries[k].in;
            total.out += weights[term] * terms[term]->entries[k].out;
        }
        sum->entries[k] = total;
    }
    sweep_weights held = {0};
    for (size_t term = 0; term < count; term++)
        for (size_t k = 0; k < MOST_LOSS_SWEEPS; k++)
            held.of[k] += weights[term] * terms[term]->weights.of[k];
    sum->weights = held;
    return swi_vector_combine(system->with->pool, &job);
}

/* Dry cells are not counted, or they would dilute the error of the wet ones. */
double swi_system_norm(swe_system *system, const vector *error, const vector *reference) {
    double sum = 0, worst = 0;
    size_t count = 0;
    for (size_t k = 0; k < system->tiles.strip_count; k++) {
        const span cells = hull(error->used[k], reference->used[k]);
        const size_t first =
            cell_index(&system->tiles, (int)(k / system->tiles.strips_in_row), cells.from);
        for (size_t cell = first; cell < first + span_length(cells); cell++) {
            double own = 0;
            for (size_t n = 0; n < system->fields; n++) {
                const double scaled =
                    error->water.of[n][cell] / (1 + fabs(reference->water.of[n][cell]));
                own += scaled * scaled;
            }
            if (!(own <= worst)) system->worst_cell = cell;
            worst = own >= 0 ? greater(worst, own) : INFINITY;
            sum += own;
            count += own != 0 || reference->water.of[0][cell] != 0;
        }
    }
    return isinf(worst) ? INFINITY : sqrt(sum / (double)(system->fields * (count > 0 ? count : 1)));
}

void swi_system_forget(swe_system *system) {
    memset(system->memory, 0, sizeof system->memory);
    for (size_t k = SWE_VECTOR_WORK; k < system->vector_count; k++)
        system->vectors[k].written = false;
}

static swe_status note_results(swe_system *system, const swe_attempt *step) {
    const char *name = system->integrator->name;
    if (!system->vectors[SWE_VECTOR_END].written)
        return FAIL(SWE_HOST_FAILED, "the integrator '%s' did not write the end of the step", name);
    bool has_bends = step->bend_count >= 0 && step->bend_count <= SWE_MOST_BENDS;
    for (int64_t k = step->first_bend;
         has_bends && k < (int64_t)step->first_bend + step->bend_count; k++)
        has_bends =
            k >= SWE_VECTOR_WORK && k < (int64_t)system->vector_count && system->vectors[k].written;
    if (!has_bends)
        return FAIL(SWE_HOST_FAILED, "the integrator '%s' named bends that it did not write", name);
    system->first_bend = step->first_bend;
    system->bend_count = step->bend_count;
    return SWE_OK;
}

static swe_status refused(const swe_system *system) {
    const char *name = system->integrator->name;
    if (!integrator_is(system, SWE_ADAPTIVE))
        return FAIL(SWE_RETRY, "the integrator '%s' asked for a smaller step", name);
    return FAIL(SWE_RETRY,
                "the integrator '%s' cannot meet the tolerance of %g; its error is greatest in %s",
                name, system->tolerance, system->kind->label(system, system->worst_cell).text);
}

swe_status swi_system_attempt(swe_system *system, double time, double dt, int32_t retries) {
    const plugin *method = system->integrator;
    if (!integrator_is(system, SWE_ADAPTIVE)) swi_system_forget(system);
    system->vectors[SWE_VECTOR_START].written = true;
    system->vectors[SWE_VECTOR_END].written = false;
    system->step_start = time;
    system->sweeps = 0;
    system->failure = SWE_OK;
    if (integrator_is(system, SWE_ADAPTIVE) && !system->is_fixed) system->is_probed_flat = false;

    swe_attempt step = {.size = sizeof step,
                        .status = SWE_UNFINISHED,
                        .retries = retries,
                        .system = system,
                        .time = time,
                        .dt = dt,
                        .tolerance = system->is_fixed ? 0 : system->tolerance,
                        .memory = system->memory};
    system->attempting = true;
    method->integrator.attempt(method->data, &step);
    system->attempting = false;
    system->next_dt = step.next_dt > 0 ? step.next_dt : 0;

    if (step.status != SWE_OK && step.status == system->failure) return step.status;
    if (step.status == SWE_RETRY) return refused(system);
    swe_status status = slot_outcome("integrator", method, step.status);
    if (status == SWE_OK) status = note_results(system, &step);
    vector *result = &system->vectors[SWE_VECTOR_END].values;
    if (status == SWE_OK && uses_plain_rates(system) && system->kind->repair)
        system->kind->repair(system, result);
    if (status == SWE_OK) status = system->kind->check(system, result);
    if (status != SWE_OK) swi_system_forget(system);
    return status;
}

/* A stiff error hardly shrinks with the step, so after a second failure it is at least halved. */
double swi_system_shorter(const swe_system *system, double dt, int32_t retries) {
    const double proposed = system->next_dt > 0 && system->next_dt < dt ? system->next_dt : dt / 2;
    return retries > 0 ? lesser(proposed, dt / 2) : proposed;
}

double swi_even_step(double dt, double left) {
    const double steps = ceil(left / dt - 1e-6);
    return steps < 100 ? left / greater(1, steps) : dt;
}

swe_status swi_system_check_progress(swe_system *system, double dt, double crawl) {
    system->crawled = dt < crawl ? system->crawled + 1 : 0;
    if (system->crawled < LONGEST_CRAWL) return SWE_OK;
    system->crawled = 0;
    return FAIL(SWE_RETRY,
                "the integrator '%s' needs steps of %.3g s for the tolerance of %g, and "
                "would never end; its error is greatest in %s",
                system->integrator->name, dt, system->tolerance,
                system->kind->label(system, system->worst_cell).text);
}

swe_status swi_system_failed(swe_system *system, swe_status status, double time) {
    system->next_dt = 0;
    return FAIL(status == SWE_RETRY ? SWE_UNSTABLE : status, "in the step from time %.10g, %s",
                time, swe_error_message());
}

void swi_system_start_from(swe_system *system, water values) {
    system->vectors[SWE_VECTOR_START].values.water = values;
    swi_vector_use_all(&system->vectors[SWE_VECTOR_START].values, &system->tiles);
}

water swi_system_adopt_end(swe_system *system) {
    vector *now = &system->vectors[SWE_VECTOR_START].values, before = *now;
    *now = system->vectors[SWE_VECTOR_END].values;
    system->vectors[SWE_VECTOR_END].values = before;
    return now->water;
}
