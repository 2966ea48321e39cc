/* Each cell's peak depth and the time at which the flood arrived; and if they are asked for, its
 * peak speed and hazard and the time of its peak depth. */
#ifndef SWI_RECORDS_MAXIMA_H
#define SWI_RECORDS_MAXIMA_H

#include "records/pixels/rises.h"

typedef struct {
    double *peak, *arrival; /* the former is a stored mass */
    flow_peaks flow;
} flood_marks;

typedef struct {
    const flow_model *model;          /* for its mesh, tiles and threads */
    double arrival_depth, keeps_flow; /* the options; the latter is `peak_flow` */
    double film_depth, rounder;       /* as in physics/peaks.h */
    double latest;                    /* the time of the water that was last committed */
    double *start, *threshold; /* the mass at first, and that at which the flood has arrived */
    flood_marks kept;
    flood_marks trial; /* only with local steps: as their attempt would leave them */
    rise_record rises;
    owned_arrays owned;
} maxima;

swe_status swi_maxima_create(maxima *m, const flow_model *model);
void swi_maxima_free(maxima *m);
void swi_maxima_start(maxima *m, const swe_state *state);

/* Makes room for the peaks of the flow, and starts them afresh. It leaves `keeps_flow` as it is. */
swe_status swi_maxima_allow_flow(maxima *m, swe_state *state);

/* With the state's own water taken in. Before the first step there is no other. */
typedef struct {
    double speed, hazard, time;
} cell_flow_peaks;
cell_flow_peaks swi_maxima_flow_in(const maxima *m, const swe_state *state, bool has_stepped,
                                   size_t cell);

/* For the sweeps of a step from this state. After one that uses it, the peaks lack the state's own
 * water until the next step, or until something else is about to change that water. */
peak_fold swi_maxima_fold(maxima *m, swe_state *state);
void swi_maxima_update(maxima *m, swe_state *state, const interval *step);

/* Local steps update a copy, cell by cell, which replaces the maxima if their attempt is taken. */
swe_status swi_maxima_allow_trials(maxima *m);
void swi_maxima_begin_trial(maxima *m);
void swi_maxima_update_trial(const maxima *m, const interval *step, span cells);
void swi_maxima_commit(maxima *m, swe_state *state, const interval *step);

/* A snapshot's section. Before the first step there are no maxima. */
void swi_maxima_keep(archive *a, maxima *m, bool has_stepped);

#endif
