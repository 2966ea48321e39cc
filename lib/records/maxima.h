/* Each cell's peak depth, and the time at which the flood arrived. */
#ifndef SWI_RECORDS_MAXIMA_H
#define SWI_RECORDS_MAXIMA_H

#include "time/driver.h"

typedef struct {
    double *peak, *arrival; /* the former is a stored mass */
} flood_marks;

typedef struct {
    const flow_model *model; /* for its mesh, tiles and threads */
    double arrival_depth;
    double *start, *threshold; /* the mass at first, and that at which the flood has arrived */
    flood_marks kept;
    flood_marks trial; /* only with local steps: as their attempt would leave them */
    owned_arrays owned;
} maxima;

swe_status swi_maxima_create(maxima *m, const flow_model *model);
void swi_maxima_free(maxima *m);
void swi_maxima_start(maxima *m, const water *first);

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
