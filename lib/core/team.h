/* How the processes of a team keep in step. With a null team, all of this does nothing.
 *
 * A collective phase is a run of messages in which all the processes take part. It starts with an
 * all-reduce of their statuses, and nothing within it can fail on one process alone. A process that
 * fails between phases returns to its host, whose swe_team_agree() is such an all-reduce too. That
 * pairs with the others' next one, wherever it is, so they all fail together. */
#ifndef SWI_CORE_TEAM_H
#define SWI_CORE_TEAM_H

#include "core/error.h"

#include <swe/team.h>

#include <stdatomic.h>
#include <stdbool.h>

enum { PARCEL = 1 << 16 };

struct swe_team {
    atomic_size_t holders;
    swe_team_hooks hooks;
    void *data;
    bool is_broken; /* a hook has failed, and none is called again */
    bool all_know;  /* every process has been told of the failure that is being returned */
    /* If that failure came from a host: its status and message, before callers added to it. */
    swe_status brought;
    char message[MESSAGE_CAPACITY];
    size_t cores;  /* this process's share, once swi_team_share_cores() has found it */
    size_t packed; /* the bytes of the parcel that swi_team_funnel() has filled */
    unsigned char parcel[PARCEL];
};

enum { NOBODY = -1 };

static inline int32_t rank_in(const swe_team *team) { return team ? team->hooks.rank : 0; }
static inline int32_t size_of_team(const swe_team *team) { return team ? team->hooks.ranks : 1; }

/* The rank so many places on, or NOBODY. */
static inline int32_t rank_beyond(const swe_team *team, int32_t places) {
    const int32_t rank = rank_in(team) + places;
    return rank >= 0 && rank < size_of_team(team) ? rank : NOBODY;
}

swe_team *swi_team_hold(swe_team *team);

/* An all-reduce of statuses: returns that of the first process that failed, with its message. */
swe_status swi_team_reduce(swe_team *team, swe_status status);

/* The same, and finds the greatest of a value that is not below zero. */
swe_status swi_team_reduce_max(swe_team *team, swe_status status, double *greatest);

/* Within a collective phase. Shares out values of eight bytes, each of which must be zero on all
 * processes but one. */
void swi_team_merge(swe_team *team, void *values, size_t count);

/* Within a collective phase. */
void swi_team_exchange(swe_team *team, int32_t to, const void *sent, int32_t from, void *received,
                       size_t bytes);

/* Ends a collective phase: fails if a hook has. */
swe_status swi_team_end_phase(const swe_team *team);

/* A collective phase in which a sum goes through the processes by rank, and so has the order of a
 * single one's. Each adds its own terms between the two calls, and after the second all have the
 * total. Its size is a multiple of eight bytes. */
swe_status swi_ordered_sum_begin(swe_team *team, void *sum, size_t bytes);
swe_status swi_ordered_sum_end(swe_team *team, void *sum, size_t bytes);

/* A collective phase that finds which processes compete for the same cores. */
swe_status swi_team_share_cores(swe_team *team);

/* The default count of threads. A team's cores must have been shared. */
size_t swi_core_count(const swe_team *team);

/* A collective phase that turns each process's count into the team's. */
swe_status swi_team_count(swe_team *team, uint64_t *count);

typedef struct {
    void (*put)(void *context, const void *bytes, size_t count);
    void *context;
} byte_sink;

/* A collective phase in which each process in turn sends its bytes to the sink of rank zero. Up to
 * PARCEL bytes that are put in one call also arrive in one call. */
typedef void (*byte_source)(const void *source, byte_sink into);
typedef enum { FIRST_RANK_FIRST, LAST_RANK_FIRST } turns;
swe_status swi_team_funnel(swe_team *team, turns order, byte_source produce, const void *source,
                           byte_sink sink);

#endif
