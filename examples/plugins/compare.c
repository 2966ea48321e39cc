/* A dam break in a wide channel, against Stoker's solution. */
#include "compare.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { FEWEST_CELLS = 100, MOST_CELLS = 800 };
static const double GRAVITY = 9.81, UPSTREAM = 1, DOWNSTREAM = 0.1, END = 2;

void check(swe_status status) {
    if (status == SWE_OK) return;
    (void)fprintf(stderr, "%s\n", swe_error_message());
    exit(EXIT_FAILURE);
}

swe_scheme *default_scheme(void) {
    swe_scheme *scheme = NULL;
    check(swe_scheme_create("default", &scheme));
    return scheme;
}

static void run_dam_break(const swe_scheme *scheme, size_t cells, double *x, double *depth) {
    const double ends[] = {-20, 20}, bed[] = {0, 0};
    swe_mesh *mesh = NULL;
    swe_state *state = NULL;
    swe_stepper *stepper = NULL;
    check(swe_mesh_create_channel(ends, bed, NULL, NULL, 2, NULL, cells, &mesh));
    check(swe_mesh_get(mesh, "x", x, cells));
    for (size_t i = 0; i < cells; i++) depth[i] = x[i] < 0 ? UPSTREAM : DOWNSTREAM;
    check(swe_state_create(mesh, &state));
    check(swe_state_set(state, "depth", depth, cells));
    check(swe_stepper_create(scheme, state, &stepper));
    check(swe_stepper_advance(stepper, END));
    check(swe_state_get(state, "depth", depth, cells));
    swe_stepper_release(stepper);
    swe_state_release(state);
    swe_mesh_release(mesh);
}

/* An even acceleration only carries the solution along. Waves from the end walls do not reach the
 * middle half of the channel, so the error is taken there. */
static double mean_error(const swe_scheme *scheme, size_t cells, double acceleration) {
    double x[MOST_CELLS], depth[MOST_CELLS], exact[MOST_CELLS], sum = 0;
    run_dam_break(scheme, cells, x, depth);
    for (size_t i = 0; i < cells; i++) x[i] -= acceleration * END * END / 2;
    check(swe_exact_riemann(GRAVITY, UPSTREAM, 0, DOWNSTREAM, 0, END, x, cells, exact, NULL));
    for (size_t i = cells / 4; i < 3 * cells / 4; i++) sum += fabs(depth[i] - exact[i]);
    return 2 * sum / (double)cells;
}

int compare_with_exact(swe_scheme *scheme, double acceleration) {
    double coarsest = 0, error = 0;
    printf("cells  mean error in depth (m)\n");
    for (size_t cells = FEWEST_CELLS; cells <= MOST_CELLS; cells *= 2) {
        error = mean_error(scheme, cells, acceleration);
        if (cells == FEWEST_CELLS) coarsest = error;
        printf("%5zu  %.2e\n", cells, error);
    }
    swe_scheme_release(scheme);

    /* At a bore no method does better than first order. */
    double order = log(coarsest / error) / log((double)MOST_CELLS / FEWEST_CELLS);
    printf("order  %.2f\n", order);
    return order > 0.8 ? EXIT_SUCCESS : EXIT_FAILURE;
}
