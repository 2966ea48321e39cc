#include "report.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): MPI's are not */
bool join_team(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    return true;
}

void leave_team(void) {}

swe_team *the_team(void) { return NULL; }

bool is_leader(void) { return true; }
