/* The steady start. The scheme itself is stepped with the clock stopped, so what it settles to is
 * its own steady flow, jumps and all. Progress is judged by the mean over a round of steps. A
 * seiche that nothing damps is stilled by going on from that mean. */
#include "core/memory.h"
#include "stepper/stepper.h"

enum { SHORTEST_ROUND = 400, MOST_ROUNDS = 3000, PATIENCE = 12 };

/* Changes between rounds, as shares of the greatest depth. A limiter may flutter for ever at a
 * jump, so the looser one is enough once the changes have stopped falling. */
#define SETTLED 1e-8
#define FLUTTERING 1e-4

typedef struct {
    water start, mean, last_mean;
} search;

static void copy_water(const swe_mesh *mesh, const water *to, const water *from) {
    for (size_t k = 0; k < CONSERVED; k++)
        memcpy(to->of[k], from->of[k], mesh->cell_count * sizeof(double));
}

static swe_status replace_water(swe_stepper *stepper, const water *with) {
    copy_water(stepper->mesh, &stepper->state->water, with);
    stepper->state->revision++;
    return swi_catch_up(stepper);
}

/* A dry mesh would be flooded from a level boundary by a bore. It starts filled to the lowest. */
static void fill_if_dry(swe_stepper *stepper) {
    const swe_mesh *mesh = stepper->mesh;
    const boundary_set *set = &stepper->boundaries;
    const double time = stepper->state->time;
    double level = INFINITY;
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type == GIVEN_LEVEL && !b->callback)
            level = lesser(level, swi_series_at(&b->curve, (moment){time, time}));
    bool has_free_outlet = false;
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        has_free_outlet = has_free_outlet || b->type == OPEN || b->type >= NORMAL_DEPTH;
    if (isinf(level) || has_free_outlet || stepper->structures.count > 0 ||
        swi_water_volume(mesh, &stepper->state->water) > 0)
        return;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        if (mesh->active[cell])
            stepper->state->water.of[MASS][cell] =
                mass_of_depth(mesh, cell, greater(0, level - mesh->bed[cell]));
    stepper->state->revision++;
}

/* The greatest difference in depth or in velocity head, over the greatest depth. */
static double distance(const swe_stepper *stepper, const water *a, const water *b) {
    const swe_mesh *mesh = stepper->mesh;
    double deepest = TINY, fullest = TINY, by_depth = 0, by_flow = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double depth = depth_of_mass(mesh, cell, a->of[MASS][cell]);
        deepest = greater(deepest, depth);
        fullest = greater(fullest, a->of[MASS][cell] * sqrt(stepper->physics.gravity * depth));
        by_depth = greater(by_depth, fabs(depth - depth_of_mass(mesh, cell, b->of[MASS][cell])));
        for (size_t k = MOMENTUM_X; k < CONSERVED; k++)
            by_flow = greater(by_flow, fabs(a->of[k][cell] - b->of[k][cell]));
    }
    return greater(by_depth / deepest, by_flow / fullest);
}

/* Adds up each step's water in and out in `passed`. */
static swe_status run_round(swe_stepper *stepper, const water *mean, entry *passed) {
    const swe_mesh *mesh = stepper->mesh;
    const tiling *tiles = &stepper->op->tiles;
    const int across = tiles->columns + tiles->rows,
              steps = across > SHORTEST_ROUND ? across : SHORTEST_ROUND;
    const double weight = 1.0 / steps;
    *passed = (entry){0};
    for (int step = 0; step < steps; step++) {
        TRY(swi_take_trial_step(stepper));
        for (size_t k = 0; k < CONSERVED; k++) {
            double *sum = mean->of[k];
            const double *now = stepper->state->water.of[k], kept = step > 0;
            for (size_t cell = 0; cell < mesh->cell_count; cell++)
                sum[cell] = kept * sum[cell] + weight * now[cell];
        }
        for (size_t k = 0; k < stepper->ledger.count; k++) {
            passed->in += stepper->system.vectors[SWE_VECTOR_END].entries[k].in;
            passed->out += stepper->system.vectors[SWE_VECTOR_END].entries[k].out;
        }
    }
    return SWE_OK;
}

static bool has_way_out(const swe_stepper *stepper) {
    const boundary_set *set = &stepper->boundaries;
    for (const boundary *b = set->all; b < set->all + set->count; b++)
        if (b->type != WALL && b->type != PERIODIC && b->type != GIVEN_DISCHARGE) return true;
    return stepper->forcing.infiltration != NULL;
}

static swe_status settle_down(swe_stepper *stepper, search *s) {
    fill_if_dry(stepper);
    TRY(swi_catch_up(stepper));
    copy_water(stepper->mesh, &s->last_mean, &stepper->state->water);
    double least = INFINITY, change = 0;
    for (int round = 0, since_least = 0; round < MOST_ROUNDS; round++) {
        entry passed;
        TRY(run_round(stepper, &s->mean, &passed));
        bool is_balanced = fabs(passed.in - passed.out) <= 1e-3 * passed.in;
        if (!has_way_out(stepper) && !is_balanced && passed.in > passed.out &&
            round > 10 * PATIENCE)
            return FAIL(SWE_UNSTABLE,
                        "there is no steady flow: more water comes in than can leave");
        change = distance(stepper, &s->mean, &s->last_mean);
        double swing = distance(stepper, &s->mean, &stepper->state->water);
        since_least = change < 0.9 * least ? 0 : since_least + 1;
        if (since_least == 0) least = change;
        if (greater(change, swing) < SETTLED) return SWE_OK;
        if (since_least >= PATIENCE && change < FLUTTERING && is_balanced) return SWE_OK;
        if (swing > change) TRY(replace_water(stepper, &s->mean));
        copy_water(stepper->mesh, &s->last_mean, &s->mean);
    }
    return FAIL(SWE_UNSTABLE,
                "no steady flow was found: the water still changes by %.2g of its depth in a round "
                "of steps",
                change);
}

/* The change counts as the host's own edit. */
static void book(swe_state *state, const water *before) {
    for (size_t cell = 0; cell < state->mesh->cell_count; cell++) {
        double gain = state->water.of[MASS][cell] - before->of[MASS][cell];
        sum_add(gain > 0 ? &state->added : &state->removed,
                fabs(gain) * state->mesh->kind->cell_size(state->mesh, cell));
    }
}

static swe_status search_with(swe_stepper *stepper, search *s) {
    TRY(swi_stepper_prepare(stepper));
    TRY(swi_water_allocate(stepper->mesh, &s->start));
    TRY(swi_water_allocate(stepper->mesh, &s->mean));
    TRY(swi_water_allocate(stepper->mesh, &s->last_mean));
    copy_water(stepper->mesh, &s->start, &stepper->state->water);
    const uint64_t retries = stepper->retries, face_fluxes = stepper->system.face_fluxes;

    stepper->last_step.before = NULL;
    stepper->frozen = true;
    swe_status status = settle_down(stepper, s);
    stepper->frozen = false;

    stepper->retries = retries;
    stepper->system.face_fluxes = face_fluxes;
    stepper->state->revision++;
    if (status != SWE_OK) {
        copy_water(stepper->mesh, &stepper->state->water, &s->start);
        return status;
    }
    book(stepper->state, &s->start);
    swi_structures_commit(stepper);
    stepper->is_steady = true;
    return SWE_OK;
}

static swe_status make_steady(swe_stepper *stepper, void *unused) {
    (void)unused;
    search s = {0};
    swe_status status = search_with(stepper, &s);
    swi_water_free(&s.start);
    swi_water_free(&s.mean);
    swi_water_free(&s.last_mean);
    return status;
}

swe_status swe_stepper_make_steady(swe_stepper *stepper) {
    REQUIRE(stepper);
    return swi_stepper_guard(stepper, make_steady, NULL);
}
