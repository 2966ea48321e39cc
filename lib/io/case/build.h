/* Building a stepper from a case. build.c calls these stages in order. */
#ifndef SWI_IO_CASE_BUILD_H
#define SWI_IO_CASE_BUILD_H

#include "io/case/values.h"
#include "io/read/series.h"

typedef struct {
    const case_section *section;
    size_t *cells, cell_count;
} case_region;

/* It owns all that it points to, but for the case. */
typedef struct {
    const swe_case *settings;
    swe_scheme *scheme;
    swe_mesh *mesh;
    swe_state *state;
    swe_stepper *stepper;
    size_t cell_count;
    double *field, *layer; /* work space: a field, and what a region lays over it */
    case_region *regions;
    size_t region_count;
    const case_entry *start_entry; /* whatever gave the date of time zero, or NULL */
    instant start;
} case_builder;

/* run.c */
swe_status swi_case_check_times(case_builder *builder);
swe_status swi_case_make_scheme(case_builder *builder);
swe_status swi_case_set_options(case_builder *builder);

/* terrain.c */
swe_status swi_case_make_mesh(case_builder *builder);
swe_status swi_case_find_regions(case_builder *builder);
swe_status swi_case_raise_bed(case_builder *builder);

/* fields.c */
swe_status swi_case_make_state(case_builder *builder);
swe_status swi_case_set_roughness(case_builder *builder);
swe_status swi_case_set_infiltration(case_builder *builder);

/* forcing.c */
swe_status swi_case_set_rain(case_builder *builder);
swe_status swi_case_add_inflows(case_builder *builder);

/* A number or a file, on the case's clock. Release the series even after a failure. */
swe_status swi_case_series(case_builder *builder, const case_entry *entry, const char *quantity,
                           series_rows *rows);

/* boundaries.c */
swe_status swi_case_set_boundaries(case_builder *builder);

/* gauges.c */
swe_status swi_case_add_gauges(case_builder *builder);

#endif
