/** @file
 *  `libswe-gdal`: every format that GDAL reads. */
#ifndef SWE_GDAL_H
#define SWE_GDAL_H

#include <swe/format.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The provider, for swe_formats_add() with NULL for its data. It never reaches a network, and
 *  leaves the host's own settings of GDAL as they are. */
SWE_API const swe_format *swe_gdal_format(void);

#ifdef __cplusplus
}
#endif

#endif
