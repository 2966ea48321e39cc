/* The records of one gauge or flow: a few values, at each multiple of an interval. */
#ifndef SWI_RECORDS_TIMELINE_H
#define SWI_RECORDS_TIMELINE_H

#include "records/dense_output.h"

typedef struct {
    double every;   /* the time between records, or zero for one in each step */
    bool is_traced; /* local steps pass many short intervals, so no record is deferred */
} record_schedule;

typedef struct {
    double time;
    cell_fields values;
} timed_record;

/* Records that are worked out only when they are read. On dry land one step may last for weeks, and
 * a host that discards its records then never needs room for them all. */
typedef struct {
    cell_course course;
    double every, first; /* the latter is the multiple of `every` at which they start */
    size_t count;
} deferred_records;

/* It starts as zeros, but for its name and place. Its `records` are to be freed. */
typedef struct {
    const char *name;
    double place[2]; /* by which a snapshot knows that it has not moved */
    timed_record *records;
    size_t count, capacity;
    size_t traced;             /* further records, of a step that is not yet committed */
    deferred_records deferred; /* they follow `records`, which then has one at least */
} timeline;

/* After `start`, and up to `end`. */
size_t swi_records_due(double start, double end, double every);

static inline size_t length_of_timeline(const timeline *t) { return t->count + t->deferred.count; }
timed_record swi_timeline_at(const timeline *t, size_t index);

/* Adds the deferred records to the others, as a step or a snapshot needs. */
swe_status swi_timeline_store_deferred(timeline *t);

/* Does so, and makes room for those that are `due` in a step, so that recording cannot fail. */
swe_status swi_timeline_reserve(timeline *t, record_schedule when, size_t due);

/* Adds the records that fall due in a part of a step. A timeline's first is of the part's start. */
void swi_timeline_trace(timeline *t, double every, const cell_course *part);

/* The same for a whole step, whose records may be deferred. */
void swi_timeline_follow(timeline *t, double every, const cell_course *step);

static inline void commit_timeline(timeline *t) {
    t->count += t->traced;
    t->traced = 0;
}

void swi_timeline_discard(timeline *t, double before);

/* Which of a record's values a snapshot holds. */
typedef struct {
    size_t count, of[FIELDS_IN_USE];
} kept_values;

/* Writes the place and the records. One process of a team `gives` them. */
void swi_timeline_put(archive *a, const timeline *t, kept_values kept, swe_team *team, bool gives);

/* Reads them, and returns true; or passes over them if `t` is NULL or has another place. */
bool swi_timeline_take(archive *a, timeline *t, kept_values kept);

#endif
