/* Crossley (1999), chapters 5 and 6: local steps on grid B, against global ones. */
#include "crossley_runs.h"
#include "papers.h"
#include "runs.h"

#include <stdio.h>

enum { GLOBAL, FROZEN, LEVELS, METHODS };
static const char *const methods[METHODS] = {"off", "frozen-flux", "levels"};

enum { CELLS = 161, FINE_CELLS = 3201, MANY_CELLS = 4001, RATIOS = 8 };

static run start_case(int which, const char *preset, int by, crossley_grid grid) {
    swe_stepper *stepper = NULL;
    must(crossley_create(&crossley_cases[which],
                         new_scheme((method){preset, .local_stepping = methods[by]}), grid,
                         &stepper));
    return adopt_run(stepper);
}

typedef struct {
    run run;
    double seconds, fluxes, error;
} outcome;

static outcome solve(int which, int by, crossley_grid grid, double end, const swe_state *fine) {
    outcome o = {.run = start_case(which, "roe-upwind", by, grid)};
    o.seconds = advance_timed(&o.run, end);
    o.fluxes = read_total(&o.run, "face_fluxes");
    must(crossley_error(&crossley_cases[which], o.run.state, fine, &o.error, &(double){0}));
    return o;
}

static double saved(double used, double of) { return 100 * (1 - used / of); }

static void compare_dam_breaks(size_t cells, bool is_timed) {
    const double papers_speed[METHODS] = {1, 1 / 0.70, 1 / 0.46},
                 least_speed[METHODS] = {1, 1.3, 2};
    const chart depths = {"U1 on grid B with a ratio of 128", "x (m)", "Depth (m)", 0, 0};
    outcome all[METHODS];
    for (int by = GLOBAL; by < METHODS; by++)
        all[by] = solve(U1, by, (crossley_grid){cells, 128}, crossley_cases[U1].end, NULL);
    const outcome *global = &all[GLOBAL];
    double *exact = new_array(cells);
    must(crossley_reference(&crossley_cases[U1], global->run.state, NULL, exact));
    draw_curve(depths, "exact", global->run.x, exact, cells);
    for (int by = GLOBAL; by < METHODS; by++) {
        const outcome *o = &all[by];
        report("Mean error (mm)", methods[by], 1e3 * o->error, NAN, NO_TARGET);
        report("Ledger's error", methods[by], ledger_error(&o->run), NAN, TO_ROUNDING);
        if (is_timed) report("Time (s)", methods[by], o->seconds, NAN, NO_TARGET);
        draw_curve(depths, methods[by], o->run.x, read_field(&o->run, "depth"), cells);
        if (by == GLOBAL) continue;
        report("Error over global steps'", methods[by], o->error / global->error, NAN,
               at_most(1.2));
        report("Fluxes saved (%)", methods[by], saved(o->fluxes, global->fluxes), 65, at_least(60));
        if (is_timed)
            report("Times as fast", methods[by], global->seconds / o->seconds, papers_speed[by],
                   at_least(least_speed[by]));
    }
}

void crossley_local_steps(void) { compare_dam_breaks(401, false); }
void crossley_local_times(void) { compare_dam_breaks(MANY_CELLS, true); }

/* The time by which a steady case has come as near to its answer as the regular grid can: within a
 * tenth of its error for a whole round. */
static double time_to_settle(int which) {
    const crossley_case *c = &crossley_cases[which];
    const run settled = start_case(which, "roe-upwind", GLOBAL, (crossley_grid){CELLS, 1}),
              r = start_case(which, "roe-upwind", GLOBAL, (crossley_grid){CELLS, 1});
    double least = NAN, error = NAN, time = 0;
    must(crossley_run(c, settled.stepper));
    must(crossley_error(c, settled.state, NULL, &least, &(double){0}));
    for (int calm = 0; calm < CELLS; calm = fabs(error - least) < 0.1 * least ? calm + 1 : 0) {
        must(swe_stepper_step(r.stepper, INFINITY));
        must(crossley_error(c, r.state, NULL, &error, &(double){0}));
        time = read_total(&r, "time");
        if (read_total(&r, "steps") > 1e6) abandon("the flow does not settle");
    }
    return time;
}

static void report_ratio(int which, int by, const char *measure, double ratio, double ours) {
    char row[100], column[20];
    (void)snprintf(row, sizeof row, "%s, %s: %s", crossley_cases[which].name, methods[by], measure);
    (void)snprintf(column, sizeof column, "%g", ratio);
    report(row, column, ours, NAN, NO_TARGET);
}

static void compare_ratios(int which) {
    const crossley_case *c = &crossley_cases[which];
    const double end = c->end > 0 ? c->end : time_to_settle(which);
    const run fine = start_case(which, "default", GLOBAL, (crossley_grid){FINE_CELLS, 1});
    if (!crossley_is_exact(c)) must(crossley_run(c, fine.stepper));
    double doublings[RATIOS], fluxes[METHODS][RATIOS], seconds[METHODS][RATIOS], ledger = 0;
    for (int k = 0; k < RATIOS; k++) {
        const crossley_grid grid = {CELLS, 1 << k};
        const outcome global = solve(which, GLOBAL, grid, end, fine.state);
        doublings[k] = k;
        for (int by = FROZEN; by < METHODS; by++) {
            const outcome o = solve(which, by, grid, end, fine.state);
            fluxes[by][k] = saved(o.fluxes, global.fluxes);
            seconds[by][k] = saved(o.seconds, global.seconds);
            ledger = fmax(ledger, ledger_error(&o.run));
            report_ratio(which, by, "fluxes saved (%)", grid.ratio, fluxes[by][k]);
            report_ratio(which, by, "time saved (%)", grid.ratio, seconds[by][k]);
            report_ratio(which, by, "error over global", grid.ratio, o.error / global.error);
        }
    }
    char label[100];
    (void)snprintf(label, sizeof label, "%s: greatest error of a ledger", c->name);
    report(label, "1", ledger, NAN, TO_ROUNDING);
    const chart savings = {c->name, "log₂ of the ratio", "Saved (%)", 0, 0};
    for (int by = LEVELS; by > GLOBAL; by--) {
        (void)snprintf(label, sizeof label, "%s, fluxes", methods[by]);
        draw_curve(savings, label, doublings, fluxes[by], RATIOS);
        (void)snprintf(label, sizeof label, "%s, time", methods[by]);
        draw_curve(savings, label, doublings, seconds[by], RATIOS);
    }
}

void crossley_steady_ratios(void) {
    for (int which = S1; which <= S7; which++) compare_ratios(which);
}

void crossley_unsteady_ratios(void) {
    for (int which = U1; which <= U6; which++) compare_ratios(which);
}
