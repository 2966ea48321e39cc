/* Runs of Crossley's cases, as models. */
#ifndef TESTS_PAPERS_CROSSLEY_H
#define TESTS_PAPERS_CROSSLEY_H

#include "crossley_runs.h"
#include "support/channels.h"

typedef enum { DEFAULT, ROE_UPWIND, ROE_POINTWISE } method;

typedef struct {
    double mean, greatest;
} error;

/* The caller releases the stepper. */
static inline model run_case(int which, method by, size_t cells, double ratio) {
    swe_scheme *scheme = make_scheme(by == DEFAULT ? "default" : "roe-upwind");
    if (by == ROE_POINTWISE) OK(swe_scheme_choose(scheme, "bed", "pointwise"));
    model m = {.cells = cells};
    OK(crossley_create(&crossley_cases[which], scheme, (crossley_grid){cells, ratio}, &m.stepper));
    OK(crossley_run(&crossley_cases[which], m.stepper));
    m.state = swe_stepper_state(m.stepper);
    return m;
}

static inline error error_of(int which, method by, size_t cells, double ratio,
                             const swe_state *fine) {
    model m = run_case(which, by, cells, ratio);
    error e = {NAN, NAN};
    OK(crossley_error(&crossley_cases[which], m.state, fine, &e.mean, &e.greatest));
    swe_stepper_release(m.stepper);
    return e;
}

#endif
