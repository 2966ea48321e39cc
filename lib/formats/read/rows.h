/* Reading back a table whose rows start with a time and a name, in bounded memory. */
#ifndef SWI_FORMATS_READ_ROWS_H
#define SWI_FORMATS_READ_ROWS_H

#include "core/name_table.h"

#include <swe/stepper.h>

#define GAUGES_HEADER "time,name,depth,level,velocity_x,velocity_y,discharge\n"

typedef struct {
    const char *text; /* with its line end, and no zero after it */
    size_t length;
    const char *name; /* as it is spelled there */
    size_t name_length;
    size_t number; /* the header is row 1 */
} table_row;

/* Visits each row below the header, but for a last one that is cut short: it may be half written.
 * Any other header than that of gauges is an error if `is_of_gauges`. */
typedef void (*row_visitor)(void *context, const table_row *row);
swe_status swi_visit_rows(const char *path, bool is_of_gauges, row_visitor visit, void *context);

/* Adds the names of a stepper's first `count` gauges to an empty table, as a file spells them. */
swe_status swi_spell_gauge_names(name_table *names, const swe_stepper *stepper, size_t count);

/* The count of the names, for a row of none of those gauges. */
static inline size_t gauge_of(const name_table *names, const table_row *row) {
    const size_t place = swi_name_table_look_up(names, row->name, row->name_length);
    return place < names->count ? place : names->count;
}

#endif
