/* Reading back a table whose rows start with a time and a name, in bounded memory. */
#ifndef SWI_FORMATS_READ_ROWS_H
#define SWI_FORMATS_READ_ROWS_H

#include "core/name_table.h"

#include <swe/stepper.h>

#define GAUGES_HEADER "time,name,depth,level,velocity_x,velocity_y,discharge\n"
#define FLOWS_HEADER "time,name,discharge,volume\n"

/* Gauges or flows, as their tables have them. A row has the name after the first field. */
enum { MOST_RECORD_FIELDS = 6 };
typedef struct {
    const char *noun, *header;
    size_t field_count;
    const char *fields[MOST_RECORD_FIELDS]; /* "time" first */
    const char *(*name)(const swe_stepper *stepper, size_t index);
    swe_status (*get)(const swe_stepper *stepper, const char *name, const char *field,
                      double *values, size_t capacity, size_t *found);
} record_kind;

extern const record_kind swi_gauge_records, swi_flow_records;

static inline size_t count_of_kind(const record_kind *kind, const swe_stepper *stepper) {
    size_t count = 0;
    while (kind->name(stepper, count)) count++;
    return count;
}

typedef struct {
    const char *text; /* with its line end, and no zero after it */
    size_t length;
    const char *name; /* as it is spelled there */
    size_t name_length;
    size_t number; /* the header is row 1 */
} table_row;

/* Visits each row below the header, but for a last one that is cut short: it may be half written.
 * With a `kind`, any other header than its own is an error. */
typedef void (*row_visitor)(void *context, const table_row *row);
swe_status swi_visit_rows(const char *path, const record_kind *kind, row_visitor visit,
                          void *context);

/* Adds the first `count` names of a kind to an empty table, as a file spells them. */
swe_status swi_spell_names(name_table *names, const record_kind *kind, const swe_stepper *stepper,
                           size_t count);

/* The place of a row's name among them; or their count, if it is none of them. */
static inline size_t owner_of_row(const name_table *names, const table_row *row) {
    const size_t place = swi_name_table_look_up(names, row->name, row->name_length);
    return place < names->count ? place : names->count;
}

#endif
