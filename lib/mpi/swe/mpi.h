/** @file
 *  A team of MPI processes. It is in `libswe-mpi`, which is built where MPI is found. */
#ifndef SWE_MPI_H
#define SWE_MPI_H

#include <swe/team.h>

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Makes a team of a communicator's processes, which all call it together. The team talks on a copy
 *  of the communicator, and from the calling thread alone, so `MPI_THREAD_FUNNELED` is enough.
 *  Release it, and all that is made with it, before `MPI_Finalize`. */
SWE_API swe_status swe_team_create_mpi(MPI_Comm communicator, swe_team **team);

#ifdef __cplusplus
}
#endif

#endif
