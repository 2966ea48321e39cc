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

/* Visits each row, but for a last one that is cut short: it may be half written. */
typedef void (*row_visitor)(void *context, const table_row *row);
swe_status swi_visit_rows(const char *path, row_visitor visit, void *context);

/* The names of a stepper's first `count` gauges, as a table spells them. */
typedef struct {
    size_t count;
    char **spellings;
    name_table places;
} gauge_names;

/* Release them even after a failure. */
swe_status swi_gauge_names_spell(gauge_names *names, const swe_stepper *stepper, size_t count);
void swi_gauge_names_release(gauge_names *names);

/* `count` for a row of none of those gauges. */
static inline size_t gauge_of(const gauge_names *names, const table_row *row) {
    const placed_name found = swi_name_table_look_up(&names->places, row->name, row->name_length);
    return found.name ? found.index : names->count;
}

#endif
