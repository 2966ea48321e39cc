/** @file
 *  A raster that several processes share, each with a band of its rows.
 *
 *  The library reaches the other processes only through two hooks. `libswe-mpi` fills them in for
 *  MPI; a host may use anything else. The results have the bits of a single process.
 *
 *  Every process makes the same calls, in the same order, on a shared mesh and on all that is made
 *  from it. A call may fail on one process alone, while the others wait for it. So each process
 *  gives the status of every such call to swe_team_agree(). */
#ifndef SWE_TEAM_H
#define SWE_TEAM_H

#include <swe/case.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Some processes that work together. One thread at a time may use it, and what is made with it. */
typedef struct swe_team swe_team;

/** A message to one process and one from another, which must not wait for each other. */
typedef struct swe_exchange {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK when done. */
    int32_t to;        /**< The rank to send to, or −1 for none. */
    int32_t from;      /**< The rank to receive from, or −1 for none. */
    size_t count;      /**< The length of each message, in bytes. */
    const void *sent;  /**< What to send. */
    void *received;    /**< Out: what was received. */
} swe_exchange;

/** Words of which every process is to get the greatest. */
typedef struct swe_reduction {
    size_t size;       /**< The size of this struct. */
    swe_status status; /**< Set it to ::SWE_OK when done. */
    size_t count;      /**< The number of words. */
    uint64_t *words;   /**< This process's; and out, the greatest of each over all processes. */
} swe_reduction;

/** How a process reaches the others. The hooks are called on the thread that calls the library. */
typedef struct swe_team_hooks {
    size_t size;   /**< `sizeof(swe_team_hooks)`. */
    int32_t rank;  /**< This process's number, from zero. */
    int32_t ranks; /**< How many processes there are. */
    /** Optional: how many of the processes share this machine, and so its cores. */
    int32_t ranks_on_machine;
    /** Sends and receives. Messages from one process to another keep their order. */
    void (*exchange)(void *data, swe_exchange *messages);
    /** Is called by all processes together. */
    void (*reduce)(void *data, swe_reduction *reduction);
    /** Optional: is called when the team is freed. */
    void (*release)(void *data);
} swe_team_hooks;

/** Makes this process's handle of a team. The hooks are copied, and get `data` at each call. */
SWE_API swe_status swe_team_create(const swe_team_hooks *hooks, void *data, swe_team **team);

/** Gives up the caller's hold on a team, which lives on while a mesh uses it. NULL is allowed. */
SWE_API void swe_team_release(swe_team *team);

/** Makes a failure on any process a failure on all.
 *  @param team The team. NULL stands for a process on its own, here and below.
 *  @param status That of the call just made, or of the host's own work.
 *  @param message The cause of the host's own failure; or NULL for swe_error_message().
 *  @return The same status on every process, with the same swe_error_message(). */
SWE_API swe_status swe_team_agree(swe_team *team, swe_status status, const char *message);

/** Makes a raster of which each process gives a band of three or more rows, with rank zero's in the
 *  south. The arguments are those of swe_mesh_create_raster(): `rows`, `bed`, `active` and `count`
 *  for the band, and the others for the whole.
 *
 *  The mesh holds the band and a halo of three rows of each neighbour's. Its fields and its cells'
 *  numbers cover both. Its properties "first_row", "own_row", "own_rows", "whole_rows" and
 *  "whole_south" place it in the whole. Totals, gauges, messages and written files are those of
 *  the whole. */
SWE_API swe_status swe_team_create_raster(swe_team *team, size_t columns, size_t rows, double dx,
                                          double dy, double west, double south, const double *bed,
                                          const uint8_t *active, size_t count, swe_mesh **mesh);

/** The team that shares a mesh, lent for as long as the mesh lives. NULL if the mesh is this
 *  process's alone, and for a null mesh. */
SWE_API swe_team *swe_mesh_team(const swe_mesh *mesh);

/** As swe_case_build(), on a raster whose bands have about as many active cells each. */
SWE_API swe_status swe_team_build_case(swe_team *team, const swe_case *settings,
                                       swe_stepper **stepper);

#ifdef __cplusplus
}
#endif

#endif
