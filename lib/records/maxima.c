#include "records/maxima.h"

#include "core/kernel.h"
#include "core/memory.h"
#include "operator/blocks.h"
#include "physics/peaks.h"

#include <float.h>

/* Makes the arrays that it lacks. */
static swe_status allocate_marks(maxima *m, flood_marks *marks, bool with_flow) {
    double **fields[] = {&marks->peak, &marks->arrival, &marks->flow.speed_squared,
                         &marks->flow.hazard_squared, &marks->flow.time};
    for (size_t k = 0; k < (with_flow ? COUNT_OF(fields) : 2); k++)
        if (!*fields[k] && !OWN_DOUBLES(&m->owned, *fields[k], m->model->mesh->cell_count))
            return SWE_NO_MEMORY;
    return SWE_OK;
}

swe_status swi_maxima_create(maxima *m, const flow_model *model) {
    m->model = model;
    OWN_DOUBLES(&m->owned, m->start, model->mesh->cell_count);
    OWN_DOUBLES(&m->owned, m->threshold, model->mesh->cell_count);
    TRY(m->owned.status);
    TRY(swi_rises_create(&m->rises, model->mesh, m->threshold, &m->owned));
    return allocate_marks(m, &m->kept, false);
}

void swi_maxima_free(maxima *m) { free_owned(&m->owned); }

static void set_thresholds(maxima *m) {
    const swe_mesh *mesh = m->model->mesh;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        m->threshold[cell] =
            mass_of_depth(mesh, cell, depth_of_mass(mesh, cell, m->start[cell]) + m->arrival_depth);
}

/* A cell's flow as the peaks see it. In a channel, `hazard` is the depth times the mean speed. */
typedef struct {
    double start, peak, depth, hazard_squared;
} cell_flow;

static cell_flow flow_in_cell(const swe_mesh *mesh, double start, double peak, const water *w,
                              size_t cell) {
    const double mass = w->of[MASS][cell], depth = depth_of_mass(mesh, cell, mass);
    const double per_width = !has_tables(mesh) ? 1 : depth > DRY_DEPTH ? depth / mass : 0;
    const double qx = per_width * w->of[MOMENTUM_X][cell], qy = per_width * w->of[MOMENTUM_Y][cell];
    if (mass <= peak) return (cell_flow){depth, depth, depth, qx * qx + qy * qy};
    return (cell_flow){depth_of_mass(mesh, cell, start), depth_of_mass(mesh, cell, peak), depth,
                       qx * qx + qy * qy};
}

INLINE void raise_flow_at(const peak_fold *f, size_t i, cell_flow w) {
    const flow_peaks to = f->flow;
    to.speed_squared[i] = raised_speed_squared(to.speed_squared[i], w.hazard_squared,
                                               counted_depth_squared(w.depth, f->film_depth));
    to.hazard_squared[i] = greater(to.hazard_squared[i], w.hazard_squared);
    to.time[i] = time_of_peak(to.time[i], f->time, w.start, w.peak, w.depth, f->rounder);
}

KERNEL(raise_flat_flow, (const peak_fold *fold, const water *w, size_t first, size_t count),
       (fold, w, first, count)) {
    const peak_fold f = *fold;
    const double *h = w->of[MASS] + first, *qx = w->of[MOMENTUM_X] + first,
                 *qy = w->of[MOMENTUM_Y] + first;
    FOR_EACH (i, count)
        raise_flow_at(&f, first + i,
                      (cell_flow){f.start[first + i], f.peak[first + i], h[i],
                                  qx[i] * qx[i] + qy[i] * qy[i]});
}

static peak_fold fold_into(const maxima *m, const flood_marks *to, const water *w, double time) {
    return (peak_fold){w->of[MASS], m->threshold, to->peak,      to->flow,
                       m->start,    time,         m->film_depth, m->rounder};
}

/* It comes before the peak depth takes the same water in. */
static void raise_flow(const maxima *m, const flood_marks *to, const water *w, double time,
                       size_t first, size_t count) {
    if (m->keeps_flow == 0) return;
    const swe_mesh *mesh = m->model->mesh;
    const peak_fold f = fold_into(m, to, w, time);
    if (!has_tables(mesh)) raise_flat_flow(m->model->numerics.isa, &f, w, first, count);
    else
        for (size_t cell = first; cell < first + count; cell++)
            raise_flow_at(&f, cell, flow_in_cell(mesh, m->start[cell], to->peak[cell], w, cell));
}

/* Water that is there from the start has its peak then, until it rises. */
static double first_time_of_peak(const swe_state *state, size_t cell) {
    return depth_of_mass(state->mesh, cell, state->water.of[MASS][cell]) > DRY_DEPTH ? state->time
                                                                                     : NAN;
}

static void forget_flow(maxima *m) {
    const flow_peaks flow = m->kept.flow;
    for (size_t cell = 0; cell < m->model->mesh->cell_count; cell++) {
        flow.speed_squared[cell] = flow.hazard_squared[cell] = 0;
        flow.time[cell] = NAN;
    }
}

void swi_maxima_start(maxima *m, const swe_state *state) {
    const size_t cells = state->mesh->cell_count;
    for (size_t cell = 0; cell < cells; cell++) {
        m->start[cell] = m->kept.peak[cell] = state->water.of[MASS][cell];
        m->kept.arrival[cell] = NAN;
    }
    set_thresholds(m);
    swi_rises_start(&m->rises);
    if (m->keeps_flow == 0) return;
    forget_flow(m);
    for (size_t cell = 0; cell < cells; cell++)
        m->kept.flow.time[cell] = first_time_of_peak(state, cell);
    raise_flow(m, &m->kept, &state->water, state->time, 0, cells);
}

/* Equal cells give their own length to the bit, however many of them a process holds. */
static double mean_cell_length(const swe_mesh *mesh) {
    const double first = mesh->kind->cell_size(mesh, 0);
    double excess = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        excess += mesh->kind->cell_size(mesh, cell) - first;
    const double size = first + excess / (double)mesh->cell_count;
    return dimensions_of(mesh) == 2 ? sqrt(size) : size;
}

swe_status swi_maxima_allow_flow(maxima *m, swe_state *state) {
    TRY(allocate_marks(m, &m->kept, true));
    if (m->trial.peak) TRY(allocate_marks(m, &m->trial, true));
    m->film_depth = film_depth_of(mean_cell_length(state->mesh));
    m->rounder = ldexp(1.5, ilogb(LEAST_RISE * m->film_depth) + DBL_MANT_DIG - 1);
    end_lag(state);
    forget_flow(m);
    return SWE_OK;
}

/* A host may have set the clock since the water was committed. */
static double time_of_water(const maxima *m, const swe_state *state) {
    return state->lagging.take_in && state->lagging.context == m ? m->latest : state->time;
}

cell_flow_peaks swi_maxima_flow_in(const maxima *m, const swe_state *state, bool has_stepped,
                                   size_t cell) {
    const double mass = state->water.of[MASS][cell], start = has_stepped ? m->start[cell] : mass,
                 peak = has_stepped ? m->kept.peak[cell] : mass;
    double speed = has_stepped ? m->kept.flow.speed_squared[cell] : 0,
           hazard = has_stepped ? m->kept.flow.hazard_squared[cell] : 0,
           time = has_stepped ? m->kept.flow.time[cell] : first_time_of_peak(state, cell);
    peak_fold f = fold_into(m, &m->kept, &state->water, time_of_water(m, state));
    f.flow = (flow_peaks){&speed, &hazard, &time};
    raise_flow_at(&f, 0, flow_in_cell(state->mesh, start, peak, &state->water, cell));
    const double depth = depth_of_mass(state->mesh, cell, greater(mass, peak));
    return (cell_flow_peaks){reported_peak_speed(speed, hazard, depth, m->film_depth), sqrt(hazard),
                             time};
}

typedef struct {
    size_t count;
    const double *depth, *mark;
    double *peak;
} peak_strip;

KERNEL(raise_peaks, (const peak_strip *cells, bool *any_arrived), (cells, any_arrived)) {
    const peak_strip s = *cells;
    int64_t arrived = 0;
    FOR_EACH (i, s.count) {
        double mark = s.mark[i], peak = greater(s.peak[i], s.depth[i]);
        arrived |= (s.peak[i] < mark ? peak : -1) >= mark;
        s.peak[i] = peak;
    }
    *any_arrived = arrived != 0;
}

KERNEL(time_arrivals,
       (const double *marks, double *arrival, const interval *step, size_t first, size_t count),
       (marks, arrival, step, first, count)) {
    const double start = step->start, end = step->end;
    const double *before = step->before->water.of[MASS] + first,
                 *after = step->after->water.of[MASS] + first;
    FOR_EACH (i, count) {
        double mark = marks[i], known = arrival[i];
        double along = greater(0, mark - before[i]) / greater(TINY, after[i] - before[i]);
        double time = after[i] >= mark ? start + along * (end - start) : NAN;
        arrival[i] = known > -INFINITY ? known : time;
    }
}

static void update_cells(const maxima *m, const flood_marks *to, const interval *step, size_t first,
                         size_t count) {
    const int32_t isa = m->model->numerics.isa;
    const peak_strip cells = {count, step->after->water.of[MASS] + first, m->threshold + first,
                              to->peak + first};
    bool any_arrived = false;
    raise_flow(m, to, &step->after->water, step->end, first, count);
    raise_peaks(isa, &cells, &any_arrived);
    if (any_arrived) time_arrivals(isa, cells.mark, to->arrival + first, step, first, count);
}

typedef struct {
    const maxima *maxima;
    const tiling *tiles;
    const interval *step;
    const blocks *changed; /* or NULL */
} update;

/* A tile's worth of strips, but in the order of memory. */
static swe_status update_strips(void *context, size_t index, size_t worker) {
    (void)worker;
    const update *u = context;
    const tiling *tiles = u->tiles;
    const size_t each = (size_t)tiles->tile_height, end = (index + 1) * each;
    for (size_t k = index * each; k < end && k < tiles->strip_count; k++) {
        const int row = (int)(k / tiles->strips_in_row),
                  origin = (int)(k % tiles->strips_in_row) * tiles->strip_width;
        const span used = u->step->after->used[k];
        if (u->maxima->rises.mesh && !is_empty(used))
            swi_rises_update(&u->maxima->rises, u->step, cell_index(tiles, row, used.from),
                             span_length(used));
        blocks left = u->changed ? u->changed[k] : blocks_of(used, origin);
        for (span run; take_run(&left, origin, &run);) {
            run = overlap(run, used);
            if (!is_empty(run))
                update_cells(u->maxima, &u->maxima->kept, u->step, cell_index(tiles, row, run.from),
                             span_length(run));
        }
    }
    return SWE_OK;
}

static void take_in(void *context, const water *held) {
    const maxima *m = context;
    raise_flow(m, &m->kept, held, m->latest, 0, m->model->mesh->cell_count);
    for (size_t cell = 0; cell < m->model->mesh->cell_count; cell++)
        m->kept.peak[cell] = greater(m->kept.peak[cell], held->of[MASS][cell]);
}

peak_fold swi_maxima_fold(maxima *m, swe_state *state) {
    if (state->lagging.context != m) end_lag(state);
    peak_fold fold = fold_into(m, &m->kept, &state->water, time_of_water(m, state));
    if (m->keeps_flow == 0) fold.flow = (flow_peaks){0};
    return fold;
}

void swi_maxima_update(maxima *m, swe_state *state, const interval *step) {
    const mesh_operator *op = m->model->op;
    bool has_folded = false;
    update u = {m, &op->tiles, step,
                op->kind->changed ? op->kind->changed(op, step->before, step->after, &has_folded)
                                  : NULL};
    if (!has_folded && state->lagging.context == m) take_in(m, &step->before->water);
    state->lagging = has_folded ? (lagging_record){take_in, m} : (lagging_record){0};
    m->latest = step->end;
    (void)swi_pool_run(m->model->numerics.pool, op->tiles.tile_count, update_strips, &u);
}

swe_status swi_maxima_allow_trials(maxima *m) {
    return allocate_marks(m, &m->trial, m->keeps_flow != 0);
}

void swi_maxima_begin_trial(maxima *m) {
    const size_t bytes = m->model->mesh->cell_count * sizeof(double);
    memcpy(m->trial.peak, m->kept.peak, bytes);
    memcpy(m->trial.arrival, m->kept.arrival, bytes);
    if (m->keeps_flow == 0) return;
    memcpy(m->trial.flow.speed_squared, m->kept.flow.speed_squared, bytes);
    memcpy(m->trial.flow.hazard_squared, m->kept.flow.hazard_squared, bytes);
    memcpy(m->trial.flow.time, m->kept.flow.time, bytes);
}

void swi_maxima_update_trial(const maxima *m, const interval *step, span cells) {
    update_cells(m, &m->trial, step, (size_t)cells.from, span_length(cells));
}

void swi_maxima_commit(maxima *m, swe_state *state, const interval *step) {
    if (m->trial.peak) {
        const flood_marks old = m->kept;
        m->kept = m->trial;
        m->trial = old;
    }
    swi_maxima_update(m, state, step);
}

void swi_maxima_keep(archive *a, maxima *m, bool has_stepped) {
    if (!swi_pass_word(a, has_stepped, 1)) return;
    const double own = m->arrival_depth, saved = swi_pass_number(a, own);
    if (saved != own)
        ATTEMPT(a, FAIL(SWE_INVALID, "the snapshot's 'arrival_depth' is %g, and the stepper's %g",
                        saved, own));
    swi_keep_field(a, m->model->mesh, m->start, FINITE_AMOUNTS);
    swi_keep_field(a, m->model->mesh, m->kept.peak, FINITE_AMOUNTS);
    swi_keep_field(a, m->model->mesh, m->kept.arrival, ANY_NUMBERS);
    if (is_storing(a)) set_thresholds(m);
    swi_rises_keep(a, &m->rises);
    if (m->keeps_flow == 0) return;
    if (is_reading(a) && a->position == a->end) { /* it was saved without them */
        if (is_storing(a)) forget_flow(m);
        return;
    }
    swi_keep_field(a, m->model->mesh, m->kept.flow.speed_squared, FINITE_AMOUNTS);
    swi_keep_field(a, m->model->mesh, m->kept.flow.hazard_squared, FINITE_AMOUNTS);
    swi_keep_field(a, m->model->mesh, m->kept.flow.time, ANY_NUMBERS);
}
