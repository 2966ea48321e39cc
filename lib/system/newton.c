/* Newton's iteration for y = known + γ f(t, y), with a Jacobian that is kept while it serves. Each
 * iterate conserves water, so the ledger does not depend on how far the iteration goes. */
#include "core/error.h"
#include "system/jacobian.h"

enum { MOST_ADAPTIVE_ITERATIONS = 6, MOST_ITERATIONS = 40 };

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

swe_status swi_system_implicit_stage(swe_system *system, double time, double gamma,
                                     system_vector *known, system_vector *to) {
    const implicit_equation e = {system, time, gamma, known, to};
    const bool is_controlled = integrator_is(system, SWE_ADAPTIVE) && !system->is_fixed;
    bool renews = !swi_jacobian_serves(system, &to->values.water), has_renewed = false;
    double last = INFINITY, damping = 1;
    for (int k = 0; k < (is_controlled ? MOST_ADAPTIVE_ITERATIONS : MOST_ITERATIONS); k++) {
        double size = 0, change = 0;
        TRY(find_update(&e, renews, &size));
        has_renewed |= renews;
        renews = size > SLOW * last && !has_renewed;
        const bool stalls = size > SLOW * last && has_renewed;
        if (renews && size > last) {
            last = INFINITY;
            continue;
        }
        if (!isfinite(size)) break;
        if (size > last) damping = greater(0.25, damping / 2);
        TRY(swi_system_combine(system, 2, (double[]){1, damping},
                               (system_vector *[]){to, own_vector(system, NEWTON_STEP)}, to));
        if (is_controlled && size <= SHARE_OF_TOLERANCE * system->tolerance) return SWE_OK;
        if (!is_controlled) TRY(change_in_step(&e, &change));
        if (size <= system->tolerance * change + ROUNDING) return SWE_OK;
        if (!is_controlled && stalls && size > 0.9 * last &&
            size <= FLUTTER * change + SHARE_OF_TOLERANCE * system->tolerance * (k > 8))
            return SWE_OK;
        last = renews ? INFINITY : size;
    }
    system->linear->is_known = false;
    return FAIL(SWE_RETRY, "Newton's iteration does not converge in %s",
                system->kind->label(system, system->worst_cell).text);
}
