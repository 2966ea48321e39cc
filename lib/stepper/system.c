#include "stepper/stepper.h"

void swi_boundaries_book(const boundary_set *set, entry *rates) {
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        for (size_t k = 0; b->type != WALL && k < b->face_count; k++) {
            double outflow = set->flow[b->faces[k]];
            rates[b->account].in += greater(0, -outflow);
            rates[b->account].out += greater(0, outflow);
        }
}

static swe_status set_conditions(swe_stepper *stepper, moment when, const water *inside) {
    boundary_set *set = &stepper->boundaries;
    swi_structures_set_time(&stepper->structures, when, stepper->physics.gravity);
    for (size_t k = 0; k < set->count; k++)
        TRY(swi_set_conditions(stepper, &set->all[k],
                               (hinterland){stepper->mesh, &stepper->physics, inside}, when));
    return SWE_OK;
}

swe_status swi_run_operator(swe_stepper *stepper, mesh_operator *op, const physics *with,
                            sweep *job) {
    boundary_set *set = &stepper->boundaries;
    job->physics = with;
    job->conditions = set->conditions;
    job->rim_flow = memset(set->flow, 0, stepper->mesh->rim_count * sizeof *set->flow);
    return op->kind->sweep(op, job);
}

swe_status swi_system_sweep(swe_system *system, sweep *job, entry *rates) {
    swe_stepper *stepper = system->owner;
    const moment when = moment_in_step(stepper, midway_time(job), system->step_start);
    TRY(set_conditions(stepper, when, &job->from->water));
    swi_forcing_apply(stepper, when, job);
    const pace by = pace_of(stepper);
    if (system->attempting && by.kind->before_sweep)
        TRY(by.kind->before_sweep(stepper, by.own, job));
    TRY(swi_run_operator(stepper, stepper->op, &stepper->physics, job));
    if (!rates) return SWE_OK;
    system->face_fluxes += job->face_fluxes;
    memset(rates, 0, stepper->ledger.count * sizeof *rates);
    swi_boundaries_book(&stepper->boundaries, rates);
    swi_forcing_book(stepper, when, job, 0, rates);
    return SWE_OK;
}

size_t swi_worst_cell(const mesh_operator *op, double gravity, const vector *state) {
    size_t worst = 0;
    double fastest = 0;
    for (size_t cell = 0; cell < cell_index(&op->tiles, op->tiles.rows, 0); cell++) {
        double rate = op->kind->signal_rate(op, gravity, cell, water_in_cell(&state->water, cell));
        if (!isfinite(rate)) return cell;
        if (rate > fastest) worst = cell;
        fastest = greater(fastest, rate);
    }
    return worst;
}

swe_status swi_not_valid(const swe_mesh *mesh, const water *all, size_t cell) {
    const cell_water w = water_in_cell(all, cell);
    return FAIL(SWE_RETRY, "%s has a depth of %g and a discharge of (%g, %g)",
                swi_mesh_label(mesh, cell).text, w.of[MASS], w.of[MOMENTUM_X], w.of[MOMENTUM_Y]);
}

swe_status swi_system_check(swe_system *system, vector *state) {
    swe_stepper *stepper = system->owner;
    if (!state->settled) TRY(stepper->op->kind->settle(stepper->op, &stepper->physics, state));
    if (isfinite(state->signal_rate)) return SWE_OK;
    return swi_not_valid(stepper->mesh, &state->water,
                         swi_worst_cell(stepper->op, stepper->physics.gravity, state));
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
    stepper->physics.drops_slopes = system->is_probed_flat;
    const swe_status status = swi_run_operator(stepper, stepper->op, &stepper->physics, &job);
    stepper->physics.drops_slopes = false;
    TRY(status);
    system->face_fluxes += job.face_fluxes;
    for (size_t k = 0; k < stepper->mesh->rim_count; k++)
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

static cell_label label(const swe_system *system, size_t cell) {
    return swi_mesh_label(((const swe_stepper *)system->owner)->mesh, cell);
}

swe_status swi_stepper_create_system(swe_stepper *stepper) {
    static const system_kind water_kind = {
        swi_system_sweep, swi_system_check, swi_stand_in, swi_mend, probe, typical, label};
    stepper->system = (swe_system){.kind = &water_kind,
                                   .owner = stepper,
                                   .with = &stepper->physics,
                                   .integrator = &stepper->scheme.part[INTEGRATOR],
                                   .tiles = stepper->op->tiles,
                                   .cell_count = stepper->mesh->cell_count,
                                   .fields = is_1d(stepper->mesh) ? THROUGH_FLOW : CONSERVED};
    TRY(swi_system_create(&stepper->system));
    return stepper->friction_step == STRANG_STEP
               ? swi_vector_allocate(&stepper->system, &stepper->slowed)
               : SWE_OK;
}
