/* What is remembered of a run: each cell's peak and arrival, and the gauges' records. */
#ifndef SWI_RECORDS_RECORDS_H
#define SWI_RECORDS_RECORDS_H

#include "core/name_table.h"
#include "operator/vector.h"

#include <swe/stepper.h>

/* A step that has been taken. With `before` the same as `after`, a moment. */
typedef struct {
    double start, end;
    const vector *before, *after;
    const vector *bends[SWE_MOST_BENDS]; /* as in swe_attempt, and then NULL */
} interval;

cell_water swi_water_at_time(const interval *step, size_t cell, double time);

typedef struct {
    double *start, *peak; /* of the cells' stored mass */
    double *mark;         /* the mass at which the flood has arrived */
    double *arrival;
} maxima;

swe_status swi_maxima_allocate(const swe_mesh *mesh, maxima *made);
void swi_maxima_free(maxima *freed);
size_t swi_count_overtopped(const swe_stepper *stepper);
void swi_maxima_start(swe_stepper *stepper);
void swi_maxima_set_marks(swe_stepper *stepper);
void swi_maxima_update(swe_stepper *stepper, const interval *step);
void swi_maxima_update_cells(const maxima *m, int32_t isa, const interval *step, size_t first,
                             size_t count);

typedef struct {
    double time;
    cell_water water;
} gauge_record;

/* One cell's part of an interval. */
typedef struct {
    double start, end;
    cell_water before, after, bends[SWE_MOST_BENDS];
    size_t bend_count;
} cell_course;

/* Records that are worked out only when they are read. On dry land one step may last for weeks, and
 * a host that discards its records then never needs room for them all. */
typedef struct {
    cell_course course;
    double every, first; /* the latter is the multiple of `every` at which they start */
    size_t count;
} deferred_records;

typedef struct {
    char *name;
    size_t cell;
    bool is_elsewhere; /* another process owns its cell, and this one records a stand-in */
    double centre[2];
    gauge_record *records;
    size_t count, capacity;
    size_t traced;             /* further records, of a step that is not yet committed */
    deferred_records deferred; /* they follow `records`, which then has one at least */
} gauge;

typedef struct {
    gauge *all;
    size_t count, capacity;
    name_table names;
} gauge_set;

void swi_gauges_free(gauge_set *set);

/* Adds the deferred records to the others, as a step or a snapshot needs. */
swe_status swi_gauges_store_deferred(gauge_set *set);

/* Makes room for the records of a step, so that recording them cannot fail. */
swe_status swi_gauges_reserve(swe_stepper *stepper, double start, double end);

/* Adds the records that fall due in a step, or in one of the short steps of the gauge's own cell.
 */
void swi_gauge_trace(gauge *g, double every, const interval *step);

/* Keeps the records of a step, and first traces it for the gauges that have none. */
void swi_gauges_record(swe_stepper *stepper, const interval *step);

#endif
