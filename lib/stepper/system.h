/* The system that integrators advance: the operator with the stepper's boundaries and forcing. */
#ifndef SWI_STEPPER_SYSTEM_H
#define SWI_STEPPER_SYSTEM_H

#include "operator/operator.h"
#include "stepper/ledger.h"

#include <swe/stepper.h>

typedef struct {
    vector values;
    entry *entries; /* for each account, since the start of the step */
    bool written;   /* in this attempt */
} system_vector;

/* The water of SWE_VECTOR_START is the state's own, on loan. */
struct swe_system {
    swe_stepper *stepper;
    system_vector *vectors;
    size_t vector_count;
    vector slowed;  /* the start after half a step of friction, for Strang's splitting */
    entry *entries; /* holds those of all vectors */
    double step_start;
    bool attempting;
    swe_status failure; /* of the latest call that failed in this attempt */
    uint64_t face_fluxes;
};

swe_status swi_system_create(swe_stepper *stepper);
void swi_system_free(swe_system *system);

/* Makes room for the ledger's accounts. */
swe_status swi_system_prepare(swe_system *system);

/* A vector that owns its water. */
swe_status swi_vector_allocate(const swe_stepper *stepper, vector *made);
void swi_vector_free(vector *freed);

/* One sweep with the boundaries and forcing of its moment. `rates` gets each account's, and may be
 * NULL. */
swe_status swi_system_sweep(swe_system *system, sweep *job, entry *rates);

/* Settles a state if need be. SWE_RETRY, with a message that names a cell, if it is not valid. */
swe_status swi_system_check(swe_system *system, vector *state);

/* The cell whose water is invalid, or else whose waves are fastest. */
size_t swi_system_worst_cell(const swe_system *system, const vector *state);

#endif
