#include "team.h"

bool join_team(int *argc,
               char ***argv) { /* NOLINT(readability-non-const-parameter): MPI's are not */
    (void)argc;
    (void)argv;
    return true;
}

void leave_team(void) {}

swe_team *the_team(void) { return NULL; }

bool is_leader(void) { return true; }
