/* BiCGStab (van der Vorst 1992), with the incomplete factors as its preconditioner. */
#include "time/system/jacobian.h"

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

bool swi_iterate(const jacobian *j, size_t block, double *x) {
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
