/* Water that comes and goes within the mesh: rain, losses to the soil, inflows and sinks. */
#ifndef SWI_HYDRAULICS_FORCING_H
#define SWI_HYDRAULICS_FORCING_H

#include "hydraulics/forcing/inflows.h"
#include "hydraulics/forcing/losses.h"
#include "hydraulics/forcing/rain.h"

typedef struct {
    size_t rain_account;
    inflow_set inflows;
    rainfall rain;
    soil_losses soil;
    soil_view ground; /* the soil on its mesh, once that is prepared */
    moment midway;    /* of the attempt that the soil has planned */
    span *fed;        /* for each strip, where inflows and boundaries can wet dry land */
} forcing;

void swi_forcing_free(forcing *f);

/* Sets `fed` to the inflows' cells. The soil has been surveyed. */
swe_status swi_forcing_prepare(forcing *f, const swe_mesh *mesh, const tiling *tiles,
                               const numerics *with);

/* The first time after this at which a series can bend, or infinity. */
double swi_forcing_next_knot(const forcing *f, double time);

/* Around an attempt at a step of all the cells. `weights` are those of its sweeps in its result.
 * Between the two calls, cumulative losses have their capacity for the step, and the rain is its
 * mean over the step. At other times, as in a steady flow, the soil takes its final rate. */
swe_status swi_forcing_begin_attempt(forcing *f, const mesh_operator *op, const vector *start,
                                     double time, double dt);
void swi_forcing_end_attempt(forcing *f, const double weights[MOST_LOSS_SWEEPS]);

/* Gives a sweep its exchanges, and the spans in which they can wet dry land. */
swe_status swi_forcing_apply(forcing *f, const mesh_operator *op, moment when, sweep *job);

/* Finds each account's real rate in a sweep of the mesh's cells after so many `halvings`. */
swe_status swi_forcing_book(const forcing *f, const swe_mesh *mesh, moment when, const sweep *job,
                            int halvings, entry *rates);

/* The latest attempt has become a step. */
void swi_forcing_commit(forcing *f, double dt);

#endif
