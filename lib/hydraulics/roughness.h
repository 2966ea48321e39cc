/* The cells' roughness, and the checks that catch a value that no surface has. */
#ifndef SWI_HYDRAULICS_ROUGHNESS_H
#define SWI_HYDRAULICS_ROUGHNESS_H

#include "operator/operator.h"

/* Replaces `*kept` by a host's checked field, unless the friction law cannot take it. */
swe_status swi_roughness_set(double **kept, const swe_mesh *mesh, const numerics *with,
                             const double *values, size_t count);

/* Gives the friction law its roughness: the host's, or else a surveyed one. */
swe_status swi_roughness_prepare(double **kept, const swe_mesh *mesh, numerics *with);

/* The Manning value of a channel's survey, or zero. */
double swi_surveyed_roughness(const swe_mesh *mesh, size_t cell);

/* Refuses Strickler values given as Manning's. */
swe_status swi_check_plausible_roughness(const swe_scheme *scheme, const swe_mesh *mesh,
                                         const double *values, size_t count);

#endif
