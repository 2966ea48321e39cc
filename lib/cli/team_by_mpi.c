#include "report.h"

#include <swe/mpi.h>

static swe_team *team;
static int rank;

/* MPI ends all the processes itself if one of its own calls fails. */
bool join_team(int *argc, char ***argv) {
    int threading = 0;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return succeeded(swe_team_create_mpi(MPI_COMM_WORLD, &team));
}

void leave_team(void) {
    swe_team_release(team);
    MPI_Finalize();
}

swe_team *the_team(void) { return team; }

bool is_leader(void) { return rank == 0; }
