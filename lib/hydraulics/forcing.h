/* Water that comes and goes within the mesh: rain, infiltration, inflows and sinks. */
#ifndef SWI_HYDRAULICS_FORCING_H
#define SWI_HYDRAULICS_FORCING_H

#include "hydraulics/series.h"
#include "operator/operator.h"
#include "records/ledger.h"

#include <swe/stepper.h>

typedef struct {
    const char *name;
    size_t account;
    size_t *cells, count;
    double area;
    series discharge;
} inflow;

/* The mesh-sized fields are in m/s, and NULL until they are needed. */
typedef struct {
    inflow *inflows;
    size_t inflow_count, inflow_capacity;
    double *gains, *sinks, *taken; /* of all inflows together */

    series rain;          /* times the pattern */
    double *rain_pattern; /* 1 in each active cell, or the host's field with a `rain` of 1 */
    double rain_area, heaviest_rain; /* the pattern's integral and its greatest value */
    size_t wettest_cell;

    double *infiltration;
    span *fed; /* for each strip, where inflows and boundaries can wet dry land */
} forcing;

void swi_forcing_free(forcing *f);

/* Finds where water can appear on dry land. The boundaries must have been prepared. */
swe_status swi_forcing_prepare(swe_stepper *stepper);

/* Replaces the rain by a checked pattern, of one value or one for each cell, times a series. */
swe_status swi_forcing_set_rain(swe_stepper *stepper, const double *pattern, size_t pattern_count,
                                const double *times, const double *scales, size_t count);

/* Gives a sweep its exchanges; afterwards, finds each account's real rate. The sweep's cells are
 * the mesh's after so many `halvings`. */
void swi_forcing_apply(swe_stepper *stepper, moment when, sweep *job);
swe_status swi_forcing_book(const swe_stepper *stepper, moment when, const sweep *job, int halvings,
                            entry *rates);

#endif
