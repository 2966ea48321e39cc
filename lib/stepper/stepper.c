/* A stepper's lifetime, and getting it ready to run. */
#include "stepper/stepper.h"

#include "core/fpmode.h"
#include "core/memory.h"
#include "mesh/channel.h"
#include "mesh/raster.h"

static void destroy(swe_stepper *stepper) {
    swi_strategy_free(&stepper->strategy);
    swi_pool_destroy(stepper->numerics.pool);
    swi_gauges_free(&stepper->gauges);
    swi_maxima_free(&stepper->maxima);
    swi_ledger_free(&stepper->ledger);
    for (size_t k = 0; k < COUNT_OF(stepper->outside); k++) swi_vector_free(&stepper->outside[k]);
    swi_vector_free(&stepper->slowed);
    swi_system_free(&stepper->system);
    swi_structures_free(&stepper->structures);
    free(stepper->numerics.cuts);
    swi_forcing_free(&stepper->forcing);
    swi_stencil_free(&stepper->boundary_stencil);
    swi_boundaries_free(&stepper->boundaries);
    if (stepper->op) stepper->op->kind->destroy(stepper->op);
    free(stepper->roughness);
    swe_state_release(stepper->state);
    free(stepper);
}

/* A raster's own sweep keeps nothing from row to row but slopes and fluxes. Schemes that compare a
 * face with the next, or read further, take its cells as polygons. */
static swe_status create_operator(const swe_mesh *mesh, const swe_scheme *scheme,
                                  mesh_operator **op) {
    if (is_1d(mesh)) return swi_channel_operator_create(mesh, scheme, op);
    if (swi_as_raster(mesh) && !swi_scheme_corrects_fluxes(scheme) &&
        !swi_scheme_is_high_order(scheme))
        return swi_raster_operator_create(mesh, scheme, op);
    return swi_polygon_operator_create(mesh, scheme, op);
}

static swe_status build(swe_stepper *stepper) {
    static const char *const standing_accounts[] = {"host", "rain", "infiltration"};
    for (size_t k = 0; k < COUNT_OF(standing_accounts); k++)
        TRY(swi_ledger_open(&stepper->ledger, "", standing_accounts[k], NULL));
    TRY(create_operator(stepper->mesh, &stepper->scheme, &stepper->op));
    TRY(swi_boundaries_create(stepper));
    TRY(swi_stepper_create_system(stepper));
    return swi_maxima_allocate(stepper->mesh, &stepper->maxima);
}

/* Beyond what the rounding of chainages can do. */
static bool has_unequal_cells(const channel *c) {
    for (size_t cell = 0; cell < c->mesh.cell_count; cell++) {
        const double first = length_of(&c->cells[c->reaches[c->cells[cell].reach].first]);
        if (fabs(length_of(&c->cells[cell]) - first) > 1e-6 * first) return true;
    }
    return false;
}

static uint32_t shapes_of(const swe_mesh *mesh) {
    uint32_t shapes = is_1d(mesh) ? 0 : HAS_TWO_DIMENSIONS;
    if (!is_1d(mesh) && !swi_as_raster(mesh)) shapes |= HAS_POLYGONS;
    if (is_1d(mesh) && has_unequal_cells(swi_as_channel(mesh))) shapes |= HAS_UNEQUAL_CELLS;
    cell_side sides[MOST_SIDES];
    for (size_t cell = 0; !swi_as_raster(mesh) && cell < mesh->cell_count; cell++) {
        if (!is_1d(mesh)) shapes |= mesh->kind->sides(mesh, cell, sides) == 3 ? HAS_TRIANGLES : 0;
        else if (!is_rectangular(mesh->kind->cell_section(mesh, cell))) shapes |= HAS_SLOPING_BANKS;
    }
    return shapes;
}

swe_status swe_stepper_create(const swe_scheme *scheme, swe_state *state, swe_stepper **stepper) {
    REQUIRE(scheme);
    REQUIRE(state);
    REQUIRE(stepper);
    TRY(swi_scheme_check(scheme, shapes_of(state->mesh)));
    TRY(swi_scheme_check_parameters(scheme));
    if (state->mesh->team) TRY(swi_scheme_check_shared(scheme));
    swe_stepper *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    swi_scheme_copy(&made->scheme, scheme);
    made->state = swe_state_hold(state);
    made->mesh = state->mesh;
    made->numerics = (numerics){
        .scheme = &made->scheme,
        .fuses_slopes = swi_scheme_has_stock(scheme, RECONSTRUCTION, "muscl") &&
                        !scheme->part[BED].bed.shape && swi_scheme_has_stock(scheme, LIMITER, "mc"),
        .fuses_faces = (swi_scheme_has_stock(scheme, BED, "subcell") ||
                        swi_scheme_has_stock(scheme, BED, "bernoulli")) &&
                       swi_scheme_has_stock(scheme, FLUX, "hllc"),
        .fuses_friction = swi_scheme_has_stock(scheme, FRICTION, "manning")};
    made->strategy.kind = &swi_global_steps;
    made->friction_step = swi_friction_step_of(scheme);
    swi_options_set_defaults(made);
    swe_status status = build(made);
    if (status == SWE_OK) *stepper = made;
    else destroy(made);
    return status;
}

void swe_stepper_release(swe_stepper *stepper) {
    if (!stepper) return;
    if (stepper->running) stepper->released = true;
    else destroy(stepper);
}

swe_state *swe_stepper_state(const swe_stepper *stepper) { return stepper ? stepper->state : NULL; }

void swi_stepper_stop_running(swe_stepper *stepper) {
    stepper->running = false;
    if (stepper->released) destroy(stepper);
}

swe_status swi_stepper_guard(swe_stepper *stepper, guarded_work work, void *context) {
    STANDARD_FP_MODE;
    if (stepper->state->stepping)
        return FAIL(SWE_BUSY, "the state is in the middle of another step");
    bool was_running = stepper->running;
    stepper->running = stepper->state->stepping = true;
    swe_status status = work(stepper, context);
    stepper->state->stepping = false;
    if (!was_running) swi_stepper_stop_running(stepper);
    return status;
}

static swe_status prepare_pool(swe_stepper *stepper) {
    size_t workers = (size_t)stepper->option[THREADS];
    if (workers == 0 && stepper->cores == 0) stepper->cores = swi_core_count(stepper->mesh->team);
    if (workers == 0) workers = stepper->cores;
    if (workers > stepper->op->useful_threads) workers = stepper->op->useful_threads;
    if (!swi_scheme_is_thread_safe(&stepper->scheme)) workers = 1;
    if (stepper->numerics.pool && swi_pool_size(stepper->numerics.pool) == workers) return SWE_OK;
    thread_pool *pool = NULL;
    TRY(swi_pool_create(workers, &pool));
    swi_pool_destroy(stepper->numerics.pool);
    stepper->numerics.pool = pool;
    return SWE_OK;
}

swe_status swi_stepper_prepare(swe_stepper *stepper) {
    if (stepper->prepared) return SWE_OK;
    TRY(swi_roughness_prepare(stepper));
    TRY(swi_structures_prepare(stepper));
    TRY(swi_boundaries_prepare(stepper));
    TRY(swi_stencil_prepare(stepper));
    TRY(swi_forcing_prepare(stepper));
    TRY(swi_system_prepare(&stepper->system, stepper->ledger.count));
    if (is_unguarded(&stepper->system)) TRY(swi_stepper_couple(stepper));
    stepper->system.friction = swi_friction_in_sweeps(&stepper->numerics, stepper->friction_step);
    TRY(prepare_pool(stepper));
    TRY(stepper->op->kind->prepare(stepper->op, &stepper->numerics,
                                   stepper->boundaries.conditions));
    TRY(swi_strategy_prepare(stepper));
    stepper->prepared = true;
    return SWE_OK;
}

static swe_status prepare(swe_stepper *stepper, void *unused) {
    (void)unused;
    TRY(swi_gauges_store_deferred(&stepper->gauges));
    return swi_stepper_prepare(stepper);
}

swe_status swe_stepper_prepare(swe_stepper *stepper) {
    REQUIRE(stepper);
    return swi_stepper_guard(stepper, prepare, NULL);
}
