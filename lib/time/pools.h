/* A first guess at a steady flow, for a dry mesh. */
#ifndef SWI_TIME_POOLS_H
#define SWI_TIME_POOLS_H

#include "stepper/stepper.h"

/* Fills in still water that any steady flow would have at least. The state's revision is left. */
swe_status swi_fill_pools(swe_stepper *stepper);

#endif
