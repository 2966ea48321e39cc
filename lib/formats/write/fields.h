/* The fields that a GIS is given, and what the CF conventions call them. */
#ifndef SWI_FORMATS_WRITE_FIELDS_H
#define SWI_FORMATS_WRITE_FIELDS_H

#include "formats/view.h"

typedef enum {
    OF_THE_MESH,
    OF_THE_WATER, /* at each time */
    OF_THE_RUN,
    OF_PEAK_FLOW /* kept only with that option */
} field_scope;

typedef struct {
    const char *name, *unit, *long_name;
    const char *standard_name; /* NULL if CF's table has none */
    field_scope scope;
    const char *depth; /* of a level: the field that says where there is none */
} result_field;

/* NULL after the last, and for an unknown name. */
const result_field *swi_result_at(size_t index);
const result_field *swi_result_named(const char *name);

bool swi_keeps_peak_flow(const swe_stepper *stepper);

/* As swe_stepper_sample_range(), but with NaN in inactive cells, and for a level in dry ones. */
swe_status swi_result_sample(const swe_stepper *stepper, double time, const result_field *field,
                             size_t first, double *values, size_t count);

#endif
