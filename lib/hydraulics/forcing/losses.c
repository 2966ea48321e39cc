#include "hydraulics/forcing/losses.h"

#include "mesh/subgrid/subgrid.h"
#include "physics/losses.h"

const char *const swi_loss_model_names[] = {"constant", "initial-continuing", "curve-number",
                                            "green-ampt", NULL};
const char *const swi_loss_field_names[] = {LOSS_FIELD_NAMES, "infiltration", NULL};

void swi_losses_free(soil_losses *soil) {
    for (size_t k = 0; k < LOSS_FIELDS; k++) free(soil->of[k]);
    for (size_t k = 0; k < MOST_LOSS_SWEEPS; k++) free(soil->taken[k]);
    void *arrays[] = {soil->storage,      soil->capacity,     soil->wet_spans,    soil->sums,
                      soil->pools.excess, soil->pools.beside, soil->pools.further};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

swe_status swi_losses_start(soil_losses *soil, const swe_mesh *mesh) {
    if (has_subgrid_tables(mesh)) {
        if (!soil->pools.excess) MAKE_ARRAY(soil->pools.excess, mesh->cell_count);
        if (!soil->pools.beside) MAKE_ARRAY(soil->pools.beside, mesh->cell_count);
        if (!soil->pools.further) MAKE_ARRAY(soil->pools.further, mesh->cell_count);
    }
    if (!soil->of[SOIL_LOSS]) MAKE_ARRAY(soil->of[SOIL_LOSS], mesh->cell_count);
    return SWE_OK;
}

/* The range that a value lies outside, in words; or NULL if it is valid. A curve number of zero
 * marks a cell of another model. */
static const char *range_missed(loss_field field, double value, bool is_everywhere) {
    if (field == LOSS_MODEL && (value >= LOSS_MODELS || value != floor(value)))
        return "0 (constant), 1 (initial-continuing), 2 (curve-number) or 3 (green-ampt)";
    if (field == CURVE_NUMBER && (value > 100 || (value == 0 && is_everywhere)))
        return "above 0, and at most 100";
    if (field == MOISTURE_DEFICIT && value > 1) return "a fraction from 0 to 1, and no percentage";
    return NULL;
}

swe_status swi_losses_set(soil_losses *soil, const swe_mesh *mesh, loss_field field,
                          const double *values, size_t count) {
    SCOPED double *copy = swi_copy_host_field(mesh, values, count, 0);
    if (!copy) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        const char *range = mesh->active[cell] ? range_missed(field, copy[cell], count == 1) : NULL;
        if (range)
            return FAIL(SWE_INVALID, "'%s' is %g%s%s, but must be %s", swi_loss_field_names[field],
                        copy[cell], count > 1 ? " in " : "",
                        count > 1 ? swi_mesh_label(mesh, cell).text : "", range);
    }
    if (field == SOIL_LOSS) TRY(swi_losses_start(soil, mesh));
    /* A pool keeps its part of the loss, so a host may halve the field or set it as it was. */
    for (size_t cell = 0; field == SOIL_LOSS && soil->pools.excess && cell < mesh->cell_count;
         cell++)
        soil->pools.excess[cell] *= lesser(1, copy[cell] / greater(TINY, soil->of[field][cell]));
    free(soil->of[field]);
    soil->of[field] = take_over(&copy);
    return SWE_OK;
}

/* A bit for each model whose own fields have been given. */
static unsigned models_implied(const soil_losses *soil) {
    return (soil->of[INITIAL_LOSS] ? 1U << SWE_LOSSES_INITIAL_CONTINUING : 0) |
           (soil->of[CURVE_NUMBER] ? 1U << SWE_LOSSES_CURVE_NUMBER : 0) |
           (soil->of[SUCTION] || soil->of[MOISTURE_DEFICIT] ? 1U << SWE_LOSSES_GREEN_AMPT : 0);
}

static int model_in(const soil_losses *soil, size_t cell) {
    if (soil->of[LOSS_MODEL]) return (int)soil->of[LOSS_MODEL][cell];
    return models_implied(soil) ? __builtin_ctz(models_implied(soil)) : SWE_LOSSES_CONSTANT;
}

double swi_losses_value(const soil_losses *soil, loss_field field, size_t cell) {
    if (field == LOSS_MODEL) return model_in(soil, cell);
    return soil->of[field] ? soil->of[field][cell] : 0;
}

static swe_status check_cell(const soil_losses *soil, const swe_mesh *mesh, size_t cell) {
    static const unsigned needs[LOSS_MODELS] = {0, 1 << INITIAL_LOSS, 1 << CURVE_NUMBER,
                                                1 << SUCTION | 1 << MOISTURE_DEFICIT |
                                                    1 << INFILTRATION_RATE};
    const int model = model_in(soil, cell);
    for (loss_field k = 0; needs[model] >> k; k++)
        if (needs[model] >> k & 1 &&
            (!soil->of[k] || (k == CURVE_NUMBER && soil->of[k][cell] == 0)))
            return FAIL(SWE_INVALID, "%s has the losses '%s', but no '%s'",
                        swi_mesh_label(mesh, cell).text, swi_loss_model_names[model],
                        swi_loss_field_names[k]);
    return SWE_OK;
}

static swe_status check_composition(const swe_mesh *mesh, const swe_scheme *scheme,
                                    const char *name) {
    const plugin *integrator = &scheme->part[INTEGRATOR];
    if (dimensions_of(mesh) == 1)
        return FAIL(SWE_UNSUPPORTED,
                    "the losses '%s' need a mesh in 2D: a channel's wetted width changes, so its "
                    "soil has taken no one depth; give it a constant 'infiltration'",
                    name);
    if (declares(integrator, SWE_ADAPTIVE | SWE_IMPLICIT))
        return FAIL(
            SWE_UNSUPPORTED,
            "the losses '%s' change from step to step, which the error estimate and the "
            "history of '%s' cannot follow; choose an explicit integrator such as 'hancock'",
            name, integrator->name);
    if (swi_scheme_has_stock(scheme, LOCAL_STEPPING, "levels") ||
        swi_scheme_has_stock(scheme, LOCAL_STEPPING, "frozen-flux"))
        return FAIL(SWE_UNSUPPORTED,
                    "the losses '%s' are found for one step of all the cells, so they cannot be "
                    "used with local stepping",
                    name);
    return SWE_OK;
}

swe_status swi_losses_survey(soil_losses *soil, const swe_mesh *mesh, const swe_scheme *scheme) {
    const unsigned implied = models_implied(soil);
    soil->models = 1 << SWE_LOSSES_CONSTANT;
    if (!soil->of[LOSS_MODEL] && !implied) return SWE_OK;
    const bool has_rate = soil->of[INFILTRATION_RATE] != NULL;
    if (!soil->of[LOSS_MODEL] &&
        (implied & (implied - 1) || (has_rate && implied == 1 << SWE_LOSSES_CURVE_NUMBER)))
        return FAIL(SWE_INVALID, "the fields of more than one model of losses are set; choose "
                                 "among them with the field 'losses'");
    uint64_t cells[LOSS_MODELS] = {0};
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        if (!mesh->active[cell]) continue;
        TRY(check_cell(soil, mesh, cell));
        cells[model_in(soil, cell)]++;
    }
    unsigned models = 0;
    for (int model = 0; model < LOSS_MODELS; model++) {
        TRY(swi_team_count(mesh->team, &cells[model]));
        if (cells[model] > 0) models |= 1U << model;
        if (cells[model] > 0 && model != SWE_LOSSES_CONSTANT)
            TRY(check_composition(mesh, scheme, swi_loss_model_names[model]));
    }
    soil->models = models;
    return SWE_OK;
}

static double storage_in(const soil_losses *soil, size_t cell) {
    double *const *of = soil->of;
    switch (model_in(soil, cell)) {
    case SWE_LOSSES_INITIAL_CONTINUING: return of[INITIAL_LOSS][cell];
    case SWE_LOSSES_CURVE_NUMBER: return retention_of(of[CURVE_NUMBER][cell]);
    case SWE_LOSSES_GREEN_AMPT: return of[SUCTION][cell] * of[MOISTURE_DEFICIT][cell];
    default: return 0;
    }
}

swe_status swi_losses_prepare(soil_losses *soil, const swe_mesh *mesh, const swe_scheme *scheme,
                              const tiling *tiles) {
    if (!has_cumulative_losses(soil)) return SWE_OK;
    const size_t cells = mesh->cell_count;
    TRY(swi_losses_start(soil, mesh));
    if (!soil->storage) MAKE_ARRAY(soil->storage, cells);
    if (!soil->capacity) MAKE_ARRAY(soil->capacity, cells);
    if (!soil->wet_spans) MAKE_ARRAY(soil->wet_spans, tiles->strip_count);
    if (!soil->sums) MAKE_ARRAY(soil->sums, tiles->strip_count);
    const bool has_stages = scheme->part[INTEGRATOR].integrator.work_vectors > 0;
    for (size_t k = 0; k < (has_stages ? MOST_LOSS_SWEEPS : 1); k++)
        if (!soil->taken[k]) MAKE_ARRAY(soil->taken[k], cells);
    for (size_t cell = 0; cell < cells; cell++)
        soil->storage[cell] = mesh->active[cell] ? storage_in(soil, cell) : 0;
    return SWE_OK;
}

/* A snapshot of a run without such losses leaves the soil as the host has set it. */
void swi_losses_keep(archive *a, soil_losses *soil, const swe_mesh *mesh) {
    double *taken = soil->of[SOIL_LOSS];
    if (!swi_pass_word(a, taken != NULL, 1) || !taken) return;
    swi_keep_field(a, mesh, taken, FINITE_AMOUNTS);
    if (soil->pools.excess) swi_keep_field(a, mesh, soil->pools.excess, FINITE_AMOUNTS);
}
