/* What a system asks of a host's equations. */
#include "time/system/equations.h"

#include "core/error.h"

#include <stdio.h>

enum { MOST_CELLS = 1000000000 };

swe_status swi_take_equations(const swe_equations *given, swe_equations *copy) {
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

static cell_water typical(const swe_system *system, cell_water held) {
    (void)system;
    for (size_t n = 0; n < CONSERVED; n++) held.of[n] = 1 + fabs(held.of[n]);
    return held;
}

const system_kind swi_equations_kind = {
    .sweep = run_sweep, .check = check, .probe = probe, .typical = typical, .label = label, NULL};

swe_status swi_couple_equations(swe_solver *solver) {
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
