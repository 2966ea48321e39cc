/* A stepper's lifetime, and getting it ready to run. */
#include "stepper/stepper.h"

#include "core/fpmode.h"
#include "core/memory.h"
#include "mesh/channel.h"
#include "mesh/raster.h"

static void destroy(swe_stepper *stepper) {
    if (stepper->state->lagging.context == &stepper->maxima)
        stepper->state->lagging = (lagging_record){0};
    swi_driver_free(&stepper->driver);
    swi_model_free(&stepper->model);
    swi_flows_free(&stepper->flows);
    swi_gauges_free(&stepper->gauges);
    swi_maxima_free(&stepper->maxima);
    swi_ledger_free(&stepper->ledger);
    for (size_t k = 0; k < COUNT_OF(stepper->outside); k++) swi_vector_free(&stepper->outside[k]);
    swe_state_release(stepper->state);
    free(stepper);
}

static swe_status build(swe_stepper *stepper) {
    static const char *const standing_accounts[] = {"host", "rain", "infiltration"};
    ledger *book = &stepper->ledger;
    flow_model *model = &stepper->model;
    const char *name = NULL;
    for (size_t k = 0; k < COUNT_OF(standing_accounts); k++) {
        TRY(swi_ledger_draft(book, "", standing_accounts[k], &name));
        TRY(swi_ledger_confirm(book, SWE_OK));
    }
    model->forcing = (forcing){RAIN_ACCOUNT, .rain.start_date = &stepper->start_date,
                               .soil.accounts = {INFILTRATION_ACCOUNT}};
    TRY(swi_model_create(model, &stepper->scheme, stepper->state));
    for (size_t k = 0; (name = swe_mesh_boundary_name(stepper->mesh, k)); k++) {
        TRY(swi_ledger_draft(book, "boundary ", name, &name));
        TRY(swi_ledger_confirm(book,
                               swi_boundaries_add_wall(&model->boundaries, name, book->count)));
    }
    TRY(swi_driver_create(&stepper->driver, model, &stepper->scheme, stepper->state,
                          swi_observer_of(stepper)));
    stepper->gauges.state = stepper->state;
    stepper->gauges.book = book;
    stepper->gauges.structures = &stepper->model.structures;
    stepper->flows = (flow_set){&stepper->driver, book, .gauges = &stepper->gauges};
    swi_options_set_defaults(stepper);
    return swi_maxima_create(&stepper->maxima, model);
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
    const channel *c = swi_as_channel(mesh);
    uint32_t shapes = dimensions_of(mesh) == 2 ? HAS_TWO_DIMENSIONS : 0;
    if (!c && !swi_as_raster(mesh)) shapes |= HAS_POLYGONS;
    if (c && has_unequal_cells(c)) shapes |= HAS_UNEQUAL_CELLS;
    cell_side sides[MOST_SIDES];
    for (size_t cell = 0; !swi_as_raster(mesh) && cell < mesh->cell_count; cell++) {
        if (!c) shapes |= mesh->kind->sides(mesh, cell, sides) == 3 ? HAS_TRIANGLES : 0;
        else if (!is_rectangular(mesh->kind->cell_section(mesh, cell))) shapes |= HAS_SLOPING_BANKS;
    }
    return shapes;
}

swe_status swe_stepper_create(const swe_scheme *scheme, swe_state *state, swe_stepper **stepper) {
    REQUIRE(scheme);
    REQUIRE(state);
    REQUIRE(stepper);
    const raster *grid = swi_as_raster(state->mesh);
    if (grid && grid->rows < grid->whole_rows && !state->mesh->team)
        return FAIL(SWE_UNSUPPORTED, "a window of pixels cannot be stepped");
    TRY(swi_scheme_check(scheme, shapes_of(state->mesh)));
    TRY(swi_scheme_check_parameters(scheme));
    if (state->mesh->team) TRY(swi_scheme_check_shared(scheme));
    swe_stepper *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    swi_scheme_copy(&made->scheme, scheme);
    made->state = swe_state_hold(state);
    made->mesh = state->mesh;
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

swe_status swi_stepper_prepare(swe_stepper *stepper) {
    if (stepper->prepared && !stepper->model.boundaries.has_changed)
        return swi_model_follow_settings(&stepper->model);
    stepper->prepared = stepper->flows.is_sampled = false;
    TRY(swi_stepper_survey_losses(stepper));
    TRY(swi_gauges_follow_lines(&stepper->gauges));
    TRY(swi_model_prepare(&stepper->model, stepper->ledger.count, (size_t)stepper->threads));
    TRY(swi_driver_prepare(&stepper->driver));
    stepper->prepared = true;
    return SWE_OK;
}

static swe_status prepare(swe_stepper *stepper, void *unused) {
    (void)unused;
    TRY(swi_gauges_store_deferred(&stepper->gauges));
    if (records_flows(&stepper->flows)) TRY(swi_flows_prepare(&stepper->flows));
    else swi_flows_free(&stepper->flows);
    return swi_stepper_prepare(stepper);
}

swe_status swe_stepper_prepare(swe_stepper *stepper) {
    REQUIRE(stepper);
    return swi_stepper_guard(stepper, prepare, NULL);
}
