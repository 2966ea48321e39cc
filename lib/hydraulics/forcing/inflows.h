/* Inflows and sinks, each of which spreads a discharge evenly over some cells. */
#ifndef SWI_HYDRAULICS_FORCING_INFLOWS_H
#define SWI_HYDRAULICS_FORCING_INFLOWS_H

#include "hydraulics/series.h"
#include "operator/operator.h"

typedef struct {
    const char *name; /* lent by the caller */
    size_t account;
    size_t *cells, count;
    double area;
    series discharge;
} inflow;

typedef struct {
    inflow *all;
    size_t count, capacity;
    double *gains, *sinks, *taken; /* of all together, in each cell (m/s); NULL until needed */
} inflow_set;

void swi_inflows_free(inflow_set *set);

/* These do the work of the public functions. */
swe_status swi_inflows_add(inflow_set *set, const swe_mesh *mesh, const char *name, size_t account,
                           const size_t *cells, size_t count);
swe_status swi_inflows_set(inflow_set *set, const swe_mesh *mesh, const char *name,
                           const double *times, const double *discharges, size_t count);

/* As swi_forcing_apply() and swi_forcing_book(). */
void swi_inflows_apply(inflow_set *set, moment when, sweep *job);
swe_status swi_inflows_book(const inflow_set *set, const swe_mesh *mesh, moment when,
                            const sweep *job, int halvings, entry *rates);

#endif
