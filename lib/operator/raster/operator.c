/* The operator on a raster: shares the tiles among the workers and gathers their results. */
#include "operator/raster/operator.h"
#include "core/error.h"
#include "core/memory.h"
#include "operator/steps.h"
#include "physics/balance.h"

static span own_rows(const raster *grid) {
    return (span){(int)(grid->mesh.south_halo / grid->columns),
                  (int)(own_end(&grid->mesh) / grid->columns)};
}

static const row_kernels *kernels_for(int32_t isa) {
#if HAS_WIDE_KERNELS
    if (isa >= SWE_ISA_AVX2) return isa == SWE_ISA_AVX2 ? &swi_row_kernels_4 : &swi_row_kernels_8;
#endif
    (void)isa;
    return &swi_row_kernels_2;
}

static built_in_limiter limiter_of(const swe_scheme *scheme) {
    static const char *const names[] = {[MC] = "mc", "minmod", "van-leer", "superbee"};
    if (scheme->part[BED].bed.shape) return PLUGIN_SLOPES;
    if (swi_scheme_has_stock(scheme, RECONSTRUCTION, "constant")) return NO_SLOPES;
    for (built_in_limiter k = MC;
         k < NO_SLOPES && swi_scheme_has_stock(scheme, RECONSTRUCTION, "muscl"); k++)
        if (swi_scheme_has_stock(scheme, LIMITER, names[k])) return k;
    return PLUGIN_SLOPES;
}

static built_in_flux flux_of(const swe_scheme *scheme) {
    static const char *const names[] = {[HLLC] = "hllc", "hll", "central-upwind"};
    const bool is_subcell = swi_scheme_has_stock(scheme, BED, "subcell") ||
                            swi_scheme_has_stock(scheme, BED, "bernoulli");
    for (built_in_flux k = HLLC; k <= CENTRAL_UPWIND && is_subcell; k++)
        if (swi_scheme_has_stock(scheme, FLUX, names[k])) return k;
    return PLUGIN_FLUXES;
}

static bool has_exchanges(const sweep *job, size_t first, size_t end) {
    while (first < end && !job->exchanges[first].field) first++;
    return first < end;
}

static cell_gain gain_of(exchange e) { return (cell_gain){e.field, e.scale}; }

static bool links_banks(const numerics *with) {
    return climbs_steps(with) && with->scheme->parameters.bank_links != 0;
}

static bool folds_peaks(const sweep *job) {
    return job->mode == SWEEP_PREDICTED && job->from->water.of[MASS] == job->numerics->peaks.of;
}

static pipeline start_tile(raster_operator *op, size_t index, size_t worker) {
    const sweep *job = op->job;
    const numerics *with = job->numerics;
    const raster *grid = op->grid;
    workspace *work = &op->workspaces[worker];
    const bool has_manning =
        job->friction == IMPLICIT_FRICTION && with->fuses_friction && job->mode != SWEEP_RATE;
    const bool has_gains = has_exchanges(job, 0, FIRST_LOSS),
               needs_stages = with->scheme->source_count > 0 ||
                              has_exchanges(job, FIRST_LOSS, EXCHANGES) ||
                              (job->friction != NO_FRICTION && !has_manning),
               needs_batches = needs_stages || has_gains;
    row_sweep rows = {.work = &work->kernels,
                      .origin = op->tasks[index].columns.from - FIRST_INDEX,
                      .count = {(int)grid->columns, (int)grid->rows},
                      .wraps = {op->edges.wraps[X], op->edges.wraps[Y]},
                      .gravity = with->gravity,
                      .dt = job->dt,
                      .length = {grid->dx, grid->dy},
                      .per_length = {1 / grid->dx, 1 / grid->dy},
                      .limiter = with->drops_slopes ? NO_SLOPES : op->limiter,
                      .flux = op->flux,
                      .is_linear = op->is_linear || with->drops_slopes,
                      .predicts = job->mode == SWEEP_PREDICTED,
                      .climbs = climbs_steps(with),
                      .edges = op->edges.marks + ROW_HALO * op->edges.blocks_in_row +
                               (size_t)op->tasks[index].columns.from / BLOCK,
                      .blocks_in_row = (ptrdiff_t)op->edges.blocks_in_row,
                      .banks = links_banks(with) ? op->banks.banks : NULL,
                      .bed = grid->mesh.bed,
                      .roughness = has_manning && !needs_batches ? with->roughness : NULL};
    const bool has_plugins = rows.limiter == PLUGIN_SLOPES || rows.flux == PLUGIN_FLUXES;
    rows.sweeps_dry_land = has_gains || has_plugins;
    for (size_t n = 0; n < CONSERVED; n++) {
        rows.from[n] = job->from->water.of[n];
        rows.base[n] = job->mode == SWEEP_RATE ? NULL : job->base->water.of[n];
        rows.to[n] = job->to->water.of[n];
    }
    if (folds_peaks(job)) rows.peak = with->peaks.peak, rows.mark = with->peaks.threshold;
    if (rows.peak && with->peaks.flow.time) rows.flow_fold = &with->peaks;
    row_sweep at_rest = rows, passing = rows;
    passing.roughness = has_manning ? with->roughness : NULL;
    at_rest.roughness = NULL;
    op->results[index] = (tile_result){0};
    return (pipeline){.rows = rows,
                      .at_rest = at_rest,
                      .passing = passing,
                      .gains = {gain_of(job->exchanges[RAIN]), gain_of(job->exchanges[INFLOW])},
                      .has_gains = has_gains,
                      .kernels = kernels_for(with->isa),
                      .job = job,
                      .grid = grid,
                      .tiles = &op->base.tiles,
                      .edges = &op->edges,
                      .imposed = &op->imposed,
                      .mask = &op->mask,
                      .work = work,
                      .infiltrated = op->infiltrated,
                      .tile = op->tasks[index],
                      .allows_one_pass = !needs_stages && !has_plugins && job->mode != SWEEP_RATE &&
                                         job->base == job->from &&
                                         grid->columns >= NARROWEST_FOR_ONE_PASS,
                      .finishes_in_batches = needs_batches};
}

static swe_status sweep_tile(void *context, size_t index, size_t worker) {
    raster_operator *op = context;
    const pipeline p = start_tile(op, index, worker);
    return swi_sweep_tile(&p, op->base.active, &op->results[index]);
}

static swe_status finalise_tile(void *context, size_t index, size_t worker) {
    raster_operator *op = context;
    const pipeline p = start_tile(op, index, worker);
    findings found = {0};
    for (int j = p.tile.rows.from; j < p.tile.rows.to; j++) {
        const span wet = op->job->to->used[strip_index(p.tiles, j, p.tile.across)];
        if (!is_empty(wet)) p.kernels->finalise(&p.rows, run_of(&p, j, wet), &found);
        swi_vector_trim_strip(op->job->to, p.tiles, j, p.tile.across);
    }
    op->results[index].fastest = found.fastest;
    return SWE_OK;
}

/* The rows that a process reads but does not sweep become what its neighbours have made of them.
 * This ends a collective phase. */
static swe_status fill_halo(raster_operator *op, const sweep *job) {
    const tiling *tiles = &op->base.tiles;
    for (size_t k = 0; k < CONSERVED; k++)
        swi_band_exchange(&op->grid->mesh, job->to->water.of[k], sizeof(double));

    const span own = own_rows(op->grid), halos[] = {{0, own.from}, {own.to, tiles->rows}};
    for (size_t end = 0; end < 2; end++)
        for (int j = halos[end].from; j < halos[end].to; j++)
            for (size_t across = 0; across < tiles->strips_in_row; across++) {
                const size_t index = strip_index(tiles, j, across);
                job->to->used[index] = swi_tile(tiles, across).columns;
                if (job->mode != SWEEP_RATE) swi_vector_trim_strip(job->to, tiles, j, across);
                op->mask.swept[index] = op->mask.changed[index] = ALL_BLOCKS;
            }
    return swi_team_end_phase(op->grid->mesh.team);
}

static swe_status add_up_infiltration(const raster_operator *op, sweep *job) {
    const tiling *tiles = &op->base.tiles;
    const span rows = own_rows(op->grid);
    TRY(swi_ordered_sum_begin(op->grid->mesh.team, &job->infiltrated, sizeof job->infiltrated));
    for (size_t k = strip_index(tiles, rows.from, 0); k < strip_index(tiles, rows.to, 0); k++)
        job->infiltrated += op->infiltrated[k] * op->grid->dx * op->grid->dy;
    return swi_ordered_sum_end(op->grid->mesh.team, &job->infiltrated, sizeof job->infiltrated);
}

static swe_status run_tiles(raster_operator *op, sweep *job, pool_task task) {
    const tiling *tiles = &op->base.tiles;
    thread_pool *pool = job->numerics->pool;
    const size_t count = swi_cut_into_tasks(tiles, own_rows(op->grid), job,
                                            task == sweep_tile ? op->mask.active : NULL, op->tasks);
    op->job = job;
    swe_status status = swi_pool_run(pool, count, task, op);
    op->job = NULL;

    double fastest = 0;
    for (size_t k = 0; k < count; k++) {
        fastest = greater(fastest, op->results[k].fastest);
        const update_count updated = op->results[k].updated;
        job->face_fluxes += AXES * (updated.in_one_pass + updated.by_stages);
        op->updated.in_one_pass += updated.in_one_pass;
        op->updated.by_stages += updated.by_stages;
    }
    status = swi_team_reduce_max(op->grid->mesh.team, status, &fastest);
    if (status == SWE_OK && op->grid->mesh.team) status = fill_halo(op, job);
    if (status == SWE_OK && job->exchanges[INFILTRATION].field)
        status = add_up_infiltration(op, job);
    job->to->cfl_rate = fastest;
    job->to->finalised = status == SWE_OK && job->mode != SWEEP_RATE;
    /* Stale values reach plug-ins as padding, so they must stay finite. */
    if (status != SWE_OK || isinf(fastest))
        memset(op->workspaces, 0, op->workspace_count * sizeof *op->workspaces);
    return status;
}

/* Whether nothing but its neighbours and what it is fed can disturb a cell at rest. */
static bool may_skip(const raster_operator *op, const sweep *job) {
    const swe_scheme *scheme = job->numerics->scheme;
    return job->numerics->skips_still_water && job->mode == SWEEP_PREDICTED &&
           swi_scheme_keeps_rest(scheme) && !job->exchanges[INFILTRATION].field &&
           !op->edges.wraps[X] && !op->edges.wraps[Y];
}

static swe_status run_sweep(mesh_operator *base, sweep *job) {
    raster_operator *op = (raster_operator *)base;
    active_mask *mask = &op->mask;
    const double *from = job->from->water.of[MASS], *to = job->to->water.of[MASS];
    const bool skips_still_water = may_skip(op, job),
               is_step = job->mode != SWEEP_RATE && job->base == job->from;
    mask->continues = is_step && skips_still_water == mask->skips_still_water && from == mask->to &&
                      to == mask->from && job->to->finalised;
    mask->skips_still_water = skips_still_water;
    clear_flows(op->imposed.set);
    swi_find_active_blocks(mask, op->grid, &base->tiles, &op->imposed, job);
    const swe_status status = run_tiles(op, job, sweep_tile);
    mask->has_folded = folds_peaks(job);
    mask->from = from;
    mask->to = is_step && status == SWE_OK ? to : NULL;
    return status;
}

static const blocks *changed(const mesh_operator *base, const vector *before, const vector *after,
                             bool *has_folded) {
    const active_mask *mask = &((const raster_operator *)base)->mask;
    const bool is_known = before->water.of[MASS] == mask->from && after->water.of[MASS] == mask->to;
    *has_folded = is_known && mask->has_folded;
    return is_known ? mask->changed : NULL;
}

static void amend(mesh_operator *base, const sweep *job, size_t cell, double old_mass) {
    const uint32_t columns = (uint32_t)base->tiles.columns,
                   width = (uint32_t)base->tiles.strip_width, column = (uint32_t)cell % columns;
    const size_t index = strip_index(&base->tiles, (int)((uint32_t)cell / columns), column / width);
    const blocks block = (blocks)1 << column % width / LANES;
    const cell_water w = water_in_cell(&job->to->water, cell);
    active_mask *mask = &((raster_operator *)base)->mask;
    mask->swept[index] |= block;
    mask->notes[index].dry &= ~block;
    if (!is_flowing((conserved){w.of[MASS], w.of[MOMENTUM_X], w.of[MOMENTUM_Y]}, CREEP))
        mask->notes[index].flowing &= ~block;
    if (!mask->has_folded ||
        (old_mass < w.of[MASS] && old_mass < job->numerics->peaks.threshold[cell]))
        mask->changed[index] |= block;
}

static swe_status finalise(mesh_operator *base, const numerics *with, vector *state) {
    sweep job = {.numerics = with, .mode = SWEEP_EULER, .from = state, .base = state, .to = state};
    raster_operator *op = (raster_operator *)base;
    op->mask.to = NULL;
    return run_tiles(op, &job, finalise_tile);
}

static double cfl_rate(const mesh_operator *base, double gravity, size_t cell, cell_water held) {
    (void)cell;
    const raster *grid = ((const raster_operator *)base)->grid;
    return rectangle_cfl_rate(gravity,
                              (conserved){held.of[MASS], held.of[MOMENTUM_X], held.of[MOMENTUM_Y]},
                              1 / grid->dx, 1 / grid->dy);
}

static swe_status prepare(mesh_operator *base, const numerics *with) {
    raster_operator *op = (raster_operator *)base;
    TRY(swi_refuse_inner_sets(with->sets, "a raster"));
    void *all = swi_pool_workspaces(with->pool, op->workspaces, &op->workspace_count,
                                    sizeof *op->workspaces);
    if (!all) return SWE_NO_MEMORY;
    op->workspaces = all;
    swi_mask_prepare(&op->mask, op->grid, &base->tiles, with);
    TRY(swi_edges_build(op->grid, with, &op->edges));
    TRY(swi_imposed_prepare(op->grid, &base->tiles, with->imposed, op->edges.wraps,
                            links_banks(with), &op->imposed));
    return links_banks(with) ? swi_banks_prepare(op->grid, with, &op->edges, &op->banks) : SWE_OK;
}

static void destroy(mesh_operator *base) {
    raster_operator *op = (raster_operator *)base;

    swi_edges_free(&op->edges);
    free(op->banks.banks);
    swi_imposed_free(&op->imposed);
    swi_free_workspaces(op->workspaces);
    swi_mask_free(&op->mask);
    free(op->tasks);
    free(op->results);
    free(op->infiltrated);
    free(base->active);
    free(op);
}

static const operator_kind raster_kind = {.prepare = prepare,
                                          .sweep = run_sweep,
                                          .finalise = finalise,
                                          .cfl_rate = cfl_rate,
                                          .destroy = destroy,
                                          .changed = changed,
                                          .amend = amend};

swe_status swi_raster_operator_create(const swe_mesh *mesh, const swe_scheme *scheme,
                                      mesh_operator **op) {
    raster_operator *made = swi_allocate(1, sizeof *made);
    if (!made) return SWE_NO_MEMORY;
    made->grid = swi_as_raster(mesh);
    made->limiter = limiter_of(scheme);
    made->flux = flux_of(scheme);
    made->is_linear = swi_scheme_is_linear(scheme);
    mesh_operator *base = &made->base;
    base->kind = &raster_kind;
    base->tiles = swi_tiling(made->grid->columns, made->grid->rows);
    base->useful_threads = base->tiles.tile_count;
    base->active = swi_active_spans(mesh, &base->tiles);
    made->tasks = swi_allocate(swi_most_tasks(&base->tiles), sizeof *made->tasks);
    made->results = swi_allocate(swi_most_tasks(&base->tiles), sizeof *made->results);
    made->infiltrated = swi_allocate(base->tiles.strip_count, sizeof *made->infiltrated);
    if (!base->active || !made->tasks || !made->results || !made->infiltrated ||
        swi_mask_create(&base->tiles, &made->mask) != SWE_OK) {
        destroy(base);
        return SWE_NO_MEMORY;
    }
    *op = base;
    return SWE_OK;
}
