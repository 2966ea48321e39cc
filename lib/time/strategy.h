/* A strategy decides which cells take which steps within one step of the driver. */
#ifndef SWI_TIME_STRATEGY_H
#define SWI_TIME_STRATEGY_H

#include "core/archive.h"
#include "operator/operator.h"

/* A step is taken again if the waves at its end would have needed one this many times shorter than
 * the integrator's limit, as when a thin sheet is let go on a steep slope. */
#define OVERSHOOT 2.0

typedef struct time_driver time_driver;

/* Every slot but `attempt` is optional. */
typedef struct {
    /* After the driver's own preparation. `own` is zeroed before the first. */
    swe_status (*prepare)(time_driver *driver, void *own);
    /* Turns the step that all the mesh's cells could take into the one to attempt. */
    swe_status (*plan)(time_driver *driver, void *own, double *dt);
    /* Leaves a good result and its entries in the end vector, and changes nothing of the run. With
     * SWE_RETRY it may set `shorter`, the next step to try, which starts as half this one. */
    swe_status (*attempt)(time_driver *driver, void *own, double end, int32_t retries,
                          double *shorter);
    /* Sees each sweep of the driver's own system in an attempt, once its forcing is set. */
    swe_status (*before_sweep)(time_driver *driver, void *own, sweep *job);
    /* The attempt's result has become the state. */
    void (*commit)(time_driver *driver, void *own);
    void (*free_own)(void *own);
    size_t own_size;

    /* What it carries from one step to the next, as a snapshot sees it. That is loaded after the
     * state, and after `forget`. */
    const char *memory_name;
    void (*forget)(void *own);
    void (*keep)(time_driver *driver, void *own, archive *a);
} strategy_kind;

typedef struct {
    const strategy_kind *kind;
    void *own;
} strategy;

extern const strategy_kind swi_global_steps, swi_frozen_fluxes, swi_local_levels, swi_refinement;

/* Takes up the strategy that the scheme and the options ask for, and prepares it. */
swe_status swi_strategy_prepare(time_driver *driver);
void swi_strategy_free(strategy *freed);

/* The global strategy's attempt. */
swe_status swi_attempt_globally(time_driver *driver, void *unused, double end, int32_t retries,
                                double *shorter);

/* SWE_RETRY, with a message that names the cell of a state whose waves are fastest. */
swe_status swi_too_fast(const time_driver *driver, const vector *state);

/* A shorter step if one that ended with this CFL rate overshot, or else `dt`. */
double swi_step_within_limit(const time_driver *driver, double cfl_rate, double dt);

#endif
