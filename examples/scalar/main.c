/* Solves a scalar law, and prints x, y, the result and the exact value for each cell. */
#include "cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SIDE = 10000 };

static int usage(void) {
    (void)fprintf(stderr, "Usage: scalar-law CASE RECONSTRUCTION INTEGRATOR CELLS STEP\n"
                          "as in: scalar-law burgers weno-pade crank-nicolson 80 0.005\n"
                          "A step of 0 lets an adaptive integrator choose. The cases are:");
    for (size_t k = 0; k < SCALAR_CASES; k++) (void)fprintf(stderr, " %s", scalar_cases[k].name);
    (void)fprintf(stderr, "\n");
    return EXIT_FAILURE;
}

static int print_solution(const scalar_law *law, scalar_method by) {
    const size_t cells = cell_count(law, by.side);
    double *u = calloc(cells, sizeof *u);
    const swe_status status = u ? solve_law(law, by, u) : SWE_NO_MEMORY;
    if (status == SWE_OK) printf("x,y,u,exact\n");
    else (void)fprintf(stderr, "%s\n", status == SWE_NO_MEMORY ? "no memory" : swe_error_message());
    for (size_t k = 0; status == SWE_OK && k < cells; k++) {
        const double x = cell_centre(law, by.side, k % by.side),
                     y = law->planar ? cell_centre(law, by.side, k / by.side) : 0;
        printf("%.9g,%.9g,%.9g,%.9g\n", x, y, u[k], law->exact(x, y, law->end));
    }
    free(u);
    return status == SWE_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
    if (argc != 6) return usage();
    char *after_side = NULL, *after_dt = NULL;
    const scalar_method by = {argv[2], argv[3], strtoul(argv[4], &after_side, 10),
                              strtod(argv[5], &after_dt)};
    if (*after_side || *after_dt || by.side == 0 || by.side > MOST_SIDE) return usage();
    for (size_t k = 0; k < SCALAR_CASES; k++)
        if (strcmp(argv[1], scalar_cases[k].name) == 0) return print_solution(&scalar_cases[k], by);
    return usage();
}
