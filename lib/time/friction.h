/* Where friction comes in a step: within its sweeps, or as a fractional step. */
#ifndef SWI_TIME_FRICTION_H
#define SWI_TIME_FRICTION_H

#include "time/system/system.h"

typedef enum { IMPLICIT_STEP, EXPLICIT_STEP, SPLIT_STEP, STRANG_STEP } friction_step;

friction_step swi_friction_step_of(const swe_scheme *scheme);

/* The friction that the scheme's "friction_step" leaves to the integrator. */
sweep_friction swi_friction_in_sweeps(const numerics *with, friction_step step);

/* What a fractional step needs besides a system. */
typedef struct {
    const swe_mesh *mesh;
    friction_step step;
    vector *slowed; /* for the start after half a step of friction, in Strang's splitting */
} rubbing;

/* An attempt at a step, between any fractional steps of friction. */
swe_status swi_attempt_with_friction(swe_system *system, rubbing friction, double time, double dt,
                                     int32_t retries);

#endif
