/* The processes that run the case. swe-run has one, and swe-run-mpi those of mpirun. */
#ifndef SWE_RUN_TEAM_H
#define SWE_RUN_TEAM_H

#include <swe/swe.h>

#include <stdbool.h>

bool join_team(int *argc, char ***argv);
void leave_team(void);

/* NULL for a process on its own. */
swe_team *the_team(void);

/* The leader alone prints, and makes the files that the library does not. */
bool is_leader(void);

#endif
