/* A pool of threads that share numbered tasks with the calling thread. */
#ifndef SWI_CORE_POOL_H
#define SWI_CORE_POOL_H

#include <swe/base.h>

typedef struct thread_pool thread_pool;

/* `worker` is below the pool's size, and no two tasks run at once with the same one. */
typedef swe_status (*pool_task)(void *context, size_t task, size_t worker);

/* `size` counts the calling thread, so a pool of one starts none. */
swe_status swi_pool_create(size_t size, thread_pool **pool);
void swi_pool_destroy(thread_pool *pool);
size_t swi_pool_size(const thread_pool *pool);

/* Replaces `count` work spaces of `size` bytes by zeroed ones for each worker, if they are fewer.
 * Returns those to use, or NULL. */
void *swi_pool_workspaces(const thread_pool *pool, void *old, size_t *count, size_t size);
void swi_free_workspaces(void *workspaces);

/* Runs tasks 0 to count − 1. If some fail, the caller gets the status and message of the lowest.
 * In a forked child, which has none of the threads, the caller runs them all. */
swe_status swi_pool_run(thread_pool *pool, size_t count, pool_task task, void *context);

#endif
