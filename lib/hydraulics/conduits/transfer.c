/* Moves the conduits' water after a sweep. They all read the same water, so the threads can share
 * their laws. The calling thread then moves the water, since stencils may overlap. */
#include "core/root.h"
#include "hydraulics/conduits/conduits.h"
#include "hydraulics/pumps.h"
#include "mesh/ground.h"

#include <float.h>

/* The least depth of the stream that a stencil is fed with (m). */
#define THINNEST_STREAM 1e-3

typedef struct {
    conduit_set *set;
    const swe_mesh *mesh;
    mesh_operator *op;
    const sweep *job;
    const structure_set *structures;
    const water *read;
    double gravity;
    double dt;      /* of the sweep; or for a rate, the step of Courant number 1 */
    double fastest; /* the greatest CFL rate of the cells that were fed */
} transfer;

/* The stencils are scattered over the mesh, so their cells are fetched this many ahead. */
enum { CELLS_AHEAD = 16 };

enum { CELLS_IN_TASK = 256, CONDUITS_IN_TASK = 64 };

static size_t task_count(size_t items, size_t each) { return (items + each - 1) / each; }

static size_t task_end(size_t task, size_t items, size_t each) {
    return (task + 1) * each < items ? (task + 1) * each : items;
}

static size_t cell_ahead(const transfer *t, size_t k) {
    const size_t ahead = k + CELLS_AHEAD < t->set->cells.count ? k + CELLS_AHEAD : k;
    const size_t cell = held_cell(t->mesh, t->set->cells.items[ahead].cell);
    return cell == NO_CELL ? 0 : cell;
}

static inline void fetch_water(const water *all, size_t cell) {
    for (size_t n = MASS; n <= MOMENTUM_Y; n++) __builtin_prefetch(all->of[n] + cell);
}

static inline void fetch_rating(const culvert_rating *r) {
    for (size_t byte = 0; byte < offsetof(culvert_rating, type); byte += CACHE_LINE)
        __builtin_prefetch((const char *)r + byte);
}

static swe_status read_cells(void *context, size_t task, size_t worker) {
    (void)worker;
    const transfer *t = context;
    const swe_mesh *mesh = t->mesh;
    const conduit_set *set = t->set;
    const water *from = t->read;
    const size_t end = task_end(task, set->cells.count, CELLS_IN_TASK);
    for (size_t k = task * CELLS_IN_TASK; k < end; k++) {
        fetch_water(from, cell_ahead(t, k));
        const size_t cell = held_cell(mesh, set->cells.items[k].cell);
        const cell_water w = owns(mesh, cell) ? water_in_cell(from, cell) : (cell_water){{0}};
        const double depth = w.of[MASS] > 0 ? depth_of_mass(mesh, cell, w.of[MASS]) : 0;
        set->contents[k] = (stencil_content){
            w.of[MASS],       depth, w.of[MOMENTUM_X],
            w.of[MOMENTUM_Y], 0,     owns(mesh, cell) ? swi_wet_share(mesh, cell, depth) : 0};
    }
    return SWE_OK;
}

static swe_status gather(transfer *t) {
    const swe_mesh *mesh = t->mesh;
    const conduit_set *set = t->set;
    const size_t tasks = task_count(set->cells.count, CELLS_IN_TASK);
    TRY(swi_team_reduce(mesh->team, swi_pool_run(t->job->numerics->pool, tasks, read_cells, t)));
    swi_team_merge(mesh->team, set->contents,
                   set->cells.count * sizeof *set->contents / sizeof(double));
    return swi_team_end_phase(mesh->team);
}

/* The water in a stencil. Its means are by volume, so films on the banks count for little. */
typedef struct {
    conduit_end *end;
    double floor, volume, depth, level; /* the depth is the mean over the wet ground */
    double approach;                    /* its speed towards the barrels */
    double top, room;                   /* if it is fed: see make_room() */
} pool;

static pool pool_at(const conduit_set *set, conduit_end *end) {
    pool p = {end, .floor = set->cells.items[end->first].bed};
    double deepest = 0, height = 0;
    for (size_t k = end->first; k < end->end; k++) {
        const stencil_cell *cell = &set->cells.items[k];
        const stencil_content *w = &set->contents[k];
        const double volume = cell->size * w->mass;
        p.volume += volume;
        const double mean_depth = w->mass / greater(TINY, w->wet);
        p.depth += volume * mean_depth;
        height += volume * (cell->bed - p.floor + (w->depth - mean_depth));
        p.approach -= cell->size * (w->qx * end->outward.x + w->qy * end->outward.y);
        deepest = greater(deepest, w->depth);
    }
    const double per_volume = deepest > DRY_DEPTH ? 1 / p.volume : 0;
    p.depth *= per_volume;
    p.approach *= per_volume;
    p.level = end->level = p.floor + lesser(deepest, p.depth + height * per_volume);
    return p;
}

/* Each cell gives the same share of its water, so a cubic metre lowers the level by this much. */
static double fall_of(const pool *p) {
    return p->depth > 0 ? p->end->crowding * p->depth / p->volume : 0;
}

static double room_in(const conduit_set *set, size_t k, double top) {
    const stencil_content *w = &set->contents[k];
    return greater(0, w->mass + w->wet * (top - set->cells.items[k].bed - w->depth));
}

/* Cells are fed in proportion to what they would hold up to the pool's level, or on dry ground up
 * to the depth of the stream. Returns by how much a cubic metre raises the level. */
static double make_room(const conduit_set *set, pool *p, double stream) {
    p->top = greater(p->level, p->floor + greater(THINNEST_STREAM, stream));
    for (size_t k = p->end->first; k < p->end->end; k++)
        p->room += set->cells.items[k].size * room_in(set, k, p->top);
    return p->end->crowding * (p->top - p->level + p->depth) / p->room;
}

/* Adds to a cell of the result, which stays finalised. */
static void add_water(transfer *t, size_t k, double mass, double qx, double qy) {
    const stencil_cell *own = &t->set->cells.items[k];
    const size_t cell = held_cell(t->mesh, own->cell);
    vector *to = t->job->to;
    const double *arrives_at = t->job->numerics->peaks.threshold;
    fetch_water(&to->water, cell_ahead(t, k));
    if (arrives_at) __builtin_prefetch(arrives_at + cell_ahead(t, k));
    t->set->contents[k].gain = mass * own->size;
    if (cell == NO_CELL || mass == 0) return;
    double *const *of = to->water.of;
    conserved w = {of[MASS][cell] + mass, of[MOMENTUM_X][cell] + qx, of[MOMENTUM_Y][cell] + qy};
    if (t->job->mode != SWEEP_RATE) w = still_if_dry(w);
    const double old_mass = of[MASS][cell];
    if (old_mass == 0) swi_spans_include(&t->op->tiles, to->used, cell);
    of[MASS][cell] = w.h;
    of[MOMENTUM_X][cell] = w.qx;
    of[MOMENTUM_Y][cell] = w.qy;
    if (t->job->mode == SWEEP_RATE) return;
    if (t->op->kind->amend) t->op->kind->amend(t->op, t->job, cell, old_mass);
    if (mass > 0)
        t->fastest = greater(t->fastest, t->op->kind->cfl_rate(t->op, t->gravity, cell,
                                                               (cell_water){{w.h, w.qx, w.qy}}));
}

/* The water that is taken leaves with its own momentum, and arrives with the jet's. */
static void move(transfer *t, const conduit *c) {
    const conduit_end *from = &c->ends[c->flow < 0], *to = &c->ends[c->flow > 0];
    const conduit_move *m = &c->move;
    for (size_t k = from->first; k < from->end; k++) {
        const stencil_content *w = &t->set->contents[k];
        add_water(t, k, -m->taken * w->mass, -m->taken * w->qx, -m->taken * w->qy);
    }
    for (size_t k = to->first; k < to->end; k++) {
        const double mass = m->filled * room_in(t->set, k, m->top);
        add_water(t, k, mass, mass * m->speed * to->outward.x, mass * m->speed * to->outward.y);
    }
}

typedef struct {
    const structure *structure;
    double gravity;
    const facing_levels *levels;
    swe_status *status;
} law_search;

static double beyond_law(const void *context, double discharge) {
    const law_search *s = context;
    const facing_levels *p = s->levels;
    const double head = p->head - p->fall * discharge, tail = p->tail + p->rise * discharge;
    double given = 0;
    if (*s->status == SWE_OK)
        *s->status =
            swi_ask_law(s->structure, s->gravity, s->structure->time, p->is_reversed ? tail : head,
                        p->is_reversed ? head : tail, &given);
    return *s->status == SWE_OK ? discharge - (p->is_reversed ? -given : given) : 0;
}

typedef struct {
    const structure *levee;
    const buried_breach *breach;
    double gravity;
    const facing_levels *levels;
    double froude; /* of the water beyond, away from the breach */
} breach_search;

static breach_flow through_breach(const breach_search *s, double discharge) {
    const facing_levels *p = s->levels;
    return swi_breach_flow(s->levee, s->breach, p->head - p->fall * discharge,
                           p->tail + p->rise * discharge, s->froude, s->gravity);
}

static double beyond_breach(const void *search, double discharge) {
    return discharge - through_breach(search, discharge).discharge;
}

static barrel_flow solve_breach(const breach_search *s, double most) {
    most = lesser(most, through_breach(s, 0).discharge);
    const double discharge =
        beyond_breach(s, most) > 0 ? swi_rising_root(beyond_breach, s, 0, most) : most;
    return (barrel_flow){discharge, through_breach(s, discharge).speed};
}

/* Its sign is the way of the flow: a pump's or a law's discharge, or else the fall in level. Levels
 * that differ only by rounding are equal. */
static swe_status find_drive(const transfer *t, const structure *s, const pool ends[2],
                             double *drive) {
    if (s && s->law)
        return swi_ask_law(s, t->gravity, s->time, ends[0].level, ends[1].level, drive);
    const bool is_pump = s && s->type == &swi_pump;
    *drive = is_pump ? pump_discharge(s) : ends[0].level - ends[1].level;
    if (!is_pump && fabs(*drive) <= 16 * DBL_EPSILON * (fabs(ends[0].level) + ends[0].depth))
        *drive = 0;
    return SWE_OK;
}

/* `s` is NULL for a culvert. A rate is that of the law at the levels as they are, but no more than
 * a step could move. */
static swe_status solve(const transfer *t, conduit *c, const structure *s, culvert_rating *rating) {
    pool ends[] = {pool_at(t->set, &c->ends[0]), pool_at(t->set, &c->ends[1])};
    double drive = 0;
    swe_status status = find_drive(t, s, ends, &drive);
    pool *from = &ends[drive < 0], *to = &ends[drive >= 0];
    if (status != SWE_OK || drive == 0 || from->depth == 0) return status;

    const double fall = t->dt * fall_of(from),
                 rise = t->dt * make_room(t->set, to, lesser(from->depth, c->shape.rise) / 2);
    const double most = (1 - NEARLY_EMPTY) * from->volume / (from->end->most_crowding * t->dt);
    const double implicit = t->job->mode != SWEEP_RATE;
    facing_levels p = {drive < 0, from->level, implicit * fall, to->level, implicit * rise};
    barrel_flow out = {lesser(fabs(drive), most), 0};
    if (!s || is_barrier(s)) {
        p.head += velocity_head(greater(0, from->approach), t->gravity);
        const double froude = -to->approach / sqrt(t->gravity * greater(DRY_DEPTH, to->depth));
        out = s ? solve_breach(&(breach_search){s, &c->breach, t->gravity, &p, froude}, most)
                : swi_rating_solve(rating, &p);
        out.discharge = lesser(out.discharge, lesser(most, fabs(drive) / (fall + rise)));
        out.speed = lesser(out.speed, sqrt(2 * t->gravity * (p.head - p.tail)));
    } else if (s->law) {
        const law_search search = {s, t->gravity, &p, &status};
        if (beyond_law(&search, out.discharge) > 0)
            out.discharge = swi_rising_root(beyond_law, &search, 0, out.discharge);
    }
    if (status != SWE_OK || out.discharge == 0) return status;
    c->flow = copysign(out.discharge, drive);
    from->end->level -= p.fall * out.discharge;
    const double volume = out.discharge * t->job->dt;
    c->move = (conduit_move){volume / from->volume, volume / to->room, to->top, out.speed};
    return SWE_OK;
}

static const structure *varying_structure(const transfer *t, const conduit *c) {
    return c->is_steady_culvert ? NULL : &t->structures->all[c->structure];
}

/* All but hosts' laws, which are asked on the calling thread. */
static swe_status solve_stock_laws(void *context, size_t task, size_t worker) {
    (void)worker;
    const transfer *t = context;
    const conduit_set *set = t->set;
    const size_t end = task_end(task, set->count, CONDUITS_IN_TASK);
    for (size_t k = task * CONDUITS_IN_TASK; k < end; k++) {
        if (k + 2 < end) fetch_rating(&set->ratings[k + 2]);
        const structure *s = varying_structure(t, &set->all[k]);
        if (s && s->law) continue;
        if (s && s->type->head) swi_rating_set(&set->ratings[k], s->type, s->now, t->gravity);
        TRY(solve(t, &set->all[k], s && !s->type->head ? s : NULL, &set->ratings[k]));
    }
    return SWE_OK;
}

swe_status swi_conduits_transfer(conduit_set *set, const swe_mesh *mesh, mesh_operator *op,
                                 const sweep *job, const structure_set *structures,
                                 const line_set *lines) {
    const bool is_rate = job->mode == SWEEP_RATE;
    const vector *read = is_rate ? job->from : job->to;
    for (size_t k = 0; k < set->count; k++) set->all[k].flow = 0;
    if (set->count == 0 || isinf(read->cfl_rate)) return SWE_OK;
    transfer t = {set,
                  mesh,
                  op,
                  job,
                  structures,
                  &read->water,
                  job->numerics->gravity,
                  is_rate ? 1 / greater(TINY, read->cfl_rate) : job->dt,
                  0};
    TRY(gather(&t));
    swe_status status = swi_pool_run(job->numerics->pool, task_count(set->count, CONDUITS_IN_TASK),
                                     solve_stock_laws, &t);
    for (conduit *c = set->all; c < set->all + set->count && status == SWE_OK; c++) {
        const structure *s = varying_structure(&t, c);
        if (s && s->law) status = solve(&t, c, s, NULL);
        if (c->flow != 0) move(&t, c);
    }
    for (size_t k = 0; k < set->meters.count; k++) {
        const passage_meter *m = &set->meters.items[k];
        lines->flow[m->line] += m->times * set->contents[m->cell].gain / job->dt;
    }
    TRY(swi_team_reduce_max(mesh->team, status, &t.fastest));
    job->to->cfl_rate = greater(job->to->cfl_rate, t.fastest);
    return SWE_OK;
}

void swi_conduits_book(const conduit_set *set, const structure_set *structures, entry *rates) {
    for (size_t k = 0; k < set->count; k++) {
        const conduit *c = &set->all[k];
        rates[structures->first_entry + c->structure].in += greater(0, -c->flow);
        rates[structures->first_entry + c->structure].out += greater(0, c->flow);
    }
}

void swi_conduits_commit(const conduit_set *set, const structure_set *structures, double time) {
    for (size_t k = 0; k < set->count; k++) {
        const conduit *c = &set->all[k];
        structure *s = &structures->all[c->structure];
        if (s->type == &swi_pump)
            swi_pump_switch(s, c->ends[s->now[PUMP_DISCHARGE] < 0].level, time);
    }
}
