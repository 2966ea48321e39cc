/* Where a run stands, and what its methods remember from one step to the next, in a snapshot. */
#include "time/driver.h"
#include "time/system/jacobian.h"

static void keep_face_fluxes(archive *a, time_driver *driver) {
    uint64_t all = driver->system.face_fluxes;
    if (a->pass == SAVING) ATTEMPT(a, swi_team_count(driver->mesh->team, &all));
    swi_keep_count(a, &all);
    if (is_storing(a)) driver->system.face_fluxes = rank_in(driver->mesh->team) == 0 ? all : 0;
}

void swi_keep_water(archive *a, time_driver *driver) {
    swe_state *state = driver->state;
    bool is_edited = has_edited_state(driver);
    swi_keep_numbers(a, &state->time, 1, FINITE_NUMBERS);
    swi_keep_count(a, &driver->steps);
    swi_keep_count(a, &driver->retries);
    keep_face_fluxes(a, driver);
    swi_keep_numbers(a, &driver->seconds, 1, FINITE_AMOUNTS);
    if (a->version != 1) swi_keep_numbers(a, &driver->least_cfl_rate, 1, FINITE_AMOUNTS);
    else if (is_storing(a)) driver->least_cfl_rate = 0;
    swi_keep_flag(a, &driver->is_steady);
    swi_keep_flag(a, &is_edited);
    for (size_t k = 0; k < FIELDS_IN_USE; k++)
        swi_keep_field(a, state->mesh, state->water.of[field_in_use(&state->water, k)],
                       k == MASS ? FINITE_AMOUNTS : FINITE_NUMBERS);
    if (!is_storing(a)) return;
    state->revision++;
    if (!is_edited) driver->seen_revision = state->revision;
    driver->model->has_started = driver->steps > 0 || driver->is_steady;
    swi_system_start_from(&driver->system, state->water);
}

/* A method's section starts with its name. Other methods pass over the rest, and start afresh. */
static bool is_of(archive *a, const char *name) {
    return strcmp(swi_pass_text(a, name), name) == 0 && is_sound(a);
}

static void keep_work_vector(archive *a, time_driver *driver, system_vector *kept) {
    const bool is_written = swi_pass_word(a, kept->written, 1);
    if (!is_written) return;
    for (size_t k = 0; k < CONSERVED; k++)
        swi_keep_field(a, driver->mesh, kept->values.water.of[k], ANY_NUMBERS);
    for (size_t k = 0; k < driver->system.entry_count; k++) {
        swi_keep_numbers(a, &kept->entries[k].in, 1, ANY_NUMBERS);
        swi_keep_numbers(a, &kept->entries[k].out, 1, ANY_NUMBERS);
    }
    if (!is_storing(a)) return;
    kept->written = true;
    swi_vector_use_all(&kept->values, &driver->system.tiles);
}

/* Version 1 has no entries for structures. */
static bool has_same_structures(archive *a, const structure_set *set) {
    if (a->version == 1) return set->count == 0;
    bool is_same = swi_agrees(a, set->count);
    for (size_t k = 0; is_same && k < set->count; k++)
        is_same = set->all[k].line ? is_of(a, set->all[k].name) : swi_agrees(a, set->all[k].cell);
    return is_same;
}

void swi_keep_integrator(archive *a, time_driver *driver, bool has_same_accounts) {
    swe_system *system = &driver->system;
    if (is_storing(a)) {
        swi_system_forget(system);
        system->next_dt = 0;
        system->crawled = 0;
        system->is_probed_flat = false;
    }
    if (!is_of(a, system->integrator->name)) return;
    swi_keep_numbers(a, &system->next_dt, 1, ANY_NUMBERS);
    swi_keep_count(a, &system->crawled);
    swi_keep_flag(a, &system->is_probed_flat);

    const size_t work_end = integrator_is(system, SWE_ADAPTIVE) ? system->vector_count : 0;
    if (!swi_agrees(a, work_end) || work_end == 0 || !has_same_accounts ||
        !has_same_structures(a, &driver->model->structures))
        return;
    swi_keep_numbers(a, system->memory, SWE_ATTEMPT_MEMORY, ANY_NUMBERS);
    for (size_t k = SWE_VECTOR_WORK; k < work_end; k++)
        keep_work_vector(a, driver, &system->vectors[k]);
}

/* Fowler, Noll and Vo's hash, by words. */
static uint64_t mixed(uint64_t hash, uint64_t word) {
    return (hash ^ word) * UINT64_C(0x100000001B3);
}

/* A Jacobian is stored as it lies in memory, so it serves only one with the same places. */
static uint64_t layout_of(const time_driver *driver) {
    const swe_system *system = &driver->system;
    const sparsity *stencils = &system->linear->stencils;
    uint64_t hash = mixed(system->fields, system->linear->factor_count);
    for (size_t cell = 0; cell < system->cell_count; cell++)
        for (size_t p = stencils->first[cell]; p < stencils->first[cell + 1]; p++)
            hash = mixed(mixed(hash, cell), host_cell(driver->mesh, stencils->column[p]));
    for (size_t k = 0; k < system->links.outlet_count; k++)
        hash = mixed(mixed(hash, system->links.outlets[k].cell), system->links.outlets[k].entry);
    return hash;
}

void swi_keep_jacobian(archive *a, void *context) {
    time_driver *driver = context;
    swe_system *system = &driver->system;
    jacobian *j = system->linear;
    if (!j) return;
    if (is_storing(a)) {
        j->is_known = false;
        j->gamma = 0;
    }
    if (is_reading(a) ? a->position == a->end : !j->is_known) return;
    if (!is_of(a, system->integrator->name) || !swi_agrees(a, layout_of(driver))) return;

    const size_t cells = system->cell_count, block = system->fields * system->fields,
                 outlets = system->links.outlet_count;
    const double gamma = swi_pass_number(a, j->gamma);
    swi_keep_numbers(a, j->blocks, j->stencils.first[cells] * block, ANY_NUMBERS);
    for (size_t k = 0; k < DIRECTIONS && j->diagonals[k]; k++)
        swi_keep_numbers(a, j->diagonals[k], cells * block, ANY_NUMBERS);
    swi_keep_numbers(a, j->slopes, j->first_slope[outlets], ANY_NUMBERS);
    swi_keep_numbers(a, j->outflows, outlets, ANY_NUMBERS);
    swi_keep_numbers(a, j->found_at, cells, ANY_NUMBERS);
    if (!is_storing(a)) return;
    j->is_known = true;
    if (gamma != 0) (void)swi_jacobian_factor(system, gamma); /* or else the next solve tries */
}

void swi_keep_strategy(archive *a, void *context) {
    time_driver *driver = context;
    const strategy by = driver->strategy;
    if (by.kind->forget && is_storing(a)) by.kind->forget(by.own);
    if (is_of(a, by.kind->keep ? by.kind->memory_name : "") && by.kind->keep)
        by.kind->keep(driver, by.own, a);
}
