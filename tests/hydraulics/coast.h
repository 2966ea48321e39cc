/* What the tests of coasts share. */
#ifndef TESTS_HYDRAULICS_COAST_H
#define TESTS_HYDRAULICS_COAST_H

#include "support/channels.h"
#include "support/shapes.h"

#define TIDAL_PERIOD 44712.0

/* Takes steps, beside a copy that is loaded anew from a snapshot after each. */
static inline void expect_snapshots_to_continue(const model *m, int steps) {
    model copy = *m;
    OK(swe_stepper_clone(m->stepper, &copy.stepper));
    for (int k = 0; k < steps; k++) {
        swe_stepper *spent = copy.stepper;
        OK(swe_stepper_step(m->stepper, INFINITY));
        OK(swe_stepper_step(spent, INFINITY));
        OK(swe_stepper_clone(spent, &copy.stepper));
        swe_stepper_release(spent);
    }
    copy.state = swe_stepper_state(copy.stepper);
    expect_same_bits(m, &copy);
    ck_assert(largest_difference(field(m, "peak_depth"), field(&copy, "peak_depth"), m->cells) ==
              0);
    swe_stepper_release(copy.stepper);
}

/* The default, an integrator of each other kind, and local steps. All work on polygons. */
enum { STEPPINGS = 5 };
static inline swe_scheme *make_stepping(int index) {
    static const char *const integrators[] = {"hancock", "ssp-rk2", "dormand-prince",
                                              "crank-nicolson", "hancock"};
    swe_scheme *scheme = make_scheme("default");
    OK(swe_scheme_choose(scheme, "integrator", integrators[index]));
    if (index == STEPPINGS - 1) OK(swe_scheme_choose(scheme, "local_stepping", "levels"));
    return scheme;
}

#endif
