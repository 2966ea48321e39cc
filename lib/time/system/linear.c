/* Solves (I − γ J) x = b: directly along lines and networks, by a line solve each way for an
 * alternating integrator, and otherwise by iteration. */
#include "core/error.h"
#include "time/system/jacobian.h"

swe_status swi_jacobian_factor(swe_system *system, double gamma) {
    jacobian *j = system->linear;
    j->gamma = 0;
    for (size_t k = 0; k < j->factor_count; k++) {
        const size_t singular =
            swi_factor(&j->plans[k], gamma, j->blocks, j->diagonals[k], &j->lu[k]);
        if (singular != SIZE_MAX)
            return FAIL(SWE_RETRY, "the implicit step's matrix is singular in %s",
                        system->kind->label(system, singular).text);
    }
    j->gamma = gamma;
    return SWE_OK;
}

/* As x = b + γ J x, the accounts get γ times the change in their outlets' flows. */
static void book_outlets(const swe_system *system, size_t axis, entry *entries) {
    const jacobian *j = system->linear;
    const size_t n = system->fields;
    for (size_t k = 0; k < system->links.outlet_count; k++) {
        const outlet *way = &system->links.outlets[k];
        if (j->factor_count == DIRECTIONS && way->axis != axis) continue;
        const double *slope = j->slopes + j->first_slope[k];
        double more = 0;
        for (size_t p = j->stencils.first[way->cell]; p < j->stencils.first[way->cell + 1]; p++)
            for (size_t field = 0; field < n; field++)
                more += *slope++ * j->x[j->stencils.column[p] * n + field];
        if (j->outflows[k] < 0) entries[way->account].in -= j->gamma * more;
        else entries[way->account].out += j->gamma * more;
    }
}

/* An iteration leaves a residual, which would be water lost. So the first field becomes b + γ J x.
 */
static void conserve(const swe_system *system, const water *given) {
    const jacobian *j = system->linear;
    const size_t n = system->fields;
    swi_add_product(&j->stencils, n, j->blocks, j->gamma, j->x, j->krylov);
    for (size_t cell = 0; cell < system->cell_count; cell++)
        j->x[cell * n] = given->of[MASS][cell] + (j->krylov[cell * n] - j->x[cell * n]);
}

swe_status swi_system_solve(swe_system *system, double gamma, system_vector *from,
                            system_vector *to) {
    jacobian *j = system->linear;
    const size_t n = system->fields;
    if (gamma != j->gamma) TRY(swi_jacobian_factor(system, gamma));
    for (size_t field = 0; field < n; field++)
        for (size_t cell = 0; cell < system->cell_count; cell++)
            j->x[cell * n + field] = from->values.water.of[field][cell];
    for (size_t k = 0; k < system->accounts; k++) to->entries[k] = from->entries[k];

    for (size_t k = 0; k < j->factor_count; k++) {
        if (!j->krylov) swi_factors_solve(&j->lu[k], j->x);
        else if (!swi_iterate(j, n, j->x))
            return FAIL(SWE_RETRY, "the implicit step's linear equations do not converge");
        book_outlets(system, k, to->entries);
    }
    if (j->krylov) conserve(system, &from->values.water);
    for (size_t field = 0; field < n; field++)
        for (size_t cell = 0; cell < system->cell_count; cell++)
            to->values.water.of[field][cell] = j->x[cell * n + field];
    swi_vector_use_all(&to->values, &system->tiles);
    return SWE_OK;
}
