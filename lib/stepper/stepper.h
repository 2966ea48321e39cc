/* A stepper from the inside. */
#ifndef SWI_STEPPER_STEPPER_H
#define SWI_STEPPER_STEPPER_H

#include "core/error.h"
#include "hydraulics/boundaries.h"
#include "hydraulics/forcing.h"
#include "hydraulics/structures.h"
#include "records/ledger.h"
#include "records/records.h"
#include "time/friction.h"
#include "time/strategy.h"
#include "time/water_system.h"

#include <swe/refinement.h>

enum {
    GRAVITY,
    CFL,
    FIXED_DT,
    THREADS,
    ARRIVAL_DEPTH,
    GAUGE_EVERY,
    PROGRESS_EVERY,
    TOLERANCE,
    REFINEMENT_LEVELS,
    REFINEMENT_TOLERANCE,
    SKIP_STILL_WATER,
    MAX_STEP,
    START_DATE,
    OPTIONS
};

/* Whether an option leaves the results alone, and so is no part of a snapshot. */
static inline bool is_about_machine(size_t option) {
    return option == THREADS || option == PROGRESS_EVERY;
}

enum { MOST_REFINEMENT_LEVELS = 10 };

struct swe_stepper {
    swe_scheme scheme;
    swe_state *state;
    const swe_mesh *mesh;
    mesh_operator *op;
    numerics numerics;
    double option[OPTIONS];
    double *roughness;
    friction_step friction_step;

    boundary_set boundaries;
    boundary_stencil boundary_stencil;
    forcing forcing;
    structure_set structures;
    swe_system system;
    strategy strategy;
    vector slowed;
    vector outside[2]; /* the values and rates of an outside solver, once one has asked */

    ledger ledger;
    maxima maxima;
    gauge_set gauges;
    interval last_step; /* `before` is NULL once it has been overwritten */
    uint64_t steps, retries;
    double seconds;
    swe_progress_callback progress;
    void *progress_data;
    swe_refinement_criterion criterion;
    void *criterion_data;

    uint64_t seen_revision; /* of the state */
    size_t cores;           /* the default count of threads, found once; zero until then */
    bool prepared;
    bool seeks_steady; /* in the search for a steady flow: the clock stands still */
    bool is_steady;    /* that search made the state, so the first steps need no easing */
    bool is_steered;   /* a progress callback follows this step, and may change the run */
    bool running;      /* within a call that may call the host back */
    bool released;     /* by the host, while it was running */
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

/* Checks that the friction law has a roughness: the host's, or else a surveyed one. */
swe_status swi_roughness_prepare(swe_stepper *stepper);

/* As swe_stepper_set_field(), but a snapshot opens however unlikely its roughness. */
swe_status swi_stepper_restore_field(swe_stepper *stepper, const char *field, const double *values,
                                     size_t count);

/* By the field's place among swe_stepper_field_name()'s. */
double swi_stepper_field_value(const swe_stepper *stepper, size_t field, size_t cell);

void swi_options_set_defaults(swe_stepper *stepper);

/* swe_stepper_prepare(), for use under guard. */
swe_status swi_stepper_prepare(swe_stepper *stepper);

/* Guarded work: one step towards `limit`, a double. */
swe_status swi_take_step(swe_stepper *stepper, void *limit);

/* Makes the state's water the start vector, and assumes nothing of it. */
void swi_take_up_water(swe_stepper *stepper);

/* Takes in the host's edits to the state. */
swe_status swi_catch_up(swe_stepper *stepper);

/* Steps the water, but not the clock, the ledger or the records. The stepper must be settling. */
swe_status swi_take_trial_step(swe_stepper *stepper);

/* The time at which the next step should end: `limit` at the latest. */
swe_status swi_choose_step_end(swe_stepper *stepper, double limit, double *end);

/* Shortens a step so that it passes over nothing that a host's callbacks would bring. */
swe_status swi_look_ahead(swe_stepper *stepper, double *dt);

/* The Courant number that steps aim for. */
double swi_stepper_courant(const swe_stepper *stepper);

/* The first steps are shorter: the waves from a dam that has just gone are faster than any cell
 * shows, and the error made then is never lost. */
enum { EASED_STEPS = 8 };
static inline bool is_easing(const swe_stepper *stepper) {
    return stepper->steps < EASED_STEPS && !stepper->seeks_steady && !stepper->is_steady;
}

/* The search for a steady flow takes global steps on the mesh's own cells. */
static inline strategy strategy_of(const swe_stepper *stepper) {
    return stepper->seeks_steady ? (strategy){&swi_global_steps, NULL} : stepper->strategy;
}

/* Whether water can pass a boundary face into an account. */
static inline bool is_outlet(const boundary_set *set, size_t face) {
    return set->conditions[face].kind != BC_WALL && set->conditions[face].kind != BC_PERIODIC;
}

static inline const char *callback_fault(swe_status left) {
    return left == SWE_UNFINISHED ? "returned without setting its status" : "failed";
}

static inline moment moment_in_step(const swe_stepper *stepper, double time, double step_start) {
    return (moment){stepper->seeks_steady ? step_start : time, step_start};
}

static inline vector *vector_of(const swe_stepper *stepper, int number) {
    return &stepper->system.vectors[number].values;
}

#endif
