/* The Jacobian J of a system's rate, and the factors of I − γ J. */
#ifndef SWI_TIME_SYSTEM_JACOBIAN_H
#define SWI_TIME_SYSTEM_JACOBIAN_H

#include "time/system/system.h"

enum { BY_ROWS, BY_COLUMNS, DIRECTIONS };
enum { KRYLOV_VECTORS = 6 };

struct jacobian {
    sparsity stencils; /* each row starts with its diagonal */
    uint8_t *axis;
    uint32_t *colour, *order;
    size_t colours;
    double *blocks;
    double *diagonals[DIRECTIONS]; /* each direction's part, for an alternating integrator */

    /* The derivatives of each outlet's flow by the values in its cell's stencil. */
    size_t *first_slope;
    double *slopes, *outflows, *probed_outflows;

    factor_plan plans[DIRECTIONS];
    factors lu[DIRECTIONS];
    size_t factor_count;
    bool is_known;
    double *found_at; /* the magnitude of each cell's values when it was found */
    double gamma;     /* of the factors; zero if there are none */

    /* With a cell's values side by side. */
    double *x, *rate, *change, *krylov;
    owned_arrays owned;
};

swe_status swi_jacobian_create(const swe_system *system, const coupling *links, jacobian **made);
void swi_jacobian_free(jacobian *freed);

/* Whether no cell has changed twofold since. A Jacobian that is far too stiff in one cell makes the
 * updates there so small that an iteration would seem to have converged. */
bool swi_jacobian_serves(const swe_system *system, const water *state);

/* SWE_RETRY if the matrix is singular. */
swe_status swi_jacobian_factor(swe_system *system, double gamma);

#endif
