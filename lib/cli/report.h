/* Telling the user what went wrong. Whoever finds a fault reports it, and returns false. */
#ifndef SWE_RUN_REPORT_H
#define SWE_RUN_REPORT_H

#include "core/error.h"
#include "platform.h"

/* Prints a line on the standard error, and returns false. */
PRINTF_LIKE bool complain(const char *format, ...);

/* Whether a call to the library succeeded, on every process. If not, it prints the library's
 * message. */
bool succeeded(swe_status status);

/* Zeroed items, or NULL after a complaint. */
void *allocate(size_t count, size_t size);

/* Tells all the processes of a failure that the leader has reported. */
bool all_did(bool done);

#endif
