/* A field that is written piece by piece: a host's, on the cells; or a run's, on the pixels. */
#ifndef SWI_FORMATS_WRITE_SOURCE_H
#define SWI_FORMATS_WRITE_SOURCE_H

#include "formats/write/bands.h"

/* It starts as zeros. Free it even after a failure. */
typedef struct {
    const swe_mesh *mesh;
    band_layout layout;
    const double *values; /* from the cell or pixel `first`, up to `end` */
    size_t first, end;
    double *active; /* of a host's field */

    const swe_stepper *stepper; /* the rest is for the pixels */
    double time;
    const char *field;
    bool hides_dry; /* a level has no data where it is dry */
    double *window;
    swe_status status; /* of the first reading that failed */
} field_source;

static inline void free_field_source(field_source *source) {
    free(source->active);
    free(source->window);
}
#define SCOPED_SOURCE(name) SCOPED_BY(free_field_source) field_source name = {0}

swe_status swi_source_of_cells(const swe_mesh *mesh, const double *values, field_source *source);
swe_status swi_source_of_pixels(const swe_stepper *stepper, double time, const char *field,
                                bool hides_dry, field_source *source);

/* Part of one row, with NaN where there is no data, and after a failure. It is fastest if the rows
 * are read from the north. */
void swi_source_read(field_source *source, size_t first, double *values, size_t count);

#endif
