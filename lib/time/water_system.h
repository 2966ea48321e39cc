/* A stepper's water as a system: the operator with the stepper's boundaries and forcing. */
#ifndef SWI_TIME_WATER_SYSTEM_H
#define SWI_TIME_WATER_SYSTEM_H

#include "time/system/system.h"

#include <swe/stepper.h>

swe_status swi_stepper_create_system(swe_stepper *stepper);

/* Tells the system which cells are neighbours, and where water leaves. */
swe_status swi_stepper_couple(swe_stepper *stepper);

/* One sweep with the boundaries and forcing of its moment. `rates` gets each account's, and may be
 * NULL. */
swe_status swi_system_sweep(swe_system *system, sweep *job, entry *rates);

/* A sweep with the conditions that the boundaries have been given. */
swe_status swi_run_operator(swe_stepper *stepper, mesh_operator *op, const numerics *with,
                            sweep *job);

/* Settles a state if need be. SWE_RETRY, with a message that names a cell, if it is not valid. */
swe_status swi_system_check(swe_system *system, vector *state);

/* The cell whose water is invalid, or else whose waves are fastest. */
size_t swi_worst_cell(const swe_stepper *stepper, const vector *state);

/* Passes on a failure that names that cell. A team takes the message of the worst of all. */
swe_status swi_blame_worst(const swe_stepper *stepper, const vector *state, size_t cell,
                           swe_status status);

/* SWE_RETRY, with a message that tells what a cell holds. */
swe_status swi_not_valid(const swe_mesh *mesh, const water *all, size_t cell);

/* For integrators that make their steps of plain rates, at the edge of the water. */
bool swi_stand_in(swe_system *system, const vector *rough, vector *valid);
void swi_mend(swe_system *system, vector *result);

#endif
