#include "stepper/stepper.h"

void swi_boundaries_book(boundary_set *set, entry *rates) {
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0; b->type != WALL && k < b->face_count; k++) {
            double outflow = set->flow[b->faces[k]];
            rates[b->account].in += greater(0, -outflow);
            rates[b->account].out += greater(0, outflow);
            if (b->type == OPEN && outflow != 0) set->outside[b->faces[k]].passed = outflow;
        }
}

static swe_status set_conditions(swe_stepper *stepper, moment when, const water *inside) {
    boundary_set *set = &stepper->boundaries;
    swi_structures_set_time(&stepper->structures, when, stepper->numerics.gravity);
    stencil_water behind;
    TRY(swi_find_stencil_water(stepper, inside, &behind));
    for (size_t k = 0; k < set->count; k++)
        TRY(swi_set_conditions(stepper, &set->all[k], behind, when));
    return SWE_OK;
}

swe_status swi_run_operator(swe_stepper *stepper, mesh_operator *op, const numerics *with,
                            sweep *job) {
    boundary_set *set = &stepper->boundaries;
    job->numerics = with;
    job->conditions = set->conditions;
    job->boundary_flow =
        memset(set->flow, 0, stepper->mesh->boundary_face_count * sizeof *set->flow);
    TRY(op->kind->sweep(op, job));
    return swi_stencil_share_flows(stepper);
}

swe_status swi_system_sweep(swe_system *system, sweep *job, entry *rates) {
    swe_stepper *stepper = system->owner;
    const moment when = moment_in_step(stepper, midway_time(job), system->step_start);
    TRY(set_conditions(stepper, when, &job->from->water));
    swi_forcing_apply(stepper, when, job);
    const strategy by = strategy_of(stepper);
    if (system->attempting && by.kind->before_sweep)
        TRY(by.kind->before_sweep(stepper, by.own, job));
    TRY(swi_run_operator(stepper, stepper->op, &stepper->numerics, job));
    if (!rates) return SWE_OK;
    system->face_fluxes += job->face_fluxes;
    memset(rates, 0, stepper->ledger.count * sizeof *rates);
    swi_boundaries_book(&stepper->boundaries, rates);
    return swi_forcing_book(stepper, when, job, 0, rates);
}

static double rate_in(const swe_stepper *stepper, const vector *state, size_t cell) {
    return stepper->op->kind->cfl_rate(stepper->op, stepper->numerics.gravity, cell,
                                       water_in_cell(&state->water, cell));
}

size_t swi_worst_cell(const swe_stepper *stepper, const vector *state) {
    size_t worst = stepper->mesh->south_halo;
    double fastest = 0;
    for (size_t cell = worst; cell < own_end(stepper->mesh); cell++) {
        double rate = rate_in(stepper, state, cell);
        if (!isfinite(rate)) return cell;
        if (rate > fastest) worst = cell;
        fastest = greater(fastest, rate);
    }
    return worst;
}

swe_status swi_blame_worst(const swe_stepper *stepper, const vector *state, size_t cell,
                           swe_status status) {
    const bool is_elsewhere = rate_in(stepper, state, cell) < state->cfl_rate;
    TRY(swi_team_reduce(stepper->mesh->team, is_elsewhere ? SWE_OK : status));
    return status;
}

swe_status swi_not_valid(const swe_mesh *mesh, const water *all, size_t cell) {
    const cell_water w = water_in_cell(all, cell);
    return FAIL(SWE_RETRY, "%s has a depth of %g and a discharge of (%g, %g)",
                swi_mesh_label(mesh, cell).text, w.of[MASS], w.of[MOMENTUM_X], w.of[MOMENTUM_Y]);
}

swe_status swi_system_check(swe_system *system, vector *state) {
    swe_stepper *stepper = system->owner;
    if (!state->finalised) TRY(stepper->op->kind->finalise(stepper->op, &stepper->numerics, state));
    if (isfinite(state->cfl_rate)) return SWE_OK;
    const size_t cell = swi_worst_cell(stepper, state);
    return swi_blame_worst(stepper, state, cell, swi_not_valid(stepper->mesh, &state->water, cell));
}

/* Rain, inflows and losses are left out of the Jacobian. So is the way in which a side in 2D shares
 * its flow among its faces, which would tie all its cells together. */
static swe_status probe(swe_system *system, double time, bool perturbed, vector *state,
                        vector *rate, double *outflows) {
    swe_stepper *stepper = system->owner;
    const boundary_set *set = &stepper->boundaries;
    if (!perturbed || is_1d(stepper->mesh))
        TRY(set_conditions(stepper, moment_in_step(stepper, time, system->step_start),
                           &state->water));
    sweep job = {.mode = SWEEP_RATE,
                 .friction = system->friction,
                 .time = time,
                 .dt = 1,
                 .from = state,
                 .base = state,
                 .predicted = state,
                 .to = rate,
                 .fed = stepper->forcing.fed};
    stepper->numerics.drops_slopes = system->is_probed_flat;
    const swe_status status = swi_run_operator(stepper, stepper->op, &stepper->numerics, &job);
    stepper->numerics.drops_slopes = false;
    TRY(status);
    system->face_fluxes += job.face_fluxes;
    for (size_t k = 0; k < stepper->mesh->boundary_face_count; k++)
        if (is_outlet(set, k)) *outflows++ = set->flow[k];
    return SWE_OK;
}

/* The momentum of a speed of 1 m/s stands in for one that is zero. */
static cell_water typical(const swe_system *system, cell_water held) {
    (void)system;
    const double mass = held.of[MASS];
    if (mass <= DRY_DEPTH) return (cell_water){{0}};
    return (cell_water){{mass, mass + fabs(held.of[MOMENTUM_X]), mass + fabs(held.of[MOMENTUM_Y])}};
}

/* |u| + c against c, for a Froude number above 0.9. */
static bool is_supercritical(const swe_system *system, size_t cell, cell_water held) {
    const swe_stepper *stepper = system->owner;
    const mesh_operator *op = stepper->op;
    const double g = stepper->numerics.gravity;
    return is_1d(stepper->mesh) &&
           op->kind->cfl_rate(op, g, cell, held) >
               1.9 * op->kind->cfl_rate(op, g, cell, (cell_water){{held.of[MASS]}});
}

static cell_label label(const swe_system *system, size_t cell) {
    return swi_mesh_label(((const swe_stepper *)system->owner)->mesh, cell);
}

swe_status swi_stepper_create_system(swe_stepper *stepper) {
    static const system_kind water_kind = {
        swi_system_sweep, swi_system_check, swi_stand_in, swi_mend, probe, typical, label,
        is_supercritical};
    stepper->system = (swe_system){.kind = &water_kind,
                                   .owner = stepper,
                                   .with = &stepper->numerics,
                                   .integrator = &stepper->scheme.part[INTEGRATOR],
                                   .tiles = stepper->op->tiles,
                                   .is_shared = stepper->mesh->team,
                                   .cell_count = stepper->mesh->cell_count,
                                   .fields = is_1d(stepper->mesh) ? THROUGH_FLOW : CONSERVED};
    TRY(swi_system_create(&stepper->system));
    return stepper->friction_step == STRANG_STEP
               ? swi_vector_allocate(&stepper->system, &stepper->slowed)
               : SWE_OK;
}
