/* The picture of a channel. */
#ifndef SWI_PICTURE_LONG_PROFILE_H
#define SWI_PICTURE_LONG_PROFILE_H

#include <swe/stepper.h>

swe_status swi_write_long_profile(const swe_stepper *stepper, const char *path, const char *title);

#endif
