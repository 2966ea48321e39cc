/* A step of the cumulative losses. The infiltration capacity is fixed for an attempt, each sweep
 * notes what the soil really took, and the commit adds those up with the integrator's weights. Only
 * the cells that have water or rain are visited. */
#include "core/kernel.h"
#include "hydraulics/forcing/losses.h"
#include "mesh/subgrid/subgrid.h"
#include "physics/losses.h"

static const strip zeros;

typedef struct {
    soil_view at;
    void (*visit)(soil_view at, const void *context, size_t index, int row);
    const void *context;
} strip_visit;

static swe_status visit_tile(void *context, size_t index, size_t worker) {
    (void)worker;
    const strip_visit *v = context;
    const tile t = swi_tile(v->at.tiles, index);
    for (int row = t.rows.from; row < t.rows.to; row++)
        v->visit(v->at, v->context, strip_index(v->at.tiles, row, t.across), row);
    return SWE_OK;
}

static void visit_strips(strip_visit v) {
    (void)swi_pool_run(v.at.with->pool, v.at.tiles->tile_count, visit_tile, &v);
}

/* Every array starts at the first of the cells. */
typedef struct {
    size_t count;
    double dt, rain_scale;
    const double *rain, *held, *soaked, *storage, *rate;
} soil_cells;

KERNEL(by_initial_loss, (const soil_cells *cells, double *capacity), (cells, capacity)) {
    const soil_cells c = *cells;
    const double per_dt = 1 / c.dt;
    FOR_EACH (i, c.count)
        capacity[i] = per_dt * initial_continuing_intake(c.storage[i], c.rate[i], c.soaked[i],
                                                         c.held[i], c.rain_scale * c.rain[i], c.dt);
}

/* Until rain runs off, the capacity is the rain to the bit, and no film is left. */
KERNEL(by_curve_number, (const soil_cells *cells, double *capacity), (cells, capacity)) {
    const soil_cells c = *cells;
    const double per_dt = 1 / c.dt;
    FOR_EACH (i, c.count) {
        const double rain = c.rain_scale * c.rain[i];
        capacity[i] =
            greater(0, rain - per_dt * curve_number_runoff(c.storage[i], c.soaked[i], rain * c.dt));
    }
}

/* The short form serves all but a few cells, which the first loop marks with a negative value. */
KERNEL(by_green_ampt, (const soil_cells *cells, double *capacity), (cells, capacity)) {
    const soil_cells c = *cells;
    const double per_dt = 1 / c.dt;
    signs marked = 0;
    FOR_EACH (i, c.count) {
        const double K = c.rate[i], M = c.storage[i], F = c.soaked[i];
        const double d = short_ponded_intake(K, M, F, c.dt), rate = d * per_dt;
        capacity[i] =
            is_short_intake(d, K, M, F, c.held[i], c.rain_scale * c.rain[i], c.dt) ? rate : -1;
        marked |= sign_of(capacity[i]);
    }
    if (marked >= 0) return;
    FOR_EACH (i, c.count) {
        const double rate = per_dt * green_ampt_intake(c.rate[i], c.storage[i], c.soaked[i],
                                                       c.held[i], c.rain_scale * c.rain[i], c.dt);
        capacity[i] = capacity[i] < 0 ? rate : capacity[i];
    }
}

/* A cell that is dry and gets no rain has no capacity, so that the result does not depend on the
 * spans. Water that runs on to it soaks in from the next step on. */
KERNEL(adopt,
       (const soil_cells *cells, const double *models, double model, const double *found,
        double *capacity),
       (cells, models, model, found, capacity)) {
    const soil_cells c = *cells;
    FOR_EACH (i, c.count) {
        const double own = found[i];
        capacity[i] += ((models[i] == model) & (c.held[i] + c.rain[i] > 0)) ? own : 0;
    }
}

/* Adds each cell's capacity, by its own model. `fed` counts from the first cell. */
static void find_capacities(soil_view at, const soil_cells *c, size_t first, span fed,
                            double *capacity) {
    const soil_losses *soil = at.soil;
    const bool is_mixed = has_mixed_losses(soil);
    const double *models = is_mixed ? soil->of[LOSS_MODEL] + first : zeros;
    const int32_t isa = at.with->isa;
    for (int model = 0; model < LOSS_MODELS; model++) {
        if (!has_loss_model(soil, model)) continue;
        strip work;
        if (model == SWE_LOSSES_INITIAL_CONTINUING) by_initial_loss(isa, c, work);
        if (model == SWE_LOSSES_CURVE_NUMBER) by_curve_number(isa, c, work);
        if (model == SWE_LOSSES_GREEN_AMPT) by_green_ampt(isa, c, work);
        const double *found = model == SWE_LOSSES_CONSTANT ? c->rate : work;
        adopt(isa, c, models, is_mixed * model, found, capacity);
        for (int i = fed.from; i < fed.to; i++)
            if (models[i] == is_mixed * model) capacity[i] = found[i];
    }
}

/* A pool covers at least this share of its cell's ground, so that its soil has a finite depth. */
#define LEAST_POOL 1e-3

static double pooled_share(const subgrid_cell *cell, double mass) {
    const section_row row = row_of_cell(cell, mass, true);
    return clamp(wetted_to_area(&row, mass).width / cell->cover, LEAST_POOL, 1);
}

/* With sub-grid terrain the soil under a cell's pool fills sooner than that beside it, so each has
 * its own capacity. */
static void find_capacities_with_pools(soil_view at, const soil_cells *c, size_t first, span fed,
                                       double *capacity) {
    const subgrid_cell *cells = subgrid_of(at.mesh)->cells + first;
    const soil_pools pools = at.soil->pools;
    const double *excess = pools.excess + first;
    strip soaked, depth, share, beside, under;
    soil_cells ground = *c;
    ground.soaked = soaked;
    for (size_t i = 0; i < c->count; i++) {
        soaked[i] = c->soaked[i] - excess[i];
        beside[i] = under[i] = 0;
    }
    ground.held = zeros;
    find_capacities(at, &ground, first, fed, beside);
    /* The table is slow to read, and is not needed while the rain soaks all the ground alike. */
    for (size_t i = 0; i < c->count; i++) {
        const double rain = c->rain_scale * c->rain[i];
        const bool is_even =
            cells[i].cover == 0 ||
            (excess[i] == 0 && (c->held[i] == 0 || (rain > 0 && beside[i] <= rain)));
        beside[i] = lesser(beside[i], rain);
        share[i] = is_even ? 1 : pooled_share(&cells[i], c->held[i]);
        depth[i] = is_even ? 0 : c->held[i] / (share[i] * cells[i].cover);
        soaked[i] += is_even ? 0 : excess[i] / share[i];
    }
    ground.held = depth;
    find_capacities(at, &ground, first, fed, under);
    for (size_t i = 0; i < c->count; i++) {
        const double further = share[i] * (under[i] - beside[i]);
        capacity[i] = capacity_for_loss(beside[i] + further, c->rain_scale * c->rain[i], share[i]);
        pools.beside[first + i] = c->dt * beside[i];
        pools.further[first + i] = share[i] < 1 - PIXEL_SLACK ? c->dt * further : -INFINITY;
    }
}

typedef struct {
    const sweep *step;
    const span *fed;
} step_plan;

static void plan_strip(soil_view at, const void *context, size_t index, int row) {
    const step_plan *plan = context;
    const sweep *step = plan->step;
    const soil_losses *soil = at.soil;
    span *cells = &soil->wet_spans[index];
    double *in_row = soil->capacity + cell_index(at.tiles, row, 0);
    if (!is_empty(*cells)) memset(in_row + cells->from, 0, span_length(*cells) * sizeof *in_row);
    *cells = hull(step->from->used[index], step->fed[index]);
    if (is_empty(*cells)) return;

    const size_t first = cell_index(at.tiles, row, cells->from);
    const exchange *rain = &step->exchanges[RAIN];
    const double *rate = soil->of[INFILTRATION_RATE];
    const soil_cells c = {span_length(*cells),
                          step->dt,
                          rain->scale,
                          rain->field ? rain->field + first : zeros,
                          step->from->water.of[MASS] + first,
                          soil->of[SOIL_LOSS] + first,
                          soil->storage + first,
                          rate ? rate + first : zeros};
    const span fed = {plan->fed[index].from - cells->from, plan->fed[index].to - cells->from};
    if (soil->pools.excess) find_capacities_with_pools(at, &c, first, fed, soil->capacity + first);
    else find_capacities(at, &c, first, fed, soil->capacity + first);
}

swe_status swi_infiltration_plan(soil_view at, const sweep *step, const span *fed) {
    if (at.mesh->team) {
        TRY(swi_team_reduce(at.mesh->team, SWE_OK));
        swi_band_exchange(at.mesh, at.soil->of[SOIL_LOSS], sizeof(double));
        if (at.soil->pools.excess)
            swi_band_exchange(at.mesh, at.soil->pools.excess, sizeof(double));
        TRY(swi_team_end_phase(at.mesh->team));
    }
    visit_strips((strip_visit){at, plan_strip, &(step_plan){step, fed}});
    at.soil->sweeps = 0;
    return SWE_OK;
}

static void clear_strip(soil_view at, const void *context, size_t index, int row) {
    (void)context;
    const span cells = at.soil->wet_spans[index];
    if (is_empty(cells)) return;
    memset(at.soil->taken[at.soil->sweeps] + cell_index(at.tiles, row, cells.from), 0,
           span_length(cells) * sizeof(double));
}

/* The first sweep visits every cell that has a capacity. Later ones skip those that have dried. */
swe_status swi_infiltration_apply(soil_view at, sweep *job) {
    soil_losses *soil = at.soil;
    if (soil->sweeps == MOST_LOSS_SWEEPS || !soil->taken[soil->sweeps])
        return FAIL(SWE_UNSUPPORTED,
                    "the soil's losses follow at most %zu stages of this integrator", soil->sweeps);
    if (soil->sweeps > 0) visit_strips((strip_visit){at, clear_strip, NULL});
    job->exchanges[INFILTRATION] = (exchange){soil->capacity, 1, soil->taken[soil->sweeps++]};
    return SWE_OK;
}

static void sum_strip(soil_view at, const void *taken, size_t index, int row) {
    const soil_losses *soil = at.soil;
    double *sums = memset(soil->sums[index], 0, sizeof *soil->sums);
    for (int column = soil->wet_spans[index].from; column < soil->wet_spans[index].to; column++) {
        const size_t cell = cell_index(at.tiles, row, column);
        if (soil->capacity[cell] > 0 && owns(at.mesh, cell))
            sums[(int)soil->of[LOSS_MODEL][cell]] +=
                ((const double *)taken)[cell] * at.mesh->kind->cell_size(at.mesh, cell);
    }
}

swe_status swi_infiltration_book(soil_view at, const sweep *job, entry *rates) {
    const soil_losses *soil = at.soil;
    if (!has_mixed_losses(soil)) {
        rates[soil->accounts[__builtin_ctz(soil->models)]].out = job->infiltrated;
        return SWE_OK;
    }
    visit_strips((strip_visit){at, sum_strip, job->exchanges[INFILTRATION].taken});
    double totals[LOSS_MODELS] = {0};
    TRY(swi_ordered_sum_begin(at.mesh->team, totals, sizeof totals));
    for (size_t k = 0; k < at.tiles->strip_count; k++)
        for (size_t model = 0; model < LOSS_MODELS; model++) totals[model] += soil->sums[k][model];
    TRY(swi_ordered_sum_end(at.mesh->team, totals, sizeof totals));
    for (int model = 0; model < LOSS_MODELS; model++)
        if (has_loss_model(soil, model)) rates[soil->accounts[model]].out = totals[model];
    return SWE_OK;
}

KERNEL(add_taken,
       (size_t count, double weight, const double *capacity, const double *taken, double *soaked),
       (count, weight, capacity, taken, soaked)) {
    FOR_EACH (i, count) {
        const double depth = weight * taken[i];
        soaked[i] = greater(0, soaked[i] + (capacity[i] > 0 ? depth : 0));
    }
}

/* What a cell took beyond its plan ran over it as a sheet, and so soaked all its ground alike. */
static void commit_pool(soil_view at, size_t cell) {
    const soil_losses *soil = at.soil;
    const soil_pools pools = soil->pools;
    double taken = 0, *soaked = &soil->of[SOIL_LOSS][cell];
    for (size_t k = 0; k < soil->sweeps; k++) taken += soil->weights[k] * soil->taken[k][cell];
    taken /= subgrid_of(at.mesh)->cells[cell].cover;
    *soaked = greater(0, *soaked + taken);
    pools.excess[cell] = clamp(
        pools.excess[cell] + lesser(taken - pools.beside[cell], pools.further[cell]), 0, *soaked);
}

static void commit_strip(soil_view at, const void *context, size_t index, int row) {
    (void)context;
    const soil_losses *soil = at.soil;
    const span cells = soil->wet_spans[index];
    if (is_empty(cells)) return;
    const size_t first = cell_index(at.tiles, row, cells.from), count = span_length(cells);
    if (soil->pools.excess) {
        for (size_t cell = first; cell < first + count; cell++)
            if (at.mesh->active[cell] && soil->capacity[cell] > 0) commit_pool(at, cell);
        return;
    }
    for (size_t k = 0; k < soil->sweeps; k++)
        add_taken(at.with->isa, count, soil->weights[k], soil->capacity + first,
                  soil->taken[k] + first, soil->of[SOIL_LOSS] + first);
}

void swi_infiltration_commit(soil_view at) { visit_strips((strip_visit){at, commit_strip, NULL}); }
