/* Solving for a channel's steady flow, from water that is near it. */
#ifndef SWI_TIME_CONTINUATION_H
#define SWI_TIME_CONTINUATION_H

#include "stepper/stepper.h"

/* Gives water whose rate of change is zero, which lasts until the next step; or NULL if it soon
 * finds none. The stepper must be settling, and have a Jacobian. Its state stays as it is. */
swe_status swi_solve_for_steady_flow(swe_stepper *stepper, const water **found);

#endif
