/* What the methods remember from one step to the next. Each section first says whose memory it is.
 * A stepper with other methods passes over the rest, and they start afresh. */
#include "core/memory.h"
#include "stepper/snapshot/sections.h"
#include "time/system/jacobian.h"

static bool is_of(archive *a, const char *name) {
    return strcmp(swi_pass_text(a, name), name) == 0 && is_sound(a);
}

static void keep_work_vector(archive *a, swe_stepper *stepper, system_vector *kept) {
    const bool is_written = swi_pass_word(a, kept->written, 1);
    if (!is_written) return;
    for (size_t k = 0; k < CONSERVED; k++)
        swi_keep_field(a, stepper->mesh, kept->values.water.of[k], ANY_NUMBERS);
    for (size_t k = 0; k < stepper->system.accounts; k++) {
        swi_keep_numbers(a, &kept->entries[k].in, 1, ANY_NUMBERS);
        swi_keep_numbers(a, &kept->entries[k].out, 1, ANY_NUMBERS);
    }
    if (!is_storing(a)) return;
    kept->written = true;
    swi_vector_use_all(&kept->values, &stepper->system.tiles);
}

void swi_keep_integrator(archive *a, void *job) {
    const snapshot_job *j = job;
    swe_system *system = &j->stepper->system;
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
    if (!swi_agrees(a, work_end) || work_end == 0 || !j->has_same_accounts) return;
    swi_keep_numbers(a, system->memory, SWE_ATTEMPT_MEMORY, ANY_NUMBERS);
    for (size_t k = SWE_VECTOR_WORK; k < work_end; k++)
        keep_work_vector(a, j->stepper, &system->vectors[k]);
}

/* Fowler, Noll and Vo's hash, by words. */
static uint64_t mixed(uint64_t hash, uint64_t word) {
    return (hash ^ word) * UINT64_C(0x100000001B3);
}

/* A Jacobian is stored as it lies in memory, so it serves only one with the same places. */
static uint64_t layout_of(const swe_stepper *stepper) {
    const swe_system *system = &stepper->system;
    const sparsity *stencils = &system->linear->stencils;
    uint64_t hash = mixed(system->fields, system->linear->factor_count);
    for (size_t cell = 0; cell < system->cell_count; cell++)
        for (size_t p = stencils->first[cell]; p < stencils->first[cell + 1]; p++)
            hash = mixed(mixed(hash, cell), host_cell(stepper->mesh, stencils->column[p]));
    for (size_t k = 0; k < system->links.outlet_count; k++)
        hash = mixed(mixed(hash, system->links.outlets[k].cell), system->links.outlets[k].account);
    return hash;
}

void swi_keep_jacobian(archive *a, void *job) {
    swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    swe_system *system = &stepper->system;
    jacobian *j = system->linear;
    if (!j) return;
    if (is_storing(a)) {
        j->is_known = false;
        j->gamma = 0;
    }
    if (is_reading(a) ? a->position == a->end : !j->is_known) return;
    if (!is_of(a, system->integrator->name) || !swi_agrees(a, layout_of(stepper))) return;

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

void swi_keep_strategy(archive *a, void *job) {
    swe_stepper *stepper = ((snapshot_job *)job)->stepper;
    const strategy_memory *memory = stepper->strategy.kind->memory;
    if (memory && is_storing(a)) memory->forget(stepper->strategy.own);
    if (is_of(a, memory ? memory->name : "") && memory)
        memory->keep(stepper, stepper->strategy.own, a);
}
