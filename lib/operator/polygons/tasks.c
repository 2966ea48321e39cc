/* How the threads share the strips of a phase. */
#include "operator/polygons/tasks.h"

#include "core/error.h"

/* A thread takes several strips in a row, since neighbours share much of what they read. It still
 * gets about this many tasks, so that the threads end together. */
enum { TASKS_FOR_A_THREAD = 8 };

typedef struct {
    polygon_operator *op;
    phase run, following; /* one may be NULL */
    const run_list *list; /* or NULL for the strips that are awake */
    size_t count, in_group;
} phase_task;

static span cells_of_strip(const polygon_operator *op, size_t index) {
    return swi_tile(&op->base.tiles, index).columns;
}

static span cells_of(const phase_task *asked, size_t task) {
    return asked->list ? asked->list->runs[task]
                       : cells_of_strip(asked->op, asked->op->awake[task]);
}

INLINE polygon_strip strip_of(polygon_operator *op, size_t worker, strip_state *state, span own,
                              span next) {
    const size_t first = (size_t)own.from, end = padded(own.to),
                 furthest = op->cells.padded_count - (end - first);
    return (polygon_strip){op,
                           &op->cells,
                           op->job,
                           op->job->numerics,
                           &op->workspaces[worker],
                           state,
                           (size_t)(own.from / op->base.tiles.strip_width),
                           first,
                           end,
                           (size_t)next.from < furthest ? (size_t)next.from : furthest};
}

static swe_status run_strip(const phase_task *asked, phase run, size_t task, size_t worker) {
    const span own = cells_of(asked, task);
    strip_state *state = state_of(asked->op, task);
    if (asked->list) state->touched = (span){own.from, (int)padded(own.to)};
    const polygon_strip s = strip_of(asked->op, worker, state, own,
                                     task + 1 < asked->count ? cells_of(asked, task + 1) : own);
    return run(&s);
}

/* Runs the following phase on a strip, if there is one, and tells it of the next. */
static swe_status follow_on(const phase_task *asked, size_t worker, uint32_t index, uint32_t next) {
    if (index == NONE) return SWE_OK;
    polygon_operator *op = asked->op;
    const polygon_strip s = strip_of(op, worker, &op->strips[index], cells_of_strip(op, index),
                                     cells_of_strip(op, next));
    return asked->following(&s);
}

/* The worker that finishes the last strip round another takes that one on to the following phase.
 * It holds one such strip back, so that each knows the next. */
static swe_status release_beside(const phase_task *asked, size_t worker, size_t index,
                                 uint32_t *held) {
    const polygon_operator *op = asked->op;
    for (size_t n = op->first_beside[index]; n < op->first_beside[index + 1]; n++) {
        strip_state *other = &op->strips[op->beside[n]];
        if (!other->is_awake || atomic_fetch_sub(&other->awaited, 1) > 1) continue;
        TRY(follow_on(asked, worker, *held, op->beside[n]));
        *held = op->beside[n];
    }
    return SWE_OK;
}

static swe_status run_group(void *context, size_t group, size_t worker) {
    const phase_task *asked = context;
    const size_t first = group * asked->in_group;
    uint32_t held = NONE;
    for (size_t task = first; task < first + asked->in_group && task < asked->count; task++) {
        TRY(run_strip(asked, asked->run, task, worker));
        if (asked->following) TRY(release_beside(asked, worker, asked->op->awake[task], &held));
    }
    return follow_on(asked, worker, held, held);
}

swe_status swi_on_awake_strips(polygon_operator *op, phase run, phase following) {
    thread_pool *pool = op->job->numerics->pool;
    const size_t count = op->awake_count,
                 in_group = 1 + count / (TASKS_FOR_A_THREAD * swi_pool_size(pool));
    return swi_pool_run(pool, (count + in_group - 1) / in_group, run_group,
                        &(phase_task){op, run, following, NULL, count, in_group});
}

/* A part's runs are short, so a task is a group of them with about a strip's cells. */
static swe_status on_groups(polygon_operator *op, zone where, pool_task group, phase run,
                            phase following) {
    const numerics *with = op->job->numerics;
    const run_list *list = &with->within->zones[where];
    const size_t in_group = 1 + STRIP_WIDTH * list->count / (list->cells + 1);
    return run_tasks(with->pool, list->cells, (list->count + in_group - 1) / in_group, group,
                     &(phase_task){op, run, following, list, list->count, in_group});
}

swe_status swi_on_strips(polygon_operator *op, zone where, phase run) {
    return op->job->numerics->within ? on_groups(op, where, run_group, run, NULL)
                                     : swi_on_awake_strips(op, run, NULL);
}

/* The last groups come first, since the phase before has left those in the cache. */
static swe_status run_group_with_borders(void *context, size_t group, size_t worker) {
    const phase_task *asked = context;
    polygon_operator *op = asked->op;
    const size_t end = asked->count - group * asked->in_group,
                 first = end > asked->in_group ? end - asked->in_group : 0;
    for (size_t task = first; asked->run && task < end; task++)
        TRY(run_strip(asked, asked->run, task, worker));
    const polygon_strip any = strip_of(op, worker, &op->runs[first], (span){0}, (span){0});
    TRY(swi_polygons_solve_borders(
        &any, (span){op->runs[first].borders.from, op->runs[end - 1].borders.to}));
    for (size_t task = first; task < end; task++)
        TRY(run_strip(asked, asked->following, task, worker));
    return SWE_OK;
}

swe_status swi_around_borders(polygon_operator *op, phase before, phase after) {
    return on_groups(op, OWN, run_group_with_borders, before, after);
}
