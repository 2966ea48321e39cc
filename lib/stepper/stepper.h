/* A stepper from the inside. */
#ifndef SWI_STEPPER_STEPPER_H
#define SWI_STEPPER_STEPPER_H

#include "records/flows.h"
#include "records/maxima.h"

struct swe_stepper {
    swe_scheme scheme;
    swe_state *state;
    const swe_mesh *mesh;
    flow_model model;
    time_driver driver;
    ledger ledger;
    maxima maxima;
    gauge_set gauges;
    flow_set flows;

    interval last_step; /* `before` is NULL once it has been overwritten */
    vector outside[2];  /* the values and rates of an outside solver, once one has asked */
    double threads, skip_still_water, progress_every, start_date; /* options that no part holds */
    swe_progress_callback progress;
    void *progress_data;
    bool prepared;
    bool running;  /* within a call that may call the host back */
    bool released; /* by the host, while it was running */
};

/* Returns from a public function if the stepper is null, or in the middle of a step. */
#define REQUIRE_IDLE(stepper)                                                                      \
    do {                                                                                           \
        REQUIRE(stepper);                                                                          \
        if ((stepper)->state->stepping)                                                            \
            return FAIL(SWE_BUSY, "%s cannot be called during a step", __func__);                  \
    } while (0)

/* Runs work in which plug-ins are called: in the standard floating-point mode, with the stepper
 * and its state locked against their calls. The stepper may be gone afterwards, unless the caller
 * has set `running`. */
typedef swe_status (*guarded_work)(swe_stepper *stepper, void *context);
swe_status swi_stepper_guard(swe_stepper *stepper, guarded_work work, void *context);

/* Ends `running`, and with it a release that had to wait. */
void swi_stepper_stop_running(swe_stepper *stepper);

/* The maxima take in a host's edits only at the next step. */
static inline double peak_depth(const swe_stepper *stepper, size_t cell) {
    const double mass = stepper->state->water.of[MASS][cell];
    return depth_of_mass(stepper->mesh, cell,
                         stepper->driver.steps > 0 ? greater(mass, stepper->maxima.kept.peak[cell])
                                                   : mass);
}

void swi_options_set_defaults(swe_stepper *stepper);

/* Writes the options that belong to a snapshot's set-up. */
void swi_put_options(archive *a, const swe_stepper *stepper);

/* swe_stepper_prepare(), for use under guard. */
swe_status swi_stepper_prepare(swe_stepper *stepper);

/* Gives the flows that have no records yet their present values. The stepper is prepared, and its
 * driver has caught up. */
swe_status swi_stepper_sample_flows(swe_stepper *stepper);

/* Opens the account of a model of losses, unless it has one. */
swe_status swi_stepper_open_losses(swe_stepper *stepper, int model);

/* Checks the soil's fields together, and opens the accounts of the models in use. */
swe_status swi_stepper_survey_losses(swe_stepper *stepper);

/* Passes local steps on to the maxima, the gauges and the flows. */
step_observer swi_observer_of(swe_stepper *stepper);

#endif
