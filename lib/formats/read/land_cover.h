/* Land cover that may leave gaps, for a case. */
#ifndef SWI_FORMATS_READ_LAND_COVER_H
#define SWI_FORMATS_READ_LAND_COVER_H

#include <swe/gis.h>

/* As swe_land_cover_read(), but it leaves the values in the gaps alone, and after a failure may
 * have changed others. It sets only the `count` cells that are listed, or all if that list is NULL.
 */
swe_status swi_land_cover_lay(const swe_formats *formats, const swe_land_cover *cover,
                              const swe_mesh *mesh, const char *column, const size_t *cells,
                              size_t count, double *values);

#endif
