/** @file
 *  Terrain, fields and features from GIS files, and results for a GIS, through any providers.
 *
 *  A shape is a list of `x, y` pairs. A pair of NaN parts one line or ring from the next. A file
 *  that has no coordinate system is taken to be in the model's. */
#ifndef SWE_GIS_H
#define SWE_GIS_H

#include <swe/format.h>
#include <swe/team.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @name Features
 *  @{ */

/** @}
 *  @name Terrain and fields
 *  @{ */

/** Gives a case the providers with which swe_case_build() reads its files. It holds them. */
SWE_API swe_status swe_case_set_formats(swe_case *settings, const swe_formats *formats);

/** @}
 *  @name Land cover
 *  @{ */

/** @}
 *  @name Results
 *  @{ */

/** @} */

#ifdef __cplusplus
}
#endif

#endif
