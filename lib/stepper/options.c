/* The stepper's options. */
#include "core/cpu.h"
#include "core/names.h"
#include "stepper/stepper.h"

enum { MOST_THREADS = 4096, MOST_REFINED_CELLS = 4000000 };

static const char *const option_names[OPTIONS + 1] = {"gravity",
                                                      "cfl",
                                                      "dt",
                                                      "threads",
                                                      "arrival_depth",
                                                      "gauge_every",
                                                      "progress_every",
                                                      "tolerance",
                                                      "refinement_levels",
                                                      "refinement_tolerance",
                                                      "skip_still_water",
                                                      "max_step",
                                                      "start_date"};
static const double defaults[OPTIONS] = {
    [GRAVITY] = 9.81,        [ARRIVAL_DEPTH] = 0.1,         [TOLERANCE] = DEFAULT_TOLERANCE,
    [REFINEMENT_LEVELS] = 1, [REFINEMENT_TOLERANCE] = 1e-5, [SKIP_STILL_WATER] = 1,
    [START_DATE] = NAN};

/* In the order of swe_isa. */
static const char *const isa_names[] = {"baseline", "avx2", "avx512", "auto", NULL};

void swi_options_set_defaults(swe_stepper *stepper) {
    memcpy(stepper->option, defaults, sizeof defaults);
    stepper->numerics.gravity = defaults[GRAVITY];
    stepper->numerics.isa = swi_widest_isa();
    stepper->numerics.skips_still_water = true;
}

static swe_status check_refinement(const swe_stepper *stepper, double levels) {
    const swe_scheme *scheme = &stepper->scheme;
    if (levels != floor(levels) || levels > MOST_REFINEMENT_LEVELS)
        return FAIL(SWE_INVALID, "refinement has a whole number of levels up to %d, not %g",
                    MOST_REFINEMENT_LEVELS, levels);
    if (levels == 1) return SWE_OK;
    if (!is_1d(stepper->mesh))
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
    const char *name = option_names[option];
    const swe_integrator *integrator = &stepper->scheme.part[INTEGRATOR].integrator;
    if (option == START_DATE && !isinf(value)) return SWE_OK;
    if (!isfinite(value)) return FAIL(SWE_INVALID, "'%s' is not finite (%g)", name, value);
    if (value < 0) return FAIL(SWE_INVALID, "'%s' is negative (%g)", name, value);
    if (option == SKIP_STILL_WATER)
        return value == 0 || value == 1
                   ? SWE_OK
                   : FAIL(SWE_INVALID, "'%s' must be 0 or 1, not %g", name, value);
    if (value == 0 && defaults[option] > 0)
        return FAIL(SWE_INVALID, "'%s' must be above zero", name);
    if (option == CFL && value > integrator->courant_limit)
        return FAIL(SWE_INVALID, "a 'cfl' of %g is above %g, the limit of the integrator '%s'",
                    value, integrator->courant_limit, integrator->name);
    if (option == THREADS && (value != floor(value) || value > MOST_THREADS))
        return FAIL(SWE_INVALID, "'threads' must be a whole number up to %d, not %g", MOST_THREADS,
                    value);
    if (option == ARRIVAL_DEPTH && stepper->steps > 0 && value != stepper->option[option])
        return FAIL(SWE_INVALID, "'arrival_depth' cannot change after the first step");
    if (option == FIXED_DT && value > 0 &&
        !swi_scheme_has_stock(&stepper->scheme, LOCAL_STEPPING, "off"))
        return FAIL(SWE_UNSUPPORTED,
                    "the local_stepping '%s' finds each cell's step from its Courant number; use "
                    "'cfl' in place of 'dt'",
                    stepper->scheme.part[LOCAL_STEPPING].name);
    return option == REFINEMENT_LEVELS ? check_refinement(stepper, value) : SWE_OK;
}

swe_status swe_stepper_set_option(swe_stepper *stepper, const char *option, double value) {
    REQUIRE_IDLE(stepper);
    size_t index = 0;
    TRY(swi_find_name("option", option, swi_name_in_array, option_names, &index));
    TRY(check_option(stepper, index, value));
    stepper->option[index] = value;
    if (index == THREADS || index == REFINEMENT_LEVELS) stepper->prepared = false;
    if (index == SKIP_STILL_WATER) stepper->numerics.skips_still_water = value != 0;
    if (index == GRAVITY) {
        stepper->numerics.gravity = value;
        vector_of(stepper, SWE_VECTOR_START)->finalised = false;
    }
    return SWE_OK;
}

swe_status swe_stepper_get_option(const swe_stepper *stepper, const char *option, double *value) {
    REQUIRE(stepper);
    REQUIRE(value);
    size_t index = 0;
    TRY(swi_find_name("option", option, swi_name_in_array, option_names, &index));
    *value = stepper->option[index];
    return SWE_OK;
}

swe_status swe_stepper_set_parameter(swe_stepper *stepper, const char *parameter, double value) {
    REQUIRE_IDLE(stepper);
    return swi_scheme_retune(&stepper->scheme, parameter, value);
}

const char *swe_stepper_option_name(const swe_stepper *stepper, size_t index) {
    return stepper ? swi_name_in_array(option_names, index) : NULL;
}

swe_status swe_stepper_set_isa(swe_stepper *stepper, const char *isa) {
    REQUIRE_IDLE(stepper);
    size_t index = 0;
    TRY(swi_find_name("instruction set", isa, swi_name_in_array, isa_names, &index));
    int32_t widest = swi_widest_isa(), chosen = strcmp(isa, "auto") == 0 ? widest : (int32_t)index;
    if (chosen > widest)
        return FAIL(SWE_UNSUPPORTED, "this processor lacks '%s'; its widest is '%s'", isa,
                    isa_names[widest]);
    stepper->numerics.isa = chosen;
    return SWE_OK;
}

const char *swe_stepper_isa(const swe_stepper *stepper) {
    return stepper ? isa_names[stepper->numerics.isa] : NULL;
}
