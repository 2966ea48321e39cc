#include "core/memory.h"
#include "stepper/stepper.h"

swe_status swi_vector_allocate(const swe_stepper *stepper, vector *made) {
    made->used = swi_allocate(stepper->op->tiles.strip_count, sizeof *made->used);
    if (made->used && swi_water_allocate(stepper->mesh, &made->water) == SWE_OK) return SWE_OK;
    swi_vector_free(made);
    return SWE_NO_MEMORY;
}

void swi_vector_free(vector *freed) {
    swi_water_free(&freed->water);
    free(freed->used);
    freed->used = NULL;
}

swe_status swi_system_create(swe_stepper *stepper) {
    swe_system *system = &stepper->system;
    size_t count =
        SWE_VECTOR_WORK + (size_t)stepper->scheme.part[INTEGRATOR].integrator.work_vectors;
    system->stepper = stepper;
    system->vectors = swi_allocate(count, sizeof *system->vectors);
    if (!system->vectors) return SWE_NO_MEMORY;
    system->vector_count = count;
    for (size_t k = SWE_VECTOR_END; k < count; k++)
        TRY(swi_vector_allocate(stepper, &system->vectors[k].values));
    if (stepper->friction_step == STRANG_STEP) TRY(swi_vector_allocate(stepper, &system->slowed));
    vector *start = &system->vectors[SWE_VECTOR_START].values;
    start->used = swi_allocate(stepper->op->tiles.strip_count, sizeof *start->used);
    return start->used ? SWE_OK : SWE_NO_MEMORY;
}

void swi_system_free(swe_system *system) {
    if (!system->vectors) return;
    system->vectors[SWE_VECTOR_START].values.water = (water){0};
    for (size_t k = 0; k < system->vector_count; k++) swi_vector_free(&system->vectors[k].values);
    swi_vector_free(&system->slowed);
    free(system->vectors);
    free(system->entries);
}

swe_status swi_system_prepare(swe_system *system) {
    size_t accounts = system->stepper->ledger.count;
    entry *entries = swi_allocate(system->vector_count * accounts, sizeof *entries);
    if (!entries) return SWE_NO_MEMORY;
    free(system->entries);
    system->entries = entries;
    for (size_t k = 0; k < system->vector_count; k++)
        system->vectors[k].entries = entries + k * accounts;
    return SWE_OK;
}

static void book_boundaries(const boundary_set *set, entry *rates) {
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0; b->type != WALL && k < b->face_count; k++) {
            double outflow = set->flow[b->faces[k]];
            rates[b->account].in += greater(0, -outflow);
            rates[b->account].out += greater(0, outflow);
        }
}

swe_status swi_system_sweep(swe_system *system, sweep *job, entry *rates) {
    swe_stepper *stepper = system->stepper;
    boundary_set *set = &stepper->boundaries;
    const moment when = moment_in_step(stepper, midway_time(job), system->step_start);
    swi_structures_set_time(&stepper->structures, when, stepper->physics.gravity);
    for (size_t k = 0; k < set->count; k++)
        TRY(swi_set_conditions(stepper, &set->all[k], &job->from->water, when));
    swi_forcing_apply(stepper, when, job);
    job->physics = &stepper->physics;
    job->conditions = set->conditions;
    job->rim_flow = memset(set->flow, 0, stepper->mesh->rim_count * sizeof *set->flow);

    TRY(stepper->op->kind->sweep(stepper->op, job));
    if (!rates) return SWE_OK;
    system->face_fluxes += job->face_fluxes;
    memset(rates, 0, stepper->ledger.count * sizeof *rates);
    book_boundaries(set, rates);
    swi_forcing_book(stepper, when, job, rates);
    return SWE_OK;
}

size_t swi_system_worst_cell(const swe_system *system, const vector *state) {
    const swe_stepper *stepper = system->stepper;
    size_t worst = 0;
    double fastest = 0;
    for (size_t cell = 0; cell < stepper->mesh->cell_count; cell++) {
        double rate = stepper->op->kind->signal_rate(stepper->op, stepper->physics.gravity, cell,
                                                     water_in_cell(&state->water, cell));
        if (!isfinite(rate)) return cell;
        if (rate > fastest) worst = cell;
        fastest = greater(fastest, rate);
    }
    return worst;
}

swe_status swi_system_check(swe_system *system, vector *state) {
    swe_stepper *stepper = system->stepper;
    if (!state->settled) TRY(stepper->op->kind->settle(stepper->op, &stepper->physics, state));
    if (isfinite(state->signal_rate)) return SWE_OK;
    size_t cell = swi_system_worst_cell(system, state);
    cell_water w = water_in_cell(&state->water, cell);
    return FAIL(SWE_RETRY, "%s has a depth of %g and a discharge of (%g, %g)",
                swi_mesh_label(stepper->mesh, cell).text, w.of[MASS], w.of[MOMENTUM_X],
                w.of[MOMENTUM_Y]);
}
