/* A state's lifetime, storage and clock. */
#include "state/state.h"

#include "core/error.h"
#include "core/memory.h"

swe_status swi_water_allocate(size_t cells, bool has_face_flow, water *made) {
    /* An odd number of cache lines apart, so that the arrays do not compete for a cache set. */
    size_t stride = (cells / 16 + 1) * 16 + 168;
    const size_t count = has_face_flow ? WATER_FIELDS : CONSERVED;
    double *values = swi_allocate_doubles(count * stride);
    if (!values) return SWE_NO_MEMORY;
    for (size_t k = 0; k < WATER_FIELDS; k++) made->of[k] = k < count ? values + k * stride : NULL;
    return SWE_OK;
}

void swi_water_free(water *freed) {
    free(freed->of[0]);
    *freed = (water){0};
}

swe_status swi_water_volume(const swe_mesh *mesh, const water *all, double *volume) {
    running_sum sum = {0};
    TRY(swi_ordered_sum_begin(mesh->team, &sum, sizeof sum));
    for (size_t cell = mesh->south_halo; cell < own_end(mesh); cell++)
        sum_add(&sum, all->of[MASS][cell] * mesh->kind->cell_size(mesh, cell));
    TRY(swi_ordered_sum_end(mesh->team, &sum, sizeof sum));
    *volume = sum_value(sum);
    return SWE_OK;
}

swe_status swe_state_create(const swe_mesh *mesh, swe_state **state) {
    REQUIRE(mesh);
    REQUIRE(state);
    SCRATCH(swe_state, made, 1);
    TRY(swi_water_allocate(mesh->cell_count, dimensions_of(mesh) == 1, &made->water));
    atomic_init(&made->holders, 1);
    made->mesh = swe_mesh_hold(mesh);
    made->revision = 1;
    *state = take_over(&made);
    return SWE_OK;
}

swe_state *swe_state_hold(swe_state *state) {
    if (state) atomic_fetch_add(&state->holders, 1);
    return state;
}

void swe_state_release(swe_state *state) {
    if (!state || atomic_fetch_sub(&state->holders, 1) > 1) return;
    swi_water_free(&state->water);
    swe_mesh_release(state->mesh);
    free(state);
}

const swe_mesh *swe_state_mesh(const swe_state *state) { return state ? state->mesh : NULL; }

double swe_state_time(const swe_state *state) { return state ? state->time : NAN; }

swe_status swe_state_set_time(swe_state *state, double time) {
    REQUIRE(state);
    if (state->stepping) return FAIL(SWE_BUSY, "the time cannot be set during a step");
    if (!isfinite(time)) return FAIL(SWE_INVALID, "the time is not finite (%g)", time);
    state->time = time;
    state->revision++;
    return SWE_OK;
}

double swi_greatest_depth(const swe_mesh *mesh, const water *w) {
    double deepest = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        deepest = greater(deepest, depth_of_mass(mesh, cell, w->of[MASS][cell]));
    return deepest;
}

double swi_water_distance(const swe_mesh *mesh, double gravity, const water *a, const water *b) {
    double deepest = TINY, fullest = TINY, by_depth = 0, by_flow = 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        double depth = depth_of_mass(mesh, cell, a->of[MASS][cell]);
        deepest = greater(deepest, depth);
        fullest = greater(fullest, a->of[MASS][cell] * sqrt(gravity * depth));
        by_depth = greater(by_depth, fabs(depth - depth_of_mass(mesh, cell, b->of[MASS][cell])));
        for (size_t k = MOMENTUM_X; k < WATER_FIELDS && b->of[k]; k++)
            by_flow = greater(by_flow, fabs(a->of[k][cell] - b->of[k][cell]));
    }
    return greater(by_depth / deepest, by_flow / fullest);
}
