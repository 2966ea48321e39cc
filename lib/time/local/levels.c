/* Local steps in powers of two: Crossley's LTS2 (1999, chapter 5), after Osher and Sanders (1983).
 * The nodes that can take a step do so, and the others take two of half the length, in the same
 * way. They are sorted afresh each time, so the levels follow a bore within a step. */
#include "time/local/lookahead.h"

/* A step is planned with at most the first number of halvings, and retried beyond the second. */
enum { PLANNED_HALVINGS = 7, MOST_HALVINGS = 13 };

typedef struct {
    grid grid;
    lookahead waves;
    span *lists; /* room for the nodes at each depth */
    period attempted;
    bool is_measured;
} levels;

/* The idle nodes of a step are dry, and nothing can wet them in it but a neighbour's flux. Each
 * is a run of its own. */
typedef struct {
    node_runs fast, swept, idle;
} sorting;

static void free_own(void *own) {
    levels *l = own;
    free_owned(&l->waves.owned);
    swi_grid_free(&l->grid);
    *l = (levels){0};
}

static swe_status prepare(time_driver *driver, void *own) {
    levels *l = own;
    if (!l->lists) {
        free_own(l);
        l->grid = (grid){.driver = driver, .mesh = driver->mesh, .op = driver->model->op};
        TRY(swi_grid_create(&l->grid));
        TRY(driver->observer.prepare(driver->observer.context));
        const size_t nodes = (driver->mesh->cell_count >> l->grid.op->stencil.node_shift) + 1;
        if (!OWN_ITEMS(&l->grid.owned, l->lists, (MOST_HALVINGS + 1) * nodes)) return SWE_NO_MEMORY;
    }
    TRY(swi_grid_prepare(&l->grid));
    return swi_lookahead_create(&l->waves, &l->grid);
}

/* The work of starting and ending a step, as a share of a sweep over all the cells. */
#define OVERHEAD 0.5

/* A longer step is planned only if it saves this share of the work. */
#define WORTH_SAVING 0.03

/* Leaves the fastest waves room to grow before they need yet shorter steps. */
#define ROOM 0.95

/* Finds the waves of the whole state. */
static swe_status measure(time_driver *driver, levels *l) {
    vector *now = vector_of(driver, SWE_VECTOR_START);
    memset(l->waves.rates, 0, driver->mesh->cell_count * sizeof *l->waves.rates);
    now->finalised = false;
    TRY(swi_model_check(driver->model, now));
    swi_note_waves(&l->waves, (span){0, (int)l->grid.graph.count});
    l->is_measured = true;
    return SWE_OK;
}

/* The step of the slowest cells is that which needs the least work in all. */
static swe_status plan(time_driver *driver, void *own, double *dt) {
    levels *l = own;
    TRY(measure(driver, l));
    if (is_easing(driver) || isinf(*dt)) return SWE_OK;
    const double shortest = ROOM * *dt, most_rate = swi_driver_courant(driver) / shortest;
    size_t able[PLANNED_HALVINGS + 1] = {0}, wet = 0; /* by how often they can double that step */
    for (size_t node = 0; node < l->grid.graph.count; node++) {
        const double rate = l->waves.rate[node];
        int doublings = 0;
        if (rate == 0) continue;
        while (doublings < PLANNED_HALVINGS && rate * (2 << doublings) <= most_rate) doublings++;
        able[doublings]++;
        wet++;
    }
    /* The work for each shortest step. */
    double faster = 0, least = ROOM * ((double)wet + OVERHEAD * (double)l->grid.graph.count);
    for (int k = 1; k <= PLANNED_HALVINGS; k++) {
        faster += (double)able[k - 1] / (1 << (k - 1));
        wet -= able[k - 1];
        const double work =
            faster + ((double)wet + OVERHEAD * (double)l->grid.graph.count) / (1 << k);
        if (work > (1 - WORTH_SAVING) * least) continue;
        least = work;
        *dt = shortest * (1 << k);
    }
    return SWE_OK;
}

/* Of a node that feels no wave. */
static bool is_left_dry(const levels *l, size_t node) {
    const grid *g = &l->grid;
    const forcing *f = &g->model->forcing;
    if (g->graph.tied[node] != node || may_rain(&f->rain)) return false;
    const span cells = cells_of_node(&g->graph, node);
    const water *now = &start_of(g)->water;
    for (size_t k = 0; k < FIELDS_IN_USE; k++)
        for (int cell = cells.from; cell < cells.to; cell++)
            if (now->of[field_in_use(now, k)][cell] != 0) return false;
    return is_empty(overlap(cells, f->fed[cells.from / g->op->tiles.strip_width]));
}

/* Lists a run's idle nodes back from the end of `room`, and the others from its start. */
static void set_idle_apart(const levels *l, span run, span *list, span *room) {
    const double *felt = l->waves.felt;
    for (int node = run.from; node < run.to; node++) {
        const int first = node;
        while (node < run.to && (felt[node] > 0 || !is_left_dry(l, (size_t)node))) node++;
        if (node > first) list[room->from++] = (span){first, node};
        if (node < run.to) list[--room->to] = (span){node, node + 1};
    }
}

/* Keeps the order of all but the idle nodes. The three lists follow one another. */
static sorting sort_nodes(const levels *l, node_runs nodes, double dt, span *list) {
    swi_find_fast(&l->waves, nodes, dt, (1 + 1e-3) * swi_driver_courant(l->grid.driver));
    const int capacity = (int)l->grid.graph.count;
    span room = {0, capacity};
    FOR_SPANS (run, nodes)
        for (span rest = *run; !is_empty(rest);) {
            const span fast = next_marked(l->waves.is_fast, &rest);
            if (!is_empty(fast)) list[room.from++] = fast;
        }
    const size_t fast = (size_t)room.from;
    FOR_SPANS (run, nodes)
        for (span rest = *run; !is_empty(rest);) {
            const int first = rest.from;
            set_idle_apart(l, (span){first, next_marked(l->waves.is_fast, &rest).from}, list,
                           &room);
        }
    const size_t idle = (size_t)(capacity - room.to);
    memmove(list + room.from, list + room.to, idle * sizeof *list);
    return (sorting){
        {list, fast}, {list + fast, (size_t)room.from - fast}, {list + room.from, idle}};
}

/* Marks as too fast the nodes that overshot in a step, or all of them if it was invalid. */
static void mark_too_fast(levels *l, node_runs swept, double dt, bool is_valid) {
    const time_driver *driver = l->grid.driver;
    double *rate = l->waves.rate, *speed = l->waves.speed;
    FOR_SPANS (run, swept)
        for (int node = run->from; node < run->to; node++) {
            const double old_rate = rate[node], old_speed = speed[node];
            if (!is_valid) {
                rate[node] = 2 * swi_driver_courant(driver) / dt;
                continue;
            }
            swi_note_waves(&l->waves, (span){node, node + 1});
            if (swi_step_within_limit(driver, rate[node], dt) != dt) continue;
            rate[node] = old_rate;
            speed[node] = old_speed;
        }
}

static swe_status too_fast(const levels *l, node_runs fast) {
    int worst = fast.all[0].from;
    FOR_SPANS (run, fast)
        for (int node = run->from; node < run->to; node++)
            if (l->waves.rate[node] > l->waves.rate[worst]) worst = node;
    return FAIL(SWE_RETRY, "no step is short enough for the waves near %s",
                swi_mesh_label(l->grid.mesh, (size_t)worst << l->grid.graph.shift).text);
}

/* Sorts the nodes, and steps those that can. */
static swe_status step_slow_nodes(levels *l, node_runs nodes, period step, int depth,
                                  sorting *sorted) {
    grid *g = &l->grid;
    const double dt = step.to - step.from;
    for (;; g->driver->retries++) {
        *sorted = sort_nodes(l, nodes, dt, l->lists + (size_t)depth * g->graph.count);
        if (sorted->fast.count > 0 && depth == MOST_HALVINGS) return too_fast(l, sorted->fast);
        for (size_t k = 0; k < sorted->idle.count; k++) {
            const size_t node = (size_t)sorted->idle.all[k].from;
            copy_cells(&end_of(g)->water, &start_of(g)->water, cells_of_node(&g->graph, node));
            g->is_ahead[node] = true;
            g->step[node] = step;
        }
        if (sorted->swept.count == 0) return SWE_OK;
        swi_grid_choose(g, sorted->swept);
        const swe_status status = swi_grid_attempt(g, step);
        if (status == SWE_OK && swi_step_within_limit(g->driver, end_of(g)->cfl_rate, dt) == dt)
            break;
        if (status != SWE_OK && (status != SWE_RETRY || depth == MOST_HALVINGS)) return status;
        set_marks(g->is_ahead, sorted->idle, false);
        mark_too_fast(l, sorted->swept, dt, status == SWE_OK);
    }
    swi_grid_accept(g, step);
    const double start = l->attempted.from, length = l->attempted.to - start;
    g->driver->observer.see_entries(g->driver->observer.context, (step.from - start) / length,
                                    (step.to - start) / length,
                                    g->system.vectors[SWE_VECTOR_END].entries);
    return SWE_OK;
}

typedef struct {
    levels *levels;
    node_runs nodes;
    interval taken;
} ending;

enum { RUNS_IN_TASK = 16 };

static swe_status end_runs(void *context, size_t task, size_t worker) {
    (void)worker;
    const ending *e = context;
    levels *l = e->levels;
    const step_observer *observer = &l->grid.driver->observer;
    const size_t first = task * RUNS_IN_TASK, left = e->nodes.count - first;
    const node_runs nodes = {e->nodes.all + first, left < RUNS_IN_TASK ? left : RUNS_IN_TASK};
    swi_grid_reflux(&l->grid, nodes);
    FOR_SPANS (run, nodes) {
        const span cells = cells_of_run(&l->grid.graph, *run);
        observer->see_cells(observer->context, &e->taken, cells);
        swi_note_waves(&l->waves, *run);
    }
    return SWE_OK;
}

static bool took_step(const void *context, const interval *step, size_t cell) {
    const grid *g = context;
    const size_t node = cell >> g->graph.shift;
    return g->is_ahead[node] && g->step[node].from == step->start && g->step[node].to == step->end;
}

/* Once the fast nodes have caught up with these. */
static swe_status end_step(levels *l, node_runs nodes, period step) {
    grid *g = &l->grid;
    ending e = {l, nodes, {step.from, step.to, start_of(g), end_of(g), {0}}};
    size_t cells = 0;
    FOR_SPANS (run, nodes) cells += span_length(*run) << g->graph.shift;
    TRY(run_tasks(g->numerics.pool, cells, (nodes.count + RUNS_IN_TASK - 1) / RUNS_IN_TASK,
                  end_runs, &e));
    g->driver->observer.see_step(g->driver->observer.context, &e.taken, took_step, g);
    return swi_grid_catch_up(g, nodes);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_HALVINGS */
static swe_status advance(levels *l, node_runs nodes, period step, int depth) {
    sorting sorted;
    TRY(step_slow_nodes(l, nodes, step, depth, &sorted));
    const double middle = step.from + (step.to - step.from) / 2;
    if (sorted.fast.count > 0) {
        if (middle == step.from || middle == step.to) return too_fast(l, sorted.fast);
        TRY(advance(l, sorted.fast, (period){step.from, middle}, depth + 1));
        TRY(advance(l, sorted.fast, (period){middle, step.to}, depth + 1));
    }
    return end_step(l, (node_runs){sorted.swept.all, sorted.swept.count + sorted.idle.count}, step);
}

/* The first slopes that the cells beside a subdomain will keep. */
static swe_status find_slopes(time_driver *driver) {
    sweep job = rate_sweep(driver->state->time, NO_FRICTION, vector_of(driver, SWE_VECTOR_START),
                           vector_of(driver, SWE_VECTOR_END));
    job.fluxes = NO_FLUXES;
    driver->system.step_start = job.time;
    return swi_model_system.sweep(&driver->system, &job, NULL);
}

static swe_status attempt(time_driver *driver, void *own, double end, int32_t retries,
                          double *shorter) { /* NOLINT(readability-non-const-parameter): a slot */
    (void)retries;
    (void)shorter;
    levels *l = own;
    grid *g = &l->grid;
    const size_t cells = driver->mesh->cell_count;
    if (!l->is_measured) TRY(measure(driver, l));
    l->is_measured = false;
    swi_grid_begin(g);
    memset(g->is_ahead, false, g->graph.count);
    copy_cells(&start_of(g)->water, &driver->state->water, (span){0, (int)cells});
    driver->observer.begin(driver->observer.context);

    if (g->op->stencil.keeps_slopes) TRY(find_slopes(driver));
    const span all = {0, (int)g->graph.count};
    l->attempted = (period){driver->state->time, end};
    TRY(advance(l, (node_runs){&all, 1}, l->attempted, 0));
    return swi_end_result(g);
}

const strategy_kind swi_local_levels = {.prepare = prepare,
                                        .plan = plan,
                                        .attempt = attempt,
                                        .free_own = free_own,
                                        .own_size = sizeof(levels)};
