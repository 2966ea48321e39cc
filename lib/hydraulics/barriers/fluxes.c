/* The fluxes that the barriers impose, in batches. Plain faces stay in vectors throughout. */
#include "core/kernel.h"
#include "hydraulics/barriers/layout.h"

enum { BATCH = 64, BATCHES_IN_TASK = 16 };

typedef struct {
    double depth[2][BATCH], level[2][BATCH], qx[2][BATCH], qy[2][BATCH];
    double flow[BATCH], jet[BATCH], weight[BATCH]; /* of the faces that are not plain */
    double is_mixed[BATCH], fullness[BATCH];
    double mass[BATCH], momentum[2][BATCH], tangential[2][BATCH];
} batch;

INLINE held_water held_in(const batch *b, size_t side, size_t k) {
    return (held_water){b->depth[side][k], b->level[side][k], b->qx[side][k], b->qy[side][k]};
}

INLINE face_water water_in(const batch *b, const double *const *of, size_t k, double g) {
    return face_water_of(held_in(b, 0, k), held_in(b, 1, k), of[FIRST_BED][k], of[OTHER_BED][k],
                         (plane_xy){of[NORMAL_X][k], of[NORMAL_Y][k]}, g);
}

/* Turns the fluxes of a metre of the true line into those of a metre of the face. */
INLINE void put_fluxes(batch *b, const double *const *of, size_t k, const face_water *w,
                       double flow, double launch, double g) {
    const double thin = fabs(flow) / greater(SMALL, launch),
                 share = of[SPAN_SHARE][k] * b->fullness[k];
    const double upper = momentum_on(w->upper, 1, flow, launch, thin, g),
                 lower = momentum_on(w->lower, -1, flow, launch, thin, g);
    const double along = w->way * flow * where(flow > 0, w->upper.along, w->lower.along);
    const double cosine = share * of[COSINE][k], sine = share * of[SINE][k];
    const double first = where(w->way > 0, upper, lower), other = where(w->way > 0, lower, upper);
    b->mass[k] = share * w->way * flow;
    b->momentum[0][k] = first * cosine - along * sine;
    b->momentum[1][k] = other * cosine - along * sine;
    b->tangential[0][k] = first * sine + along * cosine;
    b->tangential[1][k] = other * sine + along * cosine;
}

KERNEL(solve_faces, (batch *restrict b, const double *const *restrict of, size_t count, double g),
       (b, of, count, g)) {
    FOR_EACH (k, count) {
        const face_water w = water_in(b, of, k, g);
        double open = 0;
        const overflow o = over_levee(&w, of[LOW_CREST][k], of[HIGH_CREST][k], of[CREST_SHARE][k],
                                      of[CREST_COEFFICIENT][k], g, &open);
        const face_rating r = rate_crest(&w, o, of[CREST_SHARE][k], g);
        const double flow = flow_through(&w, r), weight = weight_of(open);
        const double own_flow = b->flow[k], own_jet = b->jet[k], own_weight = b->weight[k];
        const truth is_mixed = b->is_mixed[k] != 0;
        b->weight[k] = where(is_mixed, own_weight, weight);
        put_fluxes(b, of, k, &w, where(is_mixed, own_flow, flow), where(is_mixed, own_jet, r.jet),
                   g);
    }
}

typedef struct {
    const barrier_set *set;
    const numerics *with;
    const water *inside;
    group_range faces;
} imposing;

/* A line takes only a few cells from each row, so the processor cannot foresee them. */
INLINE void fetch_beside(const imposing *job, size_t face) {
    for (size_t side = 0; side < 2 && face < job->faces.end; side++)
        for (size_t n = MASS; n <= MOMENTUM_Y; n++)
            __builtin_prefetch(job->inside->of[n] + job->set->faces.faces[2 * face + side].cell);
}

/* A face's rectangle is that of its higher water. The lower water keeps its own area in it. */
static void narrow_lower_water(batch *b, const barrier_set *set, size_t first, size_t k) {
    const size_t side = b->level[1][k] < b->level[0][k];
    const double share = swi_fullness_of(set, first + k, b->level[side][k]) / b->fullness[k];
    b->depth[side][k] *= share;
    b->qx[side][k] *= share;
    b->qy[side][k] *= share;
}

static void impose_batch(const imposing *job, size_t first, size_t count) {
    const barrier_set *set = job->set;
    const double g = job->with->gravity, *of[FACE_VALUES];
    for (size_t n = 0; n < FACE_VALUES; n++) of[n] = set->layout->values[n] + first;
    batch b;
    for (size_t k = 0; k < count; k++) {
        fetch_beside(job, first + k + BATCH);
        for (size_t side = 0; side < 2; side++) {
            const held_water held = water_beside(set, job->inside, first + k, side);
            b.depth[side][k] = held.depth;
            b.level[side][k] = held.level;
            b.qx[side][k] = held.qx;
            b.qy[side][k] = held.qy;
        }
        b.fullness[k] = 1;
        b.flow[k] = b.jet[k] = b.weight[k] = 0;
        b.is_mixed[k] = set->layout->is_mixed[first + k];
        if (!set->layout->is_mixed[first + k]) continue;
        b.fullness[k] = swi_fullness_of(set, first + k, greater(b.level[0][k], b.level[1][k]));
        if (has_tables(set->mesh)) narrow_lower_water(&b, set, first, k);
        const face_water w = water_in(&b, of, k, g);
        const mixed_flow found = swi_solve_mixed_face(set, first + k, &w, b.fullness[k], g);
        b.flow[k] = found.flow;
        b.jet[k] = found.jet;
        b.weight[k] = found.weight;
    }
    solve_faces(job->with->isa, &b, of, count, g);
    for (size_t k = 0; k < count; k++)
        set->faces.imposed[first + k] =
            (imposed_flux){.weight = b.weight[k],
                           .mass = b.mass[k],
                           .tangential = {b.tangential[0][k], b.tangential[1][k]},
                           .momentum = {b.momentum[0][k], b.momentum[1][k]}};
}

static swe_status impose_task(void *context, size_t task, size_t worker) {
    (void)worker;
    const imposing *job = context;
    size_t first = job->faces.first + task * BATCHES_IN_TASK * BATCH;
    for (size_t k = 0; k < BATCHES_IN_TASK && first < job->faces.end; k++, first += BATCH)
        impose_batch(job, first, job->faces.end - first < BATCH ? job->faces.end - first : BATCH);
    return SWE_OK;
}

static swe_status impose_range(imposing job) {
    const size_t count = job.faces.end - job.faces.first, each = (size_t)BATCHES_IN_TASK * BATCH;
    return run_tasks(job.with->pool, count, (count + each - 1) / each, impose_task, &job);
}

swe_status swi_barriers_impose(const barrier_set *set, const numerics *with, const water *inside) {
    if (!set->layout) return SWE_OK;
    TRY(swi_solve_host_laws(set, with, inside));
    if (!with->within) return impose_range((imposing){set, with, inside, {0, set->faces.count}});
    const run_list *read = &with->within->zones[READ];
    for (const span *run = read->runs; run < read->runs + read->count; run++)
        TRY(impose_range(
            (imposing){set, with, inside,
                       swi_groups_of_cells(&set->faces, (size_t)run->from, (size_t)run->to)}));
    return SWE_OK;
}
