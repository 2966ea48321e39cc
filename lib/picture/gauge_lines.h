/* The lines of the hydrographs, from a stepper's records or from a table of them. */
#ifndef SWI_PICTURE_GAUGE_LINES_H
#define SWI_PICTURE_GAUGE_LINES_H

#include "picture/envelope.h"

#include <swe/stepper.h>

enum { MOST_DRAWN_GAUGES = 40 };

typedef struct {
    envelope level, discharge;
} gauge_lines;

/* Each fills in the zeroed `lines` of the stepper's first `count` gauges. */
swe_status swi_lines_of_records(const swe_stepper *stepper, gauge_lines *lines, size_t count);
swe_status swi_lines_of_table(const swe_stepper *stepper, const char *path, gauge_lines *lines,
                              size_t count);

#endif
