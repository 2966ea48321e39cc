/* The stepper's options. */
#include "core/cpu.h"
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/channel.h"
#include "stepper/stepper.h"

enum { MOST_THREADS = 4096, MOST_REFINED_CELLS = 4000000 };

/* Each is a double in the part that it governs. */
#define AT(member) offsetof(swe_stepper, member)
static const struct {
    const char *name;
    size_t offset;
    double usual;
} options[] = {
    {"gravity", AT(model.numerics.gravity), 9.81},
    {"cfl", AT(driver.control.cfl), 0},
    {"dt", AT(driver.control.dt), 0},
    {"threads", AT(threads), 0},
    {"arrival_depth", AT(maxima.arrival_depth), 0.1},
    {"gauge_every", AT(gauges.when.every), 0},
    {"progress_every", AT(progress_every), 0},
    {"tolerance", AT(driver.control.tolerance), DEFAULT_TOLERANCE},
    {"refinement_levels", AT(driver.control.refinement_levels), 1},
    {"refinement_tolerance", AT(driver.control.refinement_tolerance), 1e-5},
    {"skip_still_water", AT(skip_still_water), 1},
    {"max_step", AT(driver.control.max_step), 0},
    {"start_date", AT(start_date), NAN},
    {"peak_flow", AT(maxima.keeps_flow), 0},
    {"record_flows", AT(flows.is_asked_for), 0},
    {"absorbing_time", AT(model.boundaries.absorbing_time), 600},
};

static double *place_of(const swe_stepper *stepper, size_t option) {
    return (double *)((const char *)stepper + options[option].offset);
}

/* In the order of swe_isa. */
static const char *const isa_names[] = {"baseline", "avx2", "avx512", "auto", NULL};

void swi_options_set_defaults(swe_stepper *stepper) {
    for (size_t k = 0; k < COUNT_OF(options); k++) *place_of(stepper, k) = options[k].usual;
}

static swe_status check_refinement(const swe_stepper *stepper, double levels) {
    const swe_scheme *scheme = &stepper->scheme;
    if (levels != floor(levels) || levels > MOST_REFINEMENT_LEVELS)
        return FAIL(SWE_INVALID, "refinement has a whole number of levels up to %d, not %g",
                    MOST_REFINEMENT_LEVELS, levels);
    if (levels == 1) return SWE_OK;
    if (!swi_as_channel(stepper->mesh))
        return FAIL(SWE_UNSUPPORTED,
                    "refinement works only in channels; in 2D, use graded polygons with the "
                    "local_stepping 'levels'");
    if (!swi_scheme_has_stock(scheme, LOCAL_STEPPING, "off"))
        return FAIL(SWE_UNSUPPORTED,
                    "refinement gives each level its own steps, and cannot have the local_stepping "
                    "'%s' too; use 'off'",
                    scheme->part[LOCAL_STEPPING].name);
    const size_t finest = stepper->mesh->cell_count << (int)(levels - 1);
    if (finest > MOST_REFINED_CELLS)
        return FAIL(
            SWE_UNSUPPORTED,
            "the finest of %g levels would have %zu cells, and can have %d; use fewer levels",
            levels, finest, MOST_REFINED_CELLS);
    return swi_scheme_check_subdomains(scheme, "refinement");
}

static swe_status check_option(const swe_stepper *stepper, size_t option, double value) {
    const char *name = options[option].name;
    const size_t at = options[option].offset;
    const swe_integrator *integrator = &stepper->scheme.part[INTEGRATOR].integrator;
    if (at == AT(start_date) && !isinf(value)) return SWE_OK;
    if (!isfinite(value)) return FAIL(SWE_INVALID, "'%s' is not finite (%g)", name, value);
    if (value < 0) return FAIL(SWE_INVALID, "'%s' is negative (%g)", name, value);
    if (at == AT(skip_still_water) || at == AT(maxima.keeps_flow) || at == AT(flows.is_asked_for))
        return value == 0 || value == 1
                   ? SWE_OK
                   : FAIL(SWE_INVALID, "'%s' must be 0 or 1, not %g", name, value);
    if (value == 0 && options[option].usual > 0)
        return FAIL(SWE_INVALID, "'%s' must be above zero", name);
    if (at == AT(driver.control.cfl) && value > integrator->courant_limit)
        return FAIL(SWE_INVALID, "a 'cfl' of %g is above %g, the limit of the integrator '%s'",
                    value, integrator->courant_limit, integrator->name);
    if (at == AT(threads) && (value != floor(value) || value > MOST_THREADS))
        return FAIL(SWE_INVALID, "'threads' must be a whole number up to %d, not %g", MOST_THREADS,
                    value);
    if (at == AT(maxima.arrival_depth) && stepper->driver.steps > 0 &&
        value != *place_of(stepper, option))
        return FAIL(SWE_INVALID, "'arrival_depth' cannot change after the first step");
    if (at == AT(driver.control.dt) && value > 0 &&
        !swi_scheme_has_stock(&stepper->scheme, LOCAL_STEPPING, "off"))
        return FAIL(SWE_UNSUPPORTED,
                    "the local_stepping '%s' finds each cell's step from its Courant number; use "
                    "'cfl' in place of 'dt'",
                    stepper->scheme.part[LOCAL_STEPPING].name);
    return at == AT(driver.control.refinement_levels) ? check_refinement(stepper, value) : SWE_OK;
}

swe_status swe_stepper_set_option(swe_stepper *stepper, const char *option, double value) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    size_t index = 0;
    TRY(FIND_ROW("option", option, options, &index));
    TRY(check_option(stepper, index, value));
    const size_t at = options[index].offset;
    if (at == AT(maxima.keeps_flow) && value > *place_of(stepper, index))
        TRY(swi_maxima_allow_flow(&stepper->maxima, stepper->state));
    *place_of(stepper, index) = value;
    if (at == AT(threads) || at == AT(driver.control.refinement_levels)) stepper->prepared = false;
    if (at == AT(skip_still_water)) stepper->model.numerics.skips_still_water = value != 0;
    if (at == AT(model.numerics.gravity))
        vector_of(&stepper->driver, SWE_VECTOR_START)->finalised = false;
    return SWE_OK;
}

swe_status swe_stepper_get_option(const swe_stepper *stepper, const char *option, double *value) {
    REQUIRE(stepper);
    REQUIRE(value);
    size_t index = 0;
    TRY(FIND_ROW("option", option, options, &index));
    *value = *place_of(stepper, index);
    return SWE_OK;
}

/* `threads` and `progress_every` do not affect the results, and `start_date` is saved with the
 * water. */
void swi_put_options(archive *a, const swe_stepper *stepper) {
    for (size_t k = 0; k < COUNT_OF(options); k++) {
        const size_t at = options[k].offset;
        if (at == AT(threads) || at == AT(progress_every) || at == AT(start_date)) continue;
        swi_put_text(a, options[k].name);
        swi_put_number(a, *place_of(stepper, k));
    }
    swi_put_text(a, "");
}

/* NULL for any other parameter. */
static series *wind_named(swe_stepper *stepper, const char *parameter) {
    for (size_t k = 0; k < WIND_COMPONENTS; k++)
        if (strcmp(parameter, wind_parameter(k)) == 0) return &stepper->model.wind.along[k];
    return NULL;
}

swe_status swe_stepper_set_parameter(swe_stepper *stepper, const char *parameter, double value) {
    REQUIRE_IDLE(stepper);
    const double bank_links = stepper->scheme.parameters.bank_links;
    TRY(swi_scheme_retune(&stepper->scheme, parameter, value));
    /* A raster surveys its banks only while they are in use. */
    if (stepper->scheme.parameters.bank_links != bank_links) stepper->prepared = false;
    if (wind_named(stepper, parameter)) swi_series_free(wind_named(stepper, parameter));
    return SWE_OK;
}

swe_status swe_stepper_set_parameter_series(swe_stepper *stepper, const char *parameter,
                                            const double *times, const double *values,
                                            size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(parameter);
    series *followed = wind_named(stepper, parameter);
    if (!followed)
        return FAIL(SWE_INVALID, "only 'wind_x' and 'wind_y' can follow a series, and not '%.80s'",
                    parameter);
    swe_scheme trial;
    swi_scheme_copy(&trial, &stepper->scheme);
    for (size_t k = 0; values && k < count; k++)
        TRY(swi_scheme_retune(&trial, parameter, values[k]));
    TRY(swi_series_set(followed, "parameter", parameter, times, values, count, 1));
    stepper->model.wind.parameters = &stepper->scheme.parameters;
    return SWE_OK;
}

const char *swe_stepper_option_name(const swe_stepper *stepper, size_t index) {
    return stepper && index < COUNT_OF(options) ? options[index].name : NULL;
}

swe_status swe_stepper_set_isa(swe_stepper *stepper, const char *isa) {
    REQUIRE_IDLE(stepper);
    size_t index = 0;
    TRY(swi_find_name("instruction set", isa, swi_name_in_array, isa_names, &index));
    int32_t widest = swi_widest_isa(), chosen = strcmp(isa, "auto") == 0 ? widest : (int32_t)index;
    if (chosen > widest)
        return FAIL(SWE_UNSUPPORTED, "this processor lacks '%s'; its widest is '%s'", isa,
                    isa_names[widest]);
    stepper->model.numerics.isa = chosen;
    return SWE_OK;
}

const char *swe_stepper_isa(const swe_stepper *stepper) {
    return stepper ? isa_names[stepper->model.numerics.isa] : NULL;
}

swe_status swe_stepper_set_refinement_criterion(swe_stepper *stepper,
                                                swe_refinement_criterion criterion, void *data) {
    REQUIRE_IDLE(stepper);
    stepper->driver.control.criterion = criterion;
    stepper->driver.control.criterion_data = data;
    return SWE_OK;
}
