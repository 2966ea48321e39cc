/* Telling the user and the other processes what went wrong. Whoever finds a fault reports it, and
 * returns false. */
#ifndef SWE_RUN_REPORT_H
#define SWE_RUN_REPORT_H

#include "core/error.h"
#include "platform.h"

#include <swe/swe.h>

#include <stdbool.h>

/* The processes that run the case. swe-run has one, and swe-run-mpi those of mpirun. */

bool join_team(int *argc, char ***argv);
void leave_team(void);

/* NULL for a process on its own. */
swe_team *the_team(void);

/* The leader alone prints, and makes the files that the library does not. */
bool is_leader(void);

/* Prints a line on the standard error, and returns false. */
PRINTF_LIKE bool complain(const char *format, ...);

/* Whether a call to the library succeeded, on every process. If not, it prints the library's
 * message. */
bool succeeded(swe_status status);

/* The same for a call that only this process made. */
bool did_alone(swe_status status);

/* Zeroed items, or NULL after a complaint. */
void *allocate(size_t count, size_t size);

/* Tells all the processes of a failure that the leader has reported. */
bool all_did(bool done);

#endif
