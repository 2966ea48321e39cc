/* A system's vectors, and what is done to them as a whole. */
#include "time/system/system.h"

#include "core/error.h"
#include "core/memory.h"
#include "time/system/jacobian.h"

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
    return system->vector_count + (is_unguarded(system) ? NEWTON_RATE + 1 : 0);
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

void swi_system_free(swe_system *system) {
    if (!system->vectors) return;
    system->vectors[SWE_VECTOR_START].values.water = (water){0};
    for (size_t k = 0; k < count_all(system); k++) swi_vector_free(&system->vectors[k].values);
    swi_jacobian_free(system->linear);
    swi_coupling_free(&system->links);
    free(system->vectors);
    free(system->entries);
}

/* Accounts are only ever added, and the past that work vectors hold keeps its entries. */
swe_status swi_system_prepare(swe_system *system, size_t accounts) {
    if (system->entries && accounts == system->accounts) return SWE_OK;
    entry *entries = swi_allocate(count_all(system) * accounts, sizeof *entries);
    if (!entries) return SWE_NO_MEMORY;
    for (size_t k = 0; k < count_all(system); k++) {
        for (size_t n = 0; n < system->accounts; n++)
            entries[k * accounts + n] = system->vectors[k].entries[n];
        system->vectors[k].entries = entries + k * accounts;
    }
    free(system->entries);
    system->entries = entries;
    system->accounts = accounts;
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
    vector *other = is_unguarded(system) && system->kind->stand_in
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
    return system->kind->sweep(system, &job, to->entries);
}

swe_status swi_system_combine(swe_system *system, size_t count, const double *weights,
                              system_vector *const *terms, system_vector *sum) {
    combination job = {&system->tiles, system->with->isa,   system->fields, count, weights, {0},
                       &sum->values,   system->with->within};
    for (size_t term = 0; term < count; term++) job.terms[term] = &terms[term]->values;
    for (size_t k = 0; k < system->accounts; k++) {
        entry total = {0};
        for (size_t term = 0; term < count; term++) {
            total.in += weights[term] * terms[term]->entries[k].in;
            total.out += weights[term] * terms[term]->entries[k].out;
        }
        sum->entries[k] = total;
    }
    return swi_vector_combine(system->with->pool, &job);
}

/* Dry land is left out, or it would thin the errors of the water. */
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
