/* Chen (2006): the scalar laws of §5.1, §5.2, §7.2 and §7.3, solved by examples/scalar. */
#include "chen.h"
#include "scalar/cases.h"

typedef struct {
    size_t side, cells;
    double *x, *u, *exact;
    double error; /* equation 5.3 */
} solution;

static solution exact_solution(const scalar_law *law, size_t side) {
    const size_t cells = cell_count(law, side);
    const solution s = {side, cells, new_array(side), new_array(cells), new_array(cells), 0};
    for (size_t k = 0; k < side; k++) s.x[k] = cell_centre(law, side, k);
    sample_law(law, side, law->end, s.exact);
    return s;
}

static solution solve_own(const scalar_law *law, scalar_method by) {
    solution s = exact_solution(law, by.side);
    must(solve_law(law, by, s.u));
    s.error = mean_difference(s.u, s.exact, s.cells);
    return s;
}

static solution solve(int which, int scheme, const char *integrator, size_t side, double dt) {
    return solve_own(&scalar_cases[which],
                     (scalar_method){chen_scheme(scheme), integrator, side, dt});
}

static chart chart_with_exact(const char *title, int which) {
    const chart on = {title, "x", "u", 0, 0};
    const solution fine = exact_solution(&scalar_cases[which], 1000);
    draw_curve(on, "exact", fine.x, fine.exact, fine.cells);
    return on;
}

/* Less than a hundredth of the range does not show in a plot. */
static void report_overshoot(const char *measure, int scheme, const solution *s) {
    report(measure, chen_scheme(scheme), overshoot(s->u, s->exact, s->cells), NAN, at_most(0.01));
}

/* Crank–Nicolson's lag would hide the errors of the table, so those are found with rk4. */
void chen_sine(void) {
    const double table[SCHEMES][3] = {{2.515e-3, 3.2e-4, 3e-5}, {5.66e-3, 4.1e-4, 1.2e-5}},
                 most[SCHEMES][3] = {{5e-3, 4e-4, 3e-5}, {5.66e-3, 4.1e-4, 1.2e-5}};
    const chart on = chart_with_exact("25 cells", SINE);
    for (int s = 0; s < SCHEMES; s++)
        for (size_t g = 0, cells = 25; g < 3; g++, cells *= 2) {
            const solution found = solve(SINE, s, "rk4", cells, 1 / (double)cells);
            report_grid("L1 error", cells, s, found.error, table[s][g], at_most(most[s][g]));
            if (g == 0) draw_curve(on, chen_scheme(s), found.x, found.u, cells);
        }
}

/* At the stated step the wave lags by t ω³ Δt² / 12, which is a mean error of 2 / π times that. */
void chen_sine_lag(void) {
    for (int s = 0; s < SCHEMES; s++)
        report("L1 error", chen_scheme(s), solve(SINE, s, "crank-nicolson", 100, 0.01).error, NAN,
               near(1.645e-3, 5e-5));
}

static void advect_jumps(int which) {
    const chart on = chart_with_exact("crank-nicolson", which),
                explicit = chart_with_exact("ssp-rk3", which);
    for (int s = 0; s < SCHEMES; s++) {
        const solution own = solve(which, s, "crank-nicolson", 100, 0.01),
                       finer = solve(which, s, "crank-nicolson", 200, 0.005),
                       rk = solve(which, s, "ssp-rk3", 100, 0.01);
        report("L1 error", chen_scheme(s), own.error, NAN, NO_TARGET);
        report("Its order, to twice the cells", chen_scheme(s), log2(own.error / finer.error), NAN,
               at_least(0.6));
        report_overshoot("Overshoot, over the range", s, &own);
        report_overshoot("With ssp-rk3", s, &rk);
        draw_curve(on, chen_scheme(s), own.x, own.u, own.cells);
        draw_curve(explicit, chen_scheme(s), rk.x, rk.u, rk.cells);
    }
}

void chen_square_wave(void) { advect_jumps(SQUARE_WAVE); }
void chen_compound_wave(void) { advect_jumps(COMPOUND_WAVE); }

/* The table prints 0.0004184 for ENO on 40 cells, which its own orders contradict. Its
 * points are nodes, with the first at x = −1. */
void chen_burgers(void) {
    const double table[SCHEMES][4] = {{0.009434, 0.004184, 0.001932, 0.000792},
                                      {0.011455, 0.005174, 0.001931, 0.00085}};
    const chart on = chart_with_exact("80 cells", BURGERS);
    for (int s = 0; s < SCHEMES; s++)
        for (size_t g = 0, cells = 20; g < 4; g++, cells *= 2) {
            scalar_law nodal = scalar_cases[BURGERS];
            nodal.from -= 1 / (double)cells;
            nodal.to -= 1 / (double)cells;
            const solution found =
                solve_own(&nodal, (scalar_method){chen_scheme(s), "crank-nicolson", cells, 0.005});
            report_grid("L1 error", cells, s, found.error, table[s][g], at_most(1.1 * table[s][g]));
            if (cells == 80) draw_curve(on, chen_scheme(s), found.x, found.u, cells);
        }
}

/* The column of cells that holds a place. */
static void draw_column(const char *title, double at, int scheme, const solution *s) {
    const size_t column = (size_t)lround((at - s->x[0]) / (s->x[1] - s->x[0]));
    double *u = new_array(s->side), *exact = new_array(s->side);
    for (size_t k = 0; k < s->side; k++) {
        u[k] = s->u[k * s->side + column];
        exact[k] = s->exact[k * s->side + column];
    }
    const chart on = {title, "y", "u", 0, 0};
    if (scheme == 0) draw_curve(on, "exact", s->x, exact, s->side);
    draw_curve(on, chen_scheme(scheme), s->x, u, s->side);
}

void chen_rotation(void) {
    for (int s = 0; s < SCHEMES; s++) {
        const solution own = solve(ROTATION, s, "ssp-rk3", 100, 0.5),
                       coarse = solve(ROTATION, s, "ssp-rk3", 50, 1);
        report("L1 error", chen_scheme(s), own.error, NAN, NO_TARGET);
        report("Its order, from half the cells", chen_scheme(s), log2(coarse.error / own.error),
               NAN, at_least(2));
        report("Height of the peak, over the exact one", chen_scheme(s),
               greatest(own.u, own.cells) / greatest(own.exact, own.cells), NAN, NO_TARGET);
        report_overshoot("Overshoot, over the range", s, &own);
        draw_column("Through the peak after one turn", 14.6, s, &own);
    }
}

void chen_quadrants(void) {
    for (int s = 0; s < SCHEMES; s++) {
        const solution own = solve(QUADRANTS, s, "adi", 40, 0.005),
                       coarse = solve(QUADRANTS, s, "adi", 20, 0.01);
        report("L1 error", chen_scheme(s), own.error, NAN, NO_TARGET);
        report("Its order, from half the cells", chen_scheme(s), log2(coarse.error / own.error),
               NAN, at_least(0.8));
        report_overshoot("Overshoot, over the range", s, &own);
        draw_column("At x = -0.475", -0.475, s, &own);
        draw_column("At x = 0.025", 0.025, s, &own);
        draw_column("At x = 0.525", 0.525, s, &own);
    }
}
