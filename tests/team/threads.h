/* A team whose processes are threads, so that its tests need no MPI. A message waits until it is
 * taken, as MPI's may, so any wrong order hangs. */
#ifndef TESTS_TEAM_THREADS_H
#define TESTS_TEAM_THREADS_H

#include "support/files.h"

enum { MOST_RANKS = 5 };

typedef swe_status (*team_work)(swe_team *team, int rank, void *context);

/* Runs the work on every rank, and then agrees. All must end with one status and message, which
 * become the caller's. */
swe_status run_team(int ranks, team_work work, void *context);

/* A case on a rough, holed valley of 40 by 60 cells, in the present folder. */
const char *write_valley(const char *settings);

/* Builds a case, runs it to its end, and writes every kind of file with the prefix: pictures only
 * if that has a "p". */
swe_status run_case(swe_team *team, const char *path, const char *prefix);

#endif
