/* Choosing where a step ends: by the Courant number of the water that is there and of the water
 * that is about to come, by the knots of series, and by the host's limit. */
#include "stepper/stepper.h"

/* A step may be stretched by this share to reach its limit, so that no sliver is left. */
#define STRETCH 1e-6
#define FIXED_STRETCH 1e-3 /* the roundings of a million steps add up */

/* Where the search for a step on dry land starts (s). */
#define LONGEST_FILLING 0x1p30

double swi_stepper_courant(const swe_stepper *stepper) {
    double chosen = stepper->option[CFL];
    if (chosen > 0) return chosen;
    const double eased = is_easing(stepper) ? (double)(stepper->steps + 1) / EASED_STEPS : 1;
    return eased * swi_scheme_usual_courant(&stepper->scheme);
}

static double next_knot(const swe_stepper *stepper, double time) {
    const forcing *f = &stepper->forcing;
    const boundary_set *set = &stepper->boundaries;
    double knot = lesser(swi_series_next_knot(&f->rain, time),
                         swi_structures_next_knot(&stepper->structures, time));
    for (size_t k = 0; k < f->inflow_count; k++)
        knot = lesser(knot, swi_series_next_knot(&f->inflows[k].discharge, time));
    for (size_t k = 0; k < set->count; k++)
        if (follows_series(set->all[k].type))
            knot = lesser(knot, swi_series_next_knot(&set->all[k].curve, time));
    return knot;
}

static double cfl_rate(const swe_stepper *stepper, size_t cell, cell_water held) {
    return stepper->op->kind->cfl_rate(stepper->op, stepper->numerics.gravity, cell, held);
}

/* The longest step that the water beyond a boundary allows, at a moment. */
static swe_status allowed_by(swe_stepper *stepper, boundary *b, moment when, double *dt) {
    stencil_water inside;
    TRY(swi_find_stencil_water(stepper, &stepper->state->water, &inside));
    TRY(swi_set_conditions(stepper, b, inside, when));
    double fastest = 0;
    for (size_t k = 0; k < b->face_count; k++) {
        const boundary_face *face = &inside.mesh->boundary_faces[b->faces[k]];
        boundary_state w =
            swi_solve_boundary(&stepper->boundaries.conditions[b->faces[k]],
                               swi_water_at_boundary(inside.mesh, inside.water, face), face->shape,
                               inside.mesh->bed[face->cell], stepper->numerics.gravity)
                .outside;
        double u = w.outward * face->normal_x - w.tangential * face->normal_y;
        double v = w.outward * face->normal_y + w.tangential * face->normal_x;
        double mass = mass_of_depth(stepper->mesh, face->cell, w.depth);
        cell_water beyond = {{mass, mass * u, mass * v}};
        fastest = greater(fastest, cfl_rate(stepper, face->cell, beyond));
    }
    *dt = swi_stepper_courant(stepper) / fastest;
    return SWE_OK;
}

/* A value that changes must allow the step at its end too. */
static swe_status limit_by_boundary(swe_stepper *stepper, boundary *b, double start, double *dt) {
    double allowed = INFINITY;
    TRY(allowed_by(stepper, b, (moment){start, start}, &allowed));
    *dt = lesser(*dt, allowed);
    bool changes =
        follows_series(b->type) && (b->curve.count > 1 || b->callback) && !stepper->seeks_steady;
    while (changes && isfinite(*dt)) {
        TRY(allowed_by(stepper, b, (moment){start + *dt, start}, &allowed));
        changes = allowed < *dt / 2;
        *dt = clamp(allowed, *dt / 2, *dt);
    }
    return SWE_OK;
}

/* Water that arrives at `rate` (m/s) must not by itself break the Courant limit within the step. */
static double limit_by_filling(const swe_stepper *stepper, size_t cell, double rate, double dt) {
    if (rate <= 0) return dt;
    dt = lesser(dt, LONGEST_FILLING);
    while (dt * cfl_rate(stepper, cell, (cell_water){{rate * dt}}) > swi_stepper_courant(stepper))
        dt /= 2;
    return dt;
}

/* No knot lies within the step, so a series is greatest at one of its ends. */
static double greatest(const swe_stepper *stepper, const series *s, double start, double dt) {
    return greater(swi_series_at(s, (moment){start, start}),
                   swi_series_at(s, moment_in_step(stepper, start + dt, start)));
}

static swe_status limit_by_forcing(swe_stepper *stepper, double start, double *dt) {
    const boundary_set *set = &stepper->boundaries;
    for (boundary *b = set->all; b < set->all + set->count; b++)
        if (can_flood(b->type)) TRY(limit_by_boundary(stepper, b, start, dt));
    const forcing *f = &stepper->forcing;
    double rain = f->heaviest_rain * greatest(stepper, &f->rain, start, *dt);
    *dt = limit_by_filling(stepper, f->wettest_cell,
                           rain * mass_of_depth(stepper->mesh, f->wettest_cell, 1), *dt);
    for (size_t k = 0; k < f->inflow_count; k++) {
        const inflow *in = &f->inflows[k];
        double rate = greatest(stepper, &in->discharge, start, *dt) / in->area;
        *dt = limit_by_filling(stepper, in->count ? in->cells[0] : 0, rate, *dt);
    }
    return SWE_OK;
}

/* Beyond the integrator's limit a fixed step would give nonsense, not always an error. */
static swe_status check_fixed_step(const swe_stepper *stepper, double dt) {
    const swe_integrator *integrator = &stepper->scheme.part[INTEGRATOR].integrator;
    const vector *now = vector_of(stepper, SWE_VECTOR_START);
    const double time = stepper->state->time,
                 limit = (1 + FIXED_STRETCH) * integrator->courant_limit;
    double courant = dt * now->cfl_rate;
    double parallel = INFINITY;
    if (courant > limit)
        TRY(swi_rate_of_parallel_flow(stepper->mesh, stepper->numerics.gravity, &now->water,
                                      &parallel));
    courant = lesser(courant, dt * parallel);
    if (courant <= limit) return SWE_OK;
    size_t cell = swi_worst_cell(stepper, now);
    const swe_status status =
        FAIL(SWE_UNSTABLE,
             "at time %.10g, the fixed 'dt' of %g gives a Courant number of %.3g in %s, and the "
             "limit of '%s' is %g; lower 'dt', or use 'cfl'",
             time, dt, courant, swi_mesh_label(stepper->mesh, cell).text, integrator->name,
             integrator->courant_limit);
    return swi_blame_worst(stepper, now, cell, status);
}

swe_status swi_choose_step_end(swe_stepper *stepper, double limit, double *end) {
    const double start = stepper->state->time;
    if (!stepper->seeks_steady) limit = lesser(limit, next_knot(stepper, start));
    const double most = stepper->option[MAX_STEP] > 0 && !stepper->seeks_steady
                            ? stepper->option[MAX_STEP]
                            : INFINITY;
    double dt = lesser(stepper->option[FIXED_DT], most);
    if (dt > 0) {
        TRY(check_fixed_step(stepper, lesser(dt, limit - start)));
    } else if (integrator_is(&stepper->system, SWE_ADAPTIVE) && stepper->system.next_dt > 0) {
        const double courant = stepper->option[CFL] > 0
                                   ? stepper->option[CFL]
                                   : stepper->system.integrator->integrator.courant_limit;
        dt = lesser(stepper->system.next_dt,
                    courant / vector_of(stepper, SWE_VECTOR_START)->cfl_rate);
        dt = lesser(dt, lesser(most, limit - start));
        TRY(swi_look_ahead(stepper, &dt));
    } else {
        double rate = vector_of(stepper, SWE_VECTOR_START)->cfl_rate;
        dt = lesser(limit - start, swi_stepper_courant(stepper) / rate);
        const double longest =
            lesser(most, rate > 0 ? swi_scheme_longest_step(&stepper->scheme) : INFINITY);
        dt = lesser(dt, longest);
        TRY(swi_look_ahead(stepper, &dt));
        TRY(limit_by_forcing(stepper, start, &dt));
        const strategy by = strategy_of(stepper);
        if (by.kind->plan) TRY(by.kind->plan(stepper, by.own, &dt));
        dt = lesser(dt, longest);
        if (by.kind->plan) TRY(swi_look_ahead(stepper, &dt));
    }
    /* A steady flow's fluxes depend a little on the step, and a short last one would jolt them. */
    if (stepper->option[FIXED_DT] == 0) dt = swi_even_step(dt, limit - start);
    double stretch = stepper->option[FIXED_DT] > 0 ? FIXED_STRETCH : STRETCH;
    *end = dt * (1 + stretch) >= limit - start ? limit : start + dt;
    if (isinf(*end))
        return FAIL(SWE_INVALID,
                    "nothing bounds the step, as there is no water; give a finite limit");
    return SWE_OK;
}
