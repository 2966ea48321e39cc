/* Water that comes and goes within the mesh: rain, infiltration, inflows and sinks. */
#ifndef SWI_HYDRAULICS_FORCING_H
#define SWI_HYDRAULICS_FORCING_H

#include "hydraulics/series.h"
#include "operator/operator.h"

typedef struct {
    const char *name; /* lent by the caller */
    size_t account;
    size_t *cells, count;
    double area;
    series discharge;
} inflow;

/* The mesh-sized fields are in m/s, and NULL until they are needed. */
typedef struct {
    size_t rain_account, infiltration_account;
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

/* These do the work of the public functions. */
swe_status swi_forcing_add_inflow(forcing *f, const swe_mesh *mesh, const char *name,
                                  size_t account, const size_t *cells, size_t count);
swe_status swi_forcing_set_inflow(forcing *f, const swe_mesh *mesh, const char *name,
                                  const double *times, const double *discharges, size_t count);
swe_status swi_forcing_set_infiltration(forcing *f, const swe_mesh *mesh, const double *values,
                                        size_t count);

/* Replaces the rain by a checked pattern, of one value or one for each cell, times a series. */
swe_status swi_forcing_set_rain(forcing *f, const swe_mesh *mesh, const double *pattern,
                                size_t pattern_count, const double *times, const double *scales,
                                size_t count);

/* Sets `fed` to the inflows' cells. */
swe_status swi_forcing_prepare(forcing *f, const tiling *tiles);

/* Gives a sweep its exchanges. Rain can wet all the `active` spans. */
void swi_forcing_apply(forcing *f, const span *active, moment when, sweep *job);

/* Finds each account's real rate in a sweep of the mesh's cells after so many `halvings`. */
swe_status swi_forcing_book(const forcing *f, const swe_mesh *mesh, moment when, const sweep *job,
                            int halvings, entry *rates);

#endif
