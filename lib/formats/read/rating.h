/* A rating curve, from a table. */
#ifndef SWI_FORMATS_READ_RATING_H
#define SWI_FORMATS_READ_RATING_H

#include <swe/base.h>

/* Reads pairs of level and discharge, by rising level, into a new array of `count` numbers that
 * the caller frees even after a failure. Some level must be above `bed`. */
swe_status swi_rating_read(const char *path, double bed, double **pairs, size_t *count);

#endif
