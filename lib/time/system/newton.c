/* Newton's iteration for y = known + γ f(t, y), with a Jacobian that is kept while it serves. Each
 * iterate conserves water, so the ledger does not depend on how far the iteration goes. */
#include "core/error.h"
#include "time/system/jacobian.h"

enum { MOST_ADAPTIVE_ITERATIONS = 12, MOST_ADAPTIVE_RENEWALS = 2 };
enum { MOST_ITERATIONS = 100, MOST_RENEWALS = 4 };

/* So many iterations without progress are a stall. */
enum { PATIENCE = 4 };

/* An update that shrinks by less than this calls for a new Jacobian. */
#define SLOW 0.5

/* The factors serve while γ is within this share of theirs. */
#define STALE_GAMMA 0.2

/* Under error control the last update may be this share of the tolerance. */
#define SHARE_OF_TOLERANCE 0.1

/* A limiter or ENO's stencils may switch back and forth for ever. The two answers then differ by
 * less than the scheme's own error, and an update of this share of the step's change will do. */
#define FLUTTER 0.02

#define ROUNDING 1e-14

/* An update so many times the size of the water leaves its rounding in the ledger, even if later
 * ones undo it. */
#define WILD 100

typedef struct {
    swe_system *system;
    double time, gamma;
    system_vector *known, *y;
} implicit_equation;

/* Leaves the update in NEWTON_STEP. */
static swe_status find_update(const implicit_equation *e, bool is_renewed, double *size) {
    swe_system *system = e->system;
    system_vector *rate = own_vector(system, NEWTON_RATE),
                  *update = own_vector(system, NEWTON_STEP);
    if (is_renewed) TRY(swi_system_linearise(system, e->time, e->y));
    TRY(swi_system_rate(system, e->time, e->y, rate));
    TRY(swi_system_combine(system, 3, (double[]){1, -1, e->gamma},
                           (system_vector *[]){e->known, e->y, rate}, update));
    const double factored = system->linear->gamma;
    TRY(swi_system_solve(system,
                         fabs(factored - e->gamma) < STALE_GAMMA * e->gamma ? factored : e->gamma,
                         update, update));
    *size = swi_system_norm(system, &update->values, &e->y->values);
    return SWE_OK;
}

static swe_status change_in_step(const implicit_equation *e, double *change) {
    swe_system *system = e->system;
    system_vector *difference = own_vector(system, NEWTON_RATE);
    const size_t worst = system->worst_cell;
    TRY(swi_system_combine(system, 2, (double[]){1, -1},
                           (system_vector *[]){e->y, &system->vectors[SWE_VECTOR_START]},
                           difference));
    *change = swi_system_norm(system, &difference->values, &e->y->values);
    system->worst_cell = worst;
    return SWE_OK;
}

static swe_status take_update(const implicit_equation *e, double share) {
    return swi_system_combine(e->system, 2, (double[]){1, share},
                              (system_vector *[]){e->y, own_vector(e->system, NEWTON_STEP)}, e->y);
}

static swe_status give_up(swe_system *system) {
    system->linear->is_known = false;
    return FAIL(SWE_RETRY, "Newton's iteration does not converge in %s",
                system->kind->label(system, system->worst_cell).text);
}

/* A shorter step is cheap here, so it gives up sooner. */
static swe_status iterate_to_tolerance(const implicit_equation *e) {
    bool renews = !swi_jacobian_serves(e->system, &e->y->values.water);
    double size = INFINITY;
    for (int k = 0, renewals = 0; k < MOST_ADAPTIVE_ITERATIONS; k++) {
        const double last = renews ? INFINITY : size;
        TRY(find_update(e, renews, &size));
        renewals += renews;
        renews = size > SLOW * last && renewals < MOST_ADAPTIVE_RENEWALS;
        if (renews && size > last) continue;
        if (!isfinite(size)) break;
        TRY(take_update(e, size > last ? 0.5 : 1));
        if (size <= SHARE_OF_TOLERANCE * e->system->tolerance) return SWE_OK;
    }
    return give_up(e->system);
}

static bool is_wild(swe_system *system) {
    return system->links.size && swi_system_norm(system, &own_vector(system, NEWTON_STEP)->values,
                                                 &system->vectors[SWE_VECTOR_START].values) > WILD;
}

/* Without error control, the last update must be the tolerance's share of the step's change. */
static swe_status iterate_to_share(const implicit_equation *e) {
    const double tolerance = e->system->tolerance;
    bool renews = !swi_jacobian_serves(e->system, &e->y->values.water);
    double least = INFINITY, size = INFINITY, damping = 1;
    for (int k = 0, idle = 0, renewals = 0; k < MOST_ITERATIONS && idle < 2 * PATIENCE; k++) {
        const double last = size;
        double change = 0;
        TRY(find_update(e, renews, &size));
        if (!isfinite(size) || is_wild(e->system)) break;
        if (size > last && !renews) damping = greater(0.25, damping / 2);
        TRY(take_update(e, damping));
        TRY(change_in_step(e, &change));
        if (size <= tolerance * change + ROUNDING) return SWE_OK;

        idle = size < 0.9 * least ? 0 : idle + 1;
        if (idle == 0) least = size;
        if (idle >= PATIENCE && size <= FLUTTER * change + SHARE_OF_TOLERANCE * tolerance)
            return SWE_OK;
        renewals += renews;
        renews = size > SLOW * last && (renewals == 0 || (idle == 2 && renewals < MOST_RENEWALS));
    }
    return give_up(e->system);
}

/* At a bore the scheme's own Jacobian can mislead, since slopes switch on and off there. In smooth
 * flow and long steps, one without slopes is too rough. Whichever served last is tried first. */
swe_status swi_system_implicit_stage(swe_system *system, double time, double gamma,
                                     system_vector *known, system_vector *to) {
    const implicit_equation e = {system, time, gamma, known, to};
    if (integrator_is(system, SWE_ADAPTIVE) && !system->is_fixed) return iterate_to_tolerance(&e);
    const swe_status status = iterate_to_share(&e);
    if (status != SWE_RETRY) return status;
    system->is_probed_flat = !system->is_probed_flat;
    system->linear->is_known = false;
    TRY(swi_system_combine(system, 1, &(double){1},
                           (system_vector *[]){&system->vectors[SWE_VECTOR_START]}, to));
    return iterate_to_share(&e);
}
