/* Telling which gauge a row of gauges.csv belongs to, and sorting the rows by that. */
#ifndef SWE_RUN_GAUGE_NAMES_H
#define SWE_RUN_GAUGE_NAMES_H

#include "rows.h"
#include "table.h"

#include <swe/swe.h>

typedef struct {
    const char *text; /* as the table spells it, with the comma after it */
    size_t length, gauge;
} gauge_name;

typedef struct {
    size_t count;
    gauge_name *in_order, *sorted;
    text_buffer spellings;
} gauge_names;

/* Returns false, with no message, if memory runs out. Release them even then. */
bool spell_gauge_names(gauge_names *names, const swe_stepper *stepper);
void release_gauge_names(gauge_names *names);

/* `count` for a row of no gauge that the stepper has. */
size_t gauge_of(const gauge_names *names, const table_row *row);

/* Replaces a table by one with each gauge's rows together. If it fails, the table is as it was. */
bool sort_by_gauge(const gauge_names *names, const path *table_path);

#endif
