#include "records/maxima.h"

#include "core/kernel.h"
#include "core/memory.h"
#include "operator/blocks.h"

swe_status swi_maxima_create(maxima *m, const flow_model *model) {
    double **fields[] = {&m->start, &m->threshold, &m->kept.peak, &m->kept.arrival};
    m->model = model;
    for (size_t k = 0; k < COUNT_OF(fields); k++)
        OWN_DOUBLES(&m->owned, *fields[k], model->mesh->cell_count);
    return m->owned.status;
}

void swi_maxima_free(maxima *m) { free_owned(&m->owned); }

static void set_thresholds(maxima *m) {
    const swe_mesh *mesh = m->model->mesh;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        m->threshold[cell] =
            mass_of_depth(mesh, cell, depth_of_mass(mesh, cell, m->start[cell]) + m->arrival_depth);
}

void swi_maxima_start(maxima *m, const water *first) {
    for (size_t cell = 0; cell < m->model->mesh->cell_count; cell++) {
        m->start[cell] = m->kept.peak[cell] = first->of[MASS][cell];
        m->kept.arrival[cell] = NAN;
    }
    set_thresholds(m);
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
    for (size_t cell = 0; cell < m->model->mesh->cell_count; cell++)
        m->kept.peak[cell] = greater(m->kept.peak[cell], held->of[MASS][cell]);
}

peak_fold swi_maxima_fold(maxima *m, swe_state *state) {
    if (state->lagging.context != m) end_lag(state);
    return (peak_fold){state->water.of[MASS], m->threshold, m->kept.peak};
}

void swi_maxima_update(maxima *m, swe_state *state, const interval *step) {
    const mesh_operator *op = m->model->op;
    bool has_folded = false;
    update u = {m, &op->tiles, step,
                op->kind->changed ? op->kind->changed(op, step->before, step->after, &has_folded)
                                  : NULL};
    if (!has_folded && state->lagging.context == m) take_in(m, &step->before->water);
    state->lagging = has_folded ? (lagging_record){take_in, m} : (lagging_record){0};
    (void)swi_pool_run(m->model->numerics.pool, op->tiles.tile_count, update_strips, &u);
}

swe_status swi_maxima_allow_trials(maxima *m) {
    if (!m->trial.peak) OWN_DOUBLES(&m->owned, m->trial.peak, m->model->mesh->cell_count);
    if (!m->trial.arrival) OWN_DOUBLES(&m->owned, m->trial.arrival, m->model->mesh->cell_count);
    return m->trial.peak && m->trial.arrival ? SWE_OK : SWE_NO_MEMORY;
}

void swi_maxima_begin_trial(maxima *m) {
    memcpy(m->trial.peak, m->kept.peak, m->model->mesh->cell_count * sizeof(double));
    memcpy(m->trial.arrival, m->kept.arrival, m->model->mesh->cell_count * sizeof(double));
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
}
