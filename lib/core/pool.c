#include "core/pool.h"

#include "core/cpu.h"
#include "core/error.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/platform.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

/* A phase is often shorter than a sleep and a waking, so a waiting thread first spins for so long
 * (s). It must not yield: on a busy machine each yield gives another process a whole time slice. */
#define LONGEST_SPIN 2e-4

#define IS_OPEN ((size_t)1 << 31)

typedef struct {
    thread_pool *pool;
    pthread_t thread;
    size_t index, failed_task;
    swe_status status;
    char message[MESSAGE_CAPACITY];
} worker;

struct thread_pool {
    size_t size;
    pid_t owner;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_size_t round;  /* rises when there is work, or to stop */
    atomic_size_t joined; /* the threads at work in this round, and the bit IS_OPEN */
    atomic_size_t next_task;
    atomic_bool stopping;
    size_t count;
    pool_task task;
    void *context;
    worker workers[]; /* the first is the calling thread */
};

/* Waits until the counter has this value, or with `differs` until it has another. */
static void wait_for(thread_pool *pool, atomic_size_t *counter, size_t value, bool differs) {
    const double began = swi_wall_time();
    do {
        if ((atomic_load(counter) != value) == differs) return;
    } while (swi_wall_time() - began < LONGEST_SPIN);
    pthread_mutex_lock(&pool->lock);
    while ((atomic_load(counter) != value) != differs)
        pthread_cond_wait(&pool->changed, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

static void wake_all(thread_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

static void start_round(thread_pool *pool) {
    atomic_fetch_add(&pool->round, 1);
    wake_all(pool);
}

/* A round is closed once its tasks are all claimed. So on a busy machine the calling thread never
 * waits for one that has had no turn on a core. */
static bool join_round(thread_pool *pool) {
    size_t joined = atomic_load(&pool->joined);
    while (joined & IS_OPEN)
        if (atomic_compare_exchange_weak(&pool->joined, &joined, joined + 1)) return true;
    return false;
}

/* Relaxed, since an order between tasks would hide their races from the thread sanitizer. */
static size_t claim_task(thread_pool *pool) {
    return atomic_fetch_add_explicit(&pool->next_task, 1, memory_order_relaxed);
}

static void take_tasks(worker *self) {
    thread_pool *pool = self->pool;
    for (size_t task; self->status == SWE_OK && (task = claim_task(pool)) < pool->count;) {
        self->status = pool->task(pool->context, task, self->index);
        if (self->status == SWE_OK) continue;
        self->failed_task = task;
        (void)snprintf(self->message, sizeof self->message, "%s", swe_error_message());
    }
}

static void *serve(void *argument) {
    STANDARD_FP_MODE;
    worker *self = argument;
    thread_pool *pool = self->pool;
    for (size_t round = 0;;) {
        wait_for(pool, &pool->round, round, true);
        round = atomic_load(&pool->round);
        if (atomic_load(&pool->stopping)) return NULL;
        if (!join_round(pool)) continue;
        take_tasks(self);
        if (atomic_fetch_sub(&pool->joined, 1) == 1) wake_all(pool);
    }
}

/* MinGW's lock and condition would otherwise allocate at their first use, in a step. */
static bool prepare_waiting(thread_pool *pool) {
    if (pthread_cond_init(&pool->changed, NULL) != 0) return false;
    if (pthread_mutex_lock(&pool->lock) != 0) {
        pthread_cond_destroy(&pool->changed);
        return false;
    }
    pthread_mutex_unlock(&pool->lock);
    return true;
}

swe_status swi_pool_create(size_t size, thread_pool **pool) {
    thread_pool *made = swi_allocate(1, sizeof *made + size * sizeof(worker));
    if (!made) return SWE_NO_MEMORY;
    *made = (thread_pool){.size = 1, .owner = getpid(), .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!prepare_waiting(made)) {
        free(made);
        return FAIL(SWE_NO_MEMORY, "out of memory: cannot make a lock for the threads");
    }
    for (size_t k = 0; k < size; k++) made->workers[k] = (worker){.pool = made, .index = k};
    for (worker *next = &made->workers[1]; made->size < size; made->size++, next++)
        if (!swi_start_thread(&next->thread, serve, next)) {
            swi_pool_destroy(made);
            return FAIL(SWE_NO_MEMORY, "cannot start %zu threads; set 'threads' to fewer", size);
        }
    *pool = made;
    return SWE_OK;
}

void swi_pool_destroy(thread_pool *pool) {
    if (!pool) return;
    if (pool->owner == getpid()) {
        atomic_store(&pool->stopping, true);
        start_round(pool);
        for (size_t k = 1; k < pool->size; k++) pthread_join(pool->workers[k].thread, NULL);
        pthread_cond_destroy(&pool->changed);
        pthread_mutex_destroy(&pool->lock);
    }
    free(pool);
}

size_t swi_pool_size(const thread_pool *pool) { return pool->size; }

/* Work spaces start on a cache line on every platform. The byte before tells how far they moved. */
void *swi_pool_workspaces(const thread_pool *pool, void *old, size_t *count, size_t size) {
    if (pool->size <= *count) return old;
    unsigned char *block = swi_allocate(pool->size * size + CACHE_LINE, 1);
    if (!block) return NULL;
    const size_t shift = CACHE_LINE - (uintptr_t)block % CACHE_LINE;
    block[shift - 1] = (unsigned char)shift;
    swi_free_workspaces(old);
    *count = pool->size;
    return block + shift;
}

void swi_free_workspaces(void *workspaces) {
    unsigned char *start = workspaces;
    if (start) free(start - start[-1]);
}

/* That of the lowest task. It clears them all for the next round. */
static swe_status first_failure(thread_pool *pool) {
    swe_status status = SWE_OK;
    size_t first = SIZE_MAX;
    for (worker *w = pool->workers; w < pool->workers + pool->size; w++) {
        if (w->status == SWE_OK) continue;
        if (w->failed_task < first) {
            first = w->failed_task;
            status = FAIL(w->status, "%s", w->message);
        }
        w->status = SWE_OK;
    }
    return status;
}

swe_status swi_pool_run(thread_pool *pool, size_t count, pool_task task, void *context) {
    if (pool->size == 1 || count < 2 || pool->owner != getpid()) {
        for (size_t k = 0; k < count; k++) TRY(task(context, k, 0));
        return SWE_OK;
    }
    pool->count = count;
    pool->task = task;
    pool->context = context;
    atomic_store(&pool->next_task, 0);
    atomic_store(&pool->joined, IS_OPEN);
    start_round(pool);
    take_tasks(&pool->workers[0]);
    atomic_fetch_and(&pool->joined, ~IS_OPEN);
    wait_for(pool, &pool->joined, 0, false);
    return first_failure(pool);
}
