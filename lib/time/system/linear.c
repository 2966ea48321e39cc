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

enum { MOST_ITERATIONS = 200 };

/* The share of the right-hand side that may be left. */
#define CONVERGED 1e-7

static double dot(size_t count, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

/* solved = M⁻¹ given, and image = (I − γ J) solved. */
static void apply(const jacobian *j, size_t block, const double *given, double *solved,
                  double *image) {
    memcpy(solved, given, block * j->stencils.rows * sizeof *solved);
    swi_factors_solve(&j->lu[0], solved);
    swi_add_product(&j->stencils, block, j->blocks, -j->gamma, solved, image);
}

static void advance(size_t count, double length, const double *direction, const double *image,
                    double *x, double *residual) {
    for (size_t i = 0; i < count; i++) {
        x[i] += length * direction[i];
        residual[i] -= length * image[i];
    }
}

/* BiCGStab (van der Vorst 1992), with the incomplete factors as its preconditioner. It
 * replaces x by the solution of (I − γ J) x = b, which it is at first. False if that fails. */
static bool iterate(const jacobian *j, size_t block, double *x) {
    const size_t n = block * j->stencils.rows;
    double *r = j->krylov, *shadow = r + n, *p = shadow + n, *v = p + n, *t = v + n,
           *solved = t + n;
    for (size_t i = 0; i < n; i++) {
        r[i] = shadow[i] = p[i] = x[i];
        x[i] = 0;
    }
    double rho = dot(n, r, r);
    const double enough = CONVERGED * CONVERGED * rho;
    for (int k = 0; k < MOST_ITERATIONS && isfinite(rho); k++) {
        if (dot(n, r, r) <= enough) return true;
        apply(j, block, p, solved, v);
        const double alpha = rho / dot(n, shadow, v);
        advance(n, alpha, solved, v, x, r);
        if (dot(n, r, r) <= enough) return true;

        apply(j, block, r, solved, t);
        const double omega = dot(n, t, r) / dot(n, t, t), last_rho = rho;
        advance(n, omega, solved, t, x, r);
        rho = dot(n, shadow, r);
        const double beta = rho / last_rho * alpha / omega;
        for (size_t i = 0; i < n; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    }
    return false;
}

static bool are_linked(const sparsity *beside, size_t cell, size_t other) {
    for (size_t p = beside->first[cell]; p < beside->first[cell + 1]; p++)
        if (beside->column[p] == other) return true;
    return false;
}

/* Books what the cell at place `p` of a stencil sends to the stencil's own. A stencil is in the
 * order of a search by breadth, so the first of its cells that is linked to another is nearer. */
static void book_route(const swe_system *system, size_t cell, size_t p, double volume,
                       entry *entries) {
    const uint32_t *column = system->linear->stencils.column;
    for (const size_t own = system->linear->stencils.first[cell]; p > own;) {
        size_t nearer = own;
        while (!are_linked(&system->links.beside, column[nearer], column[p])) nearer++;
        swi_lines_book_move(system->lines, column[p], column[nearer], volume, entries);
        p = nearer;
    }
}

static bool reaches_line(const swe_system *system, size_t cell) {
    const sparsity *stencils = &system->linear->stencils;
    for (size_t p = stencils->first[cell]; p < stencils->first[cell + 1]; p++)
        if (is_beside_line(system->lines, stencils->column[p])) return true;
    return false;
}

/* J conserves water by taking from each cell what its values bring to others and send through
 * exits. So γ J x is a set of such moves, and the flow lines count those that cross them. */
static void book_lines(const swe_system *system, size_t axis, entry *entries) {
    const jacobian *j = system->linear;
    const size_t n = system->fields, *first = j->stencils.first;
    const uint32_t *column = j->stencils.column;
    const bool is_split = j->factor_count == DIRECTIONS;
    for (size_t cell = 0; cell < system->cell_count; cell++) {
        if (!reaches_line(system, cell)) continue;
        for (size_t p = first[cell] + 1; p < first[cell + 1]; p++) {
            if (is_split && j->axis[p] != axis) continue;
            const double gain = j->gamma * dot(n, j->blocks + p * n * n, j->x + column[p] * n);
            book_route(system, cell, p, system->links.size[cell] * gain, entries);
        }
    }
    for (size_t k = 0; k < system->links.exit_count; k++) {
        const outlet *way = &system->links.outlets[k];
        if ((is_split && way->axis != axis) || !reaches_line(system, way->cell)) continue;
        const double *slope = j->slopes + j->first_slope[k];
        for (size_t p = first[way->cell]; p < first[way->cell + 1]; p++, slope += n) {
            const double sent = j->gamma * dot(n, slope, j->x + column[p] * n);
            book_route(system, way->cell, p, sent, entries);
            swi_lines_book_exit(system->lines,
                                (mesh_face){(uint32_t)way->cell, (uint32_t)way->side}, sent,
                                entries);
        }
    }
}

/* As x = b + γ J x, the entries get γ times the change in their outlets' flows. */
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
        if (j->outflows[k] < 0) entries[way->entry].in -= j->gamma * more;
        else entries[way->entry].out += j->gamma * more;
    }
}

/* The residual of an iteration would be lost water. So the first field becomes b + γ J x. */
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
    for (size_t k = 0; k < system->entry_count; k++) to->entries[k] = from->entries[k];

    for (size_t k = 0; k < j->factor_count; k++) {
        if (!j->krylov) swi_factors_solve(&j->lu[k], j->x);
        else if (!iterate(j, n, j->x))
            return FAIL(SWE_RETRY, "the implicit step's linear equations do not converge");
        book_outlets(system, k, to->entries);
        if (system->lines) book_lines(system, k, to->entries);
    }
    if (j->krylov) conserve(system, &from->values.water);
    for (size_t field = 0; field < n; field++)
        for (size_t cell = 0; cell < system->cell_count; cell++)
            to->values.water.of[field][cell] = j->x[cell * n + field];
    swi_vector_use_all(&to->values, &system->tiles);
    return SWE_OK;
}
