/* Telling a roughness that no surface has, such as a Strickler value given as Manning's. */
#ifndef SWI_HYDRAULICS_ROUGHNESS_H
#define SWI_HYDRAULICS_ROUGHNESS_H

#include <swe/stepper.h>

#include <stdbool.h>

/* Cells are inner ones of this process, or NO_CELL. */
typedef struct {
    size_t roughest;
    size_t impossible;      /* the first that is rougher than any building is modelled */
    bool is_rough_all_over; /* no cell of the whole mesh is as smooth as any real ground */
} roughness_survey;

/* Looks over a host's field, in which a NaN is passed over. Only Manning's and Chézy's laws have
 * known bounds. */
swe_status swi_survey_roughness(const swe_stepper *stepper, const double *values, size_t count,
                                roughness_survey *found);

/* Sets a message that says what is wrong with a cell's roughness, and how to mend it. */
void swi_explain_roughness(const swe_stepper *stepper, double value, size_t cell);

#endif
