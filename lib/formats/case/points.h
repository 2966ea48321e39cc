/* Named places in a case: a table of them, or a vector file of points. */
#ifndef SWI_FORMATS_CASE_POINTS_H
#define SWI_FORMATS_CASE_POINTS_H

#include "formats/case/shapes.h"

typedef struct {
    const char *what; /* "gauge", for messages */
    /* In a channel, x is the chainage and y the reach. */
    swe_status (*add)(void *context, const char *name, double x, double y);
    void *context;
    bool names_are_optional; /* a file that has none then gives NULL for them */
    bool takes_all;          /* whatever the `layer` and `where` of the key's section */
} point_reader;

swe_status swi_case_read_points(const case_builder *builder, const case_entry *file,
                                const point_reader *reader);

#endif
