/* A field along a channel, from a table of chainages and values. */
#ifndef SWI_FORMATS_READ_PROFILE_H
#define SWI_FORMATS_READ_PROFILE_H

#include "formats/read/reach_names.h"

/* Fills in the cells of `only`, which may be ALL_REACHES, in the quantity's default unit. Values
 * are linear between rows and held beyond them, and a repeated chainage marks a jump. If `held` is
 * NULL there must be just one column of values. */
swe_status swi_profile_read(const char *path, const swe_mesh *mesh, const column_quantity *held,
                            size_t only, double *values);

#endif
