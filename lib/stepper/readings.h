/* Any field of a run, read one cell at a time, so that a writer needs no copy of it. */
#ifndef SWI_STEPPER_READINGS_H
#define SWI_STEPPER_READINGS_H

#include "stepper/stepper.h"

typedef enum { OF_STEPPER, OF_MESH, OF_STATE, OF_TIER } field_owner;

typedef struct {
    const swe_stepper *stepper;
    field_owner owner;
    size_t index;
    const char *name;
    double time; /* of the water: the state's, unless it is changed to one that may be sampled */
} reading;

swe_status swi_find_reading(const swe_stepper *stepper, const char *name, reading *found);

/* Fails unless the time is the state's, or within the step just taken. */
swe_status swi_check_sample_time(const swe_stepper *stepper, double time);

/* In a cell of the mesh, or of the mesh after so many halvings. */
double swi_read_cell(const reading *r, int halvings, size_t cell);

/* Calls `visit` for each of the finest cells within one of the mesh. */
typedef void (*cell_visitor)(void *context, int halvings, size_t cell);
void swi_visit_finest(const swe_stepper *stepper, size_t cell, cell_visitor visit, void *context);

#endif
