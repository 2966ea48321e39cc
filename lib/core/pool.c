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
    atomic_size_t round;    /* rises when there is work, or to stop */
    atomic_size_t finished; /* rounds finished, summed over the threads */
    atomic_size_t next_task;
    bool stopping;
    size_t count;
    pool_task task;
    void *context;
    worker workers[]; /* the first is the calling thread */
};

static void wait_for(thread_pool *pool, atomic_size_t *counter, size_t value) {
    const double began = swi_wall_time();
    do {
        if (atomic_load(counter) == value) return;
    } while (swi_wall_time() - began < LONGEST_SPIN);
    pthread_mutex_lock(&pool->lock);
    while (atomic_load(counter) != value) pthread_cond_wait(&pool->changed, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

static void raise_counter(thread_pool *pool, atomic_size_t *counter) {
    pthread_mutex_lock(&pool->lock);
    atomic_fetch_add(counter, 1);
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

/* Relaxed, since an order between tasks would hide their races from the thread sanitizer. */
static size_t claim_task(thread_pool *pool) {
    return atomic_fetch_add_explicit(&pool->next_task, 1, memory_order_relaxed);
}

static void take_tasks(worker *self) {
    thread_pool *pool = self->pool;
    self->failed_task = SIZE_MAX;
    self->status = SWE_OK;
    for (size_t task; (task = claim_task(pool)) < pool->count;) {
        self->status = pool->task(pool->context, task, self->index);
        if (self->status == SWE_OK) continue;
        self->failed_task = task;
        (void)snprintf(self->message, sizeof self->message, "%s", swe_error_message());
        return;
    }
}

static void *serve(void *argument) {
    STANDARD_FP_MODE;
    worker *self = argument;
    for (size_t round = 1;; round++) {
        wait_for(self->pool, &self->pool->round, round);
        if (self->pool->stopping) return NULL;
        take_tasks(self);
        raise_counter(self->pool, &self->pool->finished);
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
        pool->stopping = true;
        raise_counter(pool, &pool->round);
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

swe_status swi_pool_run(thread_pool *pool, size_t count, pool_task task, void *context) {
    if (pool->size == 1 || count < 2 || pool->owner != getpid()) {
        for (size_t k = 0; k < count; k++) TRY(task(context, k, 0));
        return SWE_OK;
    }
    pool->count = count;
    pool->task = task;
    pool->context = context;
    atomic_store(&pool->next_task, 0);
    raise_counter(pool, &pool->round);
    take_tasks(&pool->workers[0]);
    wait_for(pool, &pool->finished, atomic_load(&pool->round) * (pool->size - 1));

    const worker *first = &pool->workers[0];
    for (size_t k = 1; k < pool->size; k++)
        if (pool->workers[k].failed_task < first->failed_task) first = &pool->workers[k];
    return first->status == SWE_OK ? SWE_OK : FAIL(first->status, "%s", first->message);
}
