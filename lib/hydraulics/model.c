#include "hydraulics/model.h"

#include "core/cpu.h"
#include "hydraulics/pumps.h"
#include "mesh/channel.h"
#include "mesh/ground.h"
#include "mesh/raster.h"

/* A raster's own sweep keeps nothing from row to row but slopes and fluxes. Schemes that compare a
 * face with the next, or read further, take its cells as polygons. */
static swe_status create_operator(const swe_mesh *mesh, const swe_scheme *scheme,
                                  mesh_operator **op) {
    if (swi_as_channel(mesh)) return swi_channel_operator_create(mesh, scheme, op);
    if (has_tables(mesh)) return swi_subgrid_operator_create(mesh, scheme, op);
    if (swi_as_raster(mesh) && !swi_scheme_corrects_fluxes(scheme) &&
        !swi_scheme_is_high_order(scheme))
        return swi_raster_operator_create(mesh, scheme, op);
    return swi_polygon_operator_create(mesh, scheme, op);
}

swe_status swi_model_create(flow_model *model, const swe_scheme *scheme, const swe_state *state) {
    model->mesh = state->mesh;
    model->state = state;
    model->numerics = (numerics){
        .scheme = scheme,
        .frame = &model->mesh->frame,
        .sets = {&model->boundaries.faces, &model->junctions, &model->structures.faces},
        .isa = swi_widest_isa(),
        .skips_still_water = true,
        .fuses_slopes = swi_scheme_has_stock(scheme, RECONSTRUCTION, "muscl") &&
                        !scheme->part[BED].bed.shape && swi_scheme_has_stock(scheme, LIMITER, "mc"),
        .fuses_faces = (swi_scheme_has_stock(scheme, BED, "subcell") ||
                        swi_scheme_has_stock(scheme, BED, "bernoulli")) &&
                       swi_scheme_has_stock(scheme, FLUX, "hllc"),
        .fuses_friction = swi_scheme_has_stock(scheme, FRICTION, "manning")};
    TRY(create_operator(model->mesh, scheme, &model->op));
    TRY(swi_junctions_create(&model->junctions, model->mesh));
    return swi_boundaries_create(&model->boundaries, model->mesh);
}

void swi_model_free(flow_model *model) {
    swi_pool_destroy(model->numerics.pool);
    swi_structures_free(&model->structures);
    swi_barriers_free(&model->barriers);
    swi_conduits_free(&model->conduits);
    free_owned(&model->junctions.owned);
    swi_lines_free(&model->lines);
    swi_forcing_free(&model->forcing);
    for (size_t k = 0; k < WIND_COMPONENTS; k++) swi_series_free(&model->wind.along[k]);
    swi_boundaries_free(&model->boundaries);
    if (model->op) model->op->kind->destroy(model->op);
    free(model->roughness);
}

static swe_status prepare_pool(flow_model *model, size_t workers) {
    if (workers == 0 && model->cores == 0) model->cores = swi_core_count(model->mesh->team);
    if (workers == 0) workers = model->cores;
    if (workers > model->op->useful_threads) workers = model->op->useful_threads;
    if (!swi_scheme_is_thread_safe(model->numerics.scheme)) workers = 1;
    if (model->numerics.pool && swi_pool_size(model->numerics.pool) == workers) return SWE_OK;
    thread_pool *pool = NULL;
    TRY(swi_pool_create(workers, &pool));
    swi_pool_destroy(model->numerics.pool);
    model->numerics.pool = pool;
    return SWE_OK;
}

static swe_status prepare_conduits(flow_model *model) {
    return swi_conduits_prepare(&model->conduits, model->mesh, &model->numerics, &model->barriers,
                                &model->structures, &model->lines);
}

swe_status swi_model_follow_settings(flow_model *model) {
    /* The conduits come last, so if they are up to date then so is the rest. */
    if (model->conduits.revision == model->structures.revision &&
        model->conduits.gravity == model->numerics.gravity)
        return SWE_OK;
    TRY(swi_structures_check(&model->structures));
    TRY(swi_barriers_prepare(&model->barriers, model->mesh, &model->structures));
    return prepare_conduits(model);
}

swe_status swi_model_prepare(flow_model *model, size_t accounts, size_t threads) {
    boundary_set *set = &model->boundaries;
    model->accounts = accounts;
    model->entry_count = accounts + model->structures.count + model->lines.all.count;
    model->numerics.boundary = set->table;
    model->numerics.conditions = set->conditions;
    TRY(swi_roughness_prepare(model));
    TRY(swi_structures_prepare(&model->structures, accounts));
    TRY(swi_lines_prepare(&model->lines, model->mesh, accounts + model->structures.count));
    model->numerics.measured = model->lines.count > 0 ? &model->lines.faces : NULL;
    TRY(swi_barriers_prepare(&model->barriers, model->mesh, &model->structures));
    model->numerics.imposed = model->barriers.faces.count > 0 ? &model->barriers.faces : NULL;
    TRY(prepare_conduits(model));
    TRY(swi_boundaries_prepare(set, model->numerics.roughness != NULL));
    TRY(swi_forcing_prepare(&model->forcing, model->mesh, &model->op->tiles, &model->numerics));
    for (size_t k = 0; k < set->table.count; k++) {
        const boundary_face *face = &set->table.faces[k];
        const size_t cells[] = {face->cell, swi_cell_at_edge(model->mesh, face)};
        for (size_t n = 0; n < COUNT_OF(cells); n++)
            if (has_trait(type_at(set, k), CAN_FLOOD) && cells[n] != NO_CELL)
                swi_spans_include(&model->op->tiles, model->forcing.fed, cells[n]);
    }
    TRY(prepare_pool(model, threads));
    return model->op->kind->prepare(model->op, &model->numerics);
}

swe_status swi_model_set_conditions(flow_model *model, moment when, const water *inside) {
    swi_structures_set_time(&model->structures, when);
    set_wind_time(&model->wind, when);
    stencil_water behind;
    TRY(swi_find_stencil_water(model, inside, &behind));
    for (size_t k = 0; k < model->boundaries.count; k++)
        TRY(swi_model_set_boundary(model, &model->boundaries.all[k], behind, when));
    return SWE_OK;
}

/* A sweep leaves alone the flows of the groups that are dry or outside its subdomain. */
swe_status swi_model_sweep(flow_model *model, mesh_operator *op, const numerics *with, sweep *job) {
    job->numerics = with;
    for (const face_set *const *set = with->sets; set < with->sets + FACE_SETS; set++)
        for (size_t k = 0; k < (*set)->meter_count; k++) (*set)->flow[(*set)->meters[k].group] = 0;
    TRY(swi_barriers_impose(&model->barriers, with, &job->from->water));
    swe_status status = op->kind->sweep(op, job);
    if (status == SWE_OK && model->mesh->team)
        status = swi_stencil_share_flows(&model->boundaries, model->mesh->team);
    if (with->measured) status = swi_lines_add_up(&model->lines, model->mesh, with->within, status);
    TRY(status);
    TRY(swi_barriers_add_up(&model->barriers));
    return swi_conduits_transfer(&model->conduits, model->mesh, op, job, &model->structures,
                                 &model->lines);
}

/* It also notes the boundaries' flows, which the open sides need at the step's commit. */
swe_status swi_model_book(flow_model *model, moment when, const sweep *job, int halvings,
                          entry *rates) {
    const face_set *faces = &model->boundaries.faces;
    memset(rates, 0, model->entry_count * sizeof *rates);
    swi_book_faces(faces, rates);
    swi_book_faces(&model->structures.faces, rates);
    swi_barriers_book(&model->barriers, rates);
    swi_conduits_book(&model->conduits, &model->structures, rates);
    for (size_t k = 0; k < model->lines.count; k++)
        rates[model->lines.first_entry + k].in = model->lines.flow[k];
    model->swept_at = when.time;
    for (const flow_meter *m = faces->meters; m < faces->meters + faces->meter_count; m++)
        if (faces->flow[m->group] != 0)
            model->boundaries.outside[m->group].passed = faces->flow[m->group];
    return swi_forcing_book(&model->forcing, model->mesh, when, job, halvings, rates);
}

void swi_model_commit(flow_model *model, const entry *entries, double dt) {
    swi_structures_commit(&model->structures, entries, dt);
    swi_conduits_commit(&model->conduits, &model->structures, model->state->time);
    swi_pumps_switch_in_channel(&model->structures, model->state);
    swi_open_sides_commit(&model->boundaries, model->numerics.gravity, dt);
    swi_forcing_commit(&model->forcing, dt);
    swi_absorbing_sides_commit(&model->boundaries, model->numerics.gravity, dt);
    model->has_started = true;
}

size_t swi_worst_cell(const flow_model *model, const vector *state) {
    size_t worst = model->mesh->south_halo;
    double fastest = 0;
    for (size_t cell = worst; cell < own_end(model->mesh); cell++) {
        double rate = cfl_rate_in(model, cell, water_in_cell(&state->water, cell));
        if (!isfinite(rate)) return cell;
        if (rate > fastest) worst = cell;
        fastest = greater(fastest, rate);
    }
    return worst;
}

swe_status swi_blame_worst(const flow_model *model, const vector *state, size_t cell,
                           swe_status status) {
    const bool is_elsewhere =
        cfl_rate_in(model, cell, water_in_cell(&state->water, cell)) < state->cfl_rate;
    TRY(swi_team_reduce(model->mesh->team, is_elsewhere ? SWE_OK : status));
    return status;
}

swe_status swi_not_valid(const swe_mesh *mesh, const water *all, size_t cell) {
    const cell_water w = water_in_cell(all, cell);
    const plane_xy q = vector_on_map(&mesh->frame, w.of[MOMENTUM_X], w.of[MOMENTUM_Y]);
    return FAIL(SWE_RETRY, "%s has a depth of %g and a discharge of (%g, %g)",
                swi_mesh_label(mesh, cell).text, w.of[MASS], q.x, q.y);
}

swe_status swi_model_check(const flow_model *model, vector *state) {
    if (!state->finalised) TRY(model->op->kind->finalise(model->op, &model->numerics, state));
    if (isfinite(state->cfl_rate)) return SWE_OK;
    const size_t cell = swi_worst_cell(model, state);
    return swi_blame_worst(model, state, cell, swi_not_valid(model->mesh, &state->water, cell));
}
