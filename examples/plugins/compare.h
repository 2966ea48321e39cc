/* What the plug-in examples share. */
#ifndef COMPARE_H
#define COMPARE_H

#include <swe/swe.h>

/* Ends the program with the library's message if a call has failed. */
void check(swe_status status);

swe_scheme *default_scheme(void);

/* Runs a dam break on finer and finer cells, prints its errors, and releases the scheme. The
 * scheme's sources are to give all the water this `acceleration` (m/s²). Returns the program's exit
 * status: zero if the errors fall as they should. */
int compare_with_exact(swe_scheme *scheme, double acceleration);

#endif
