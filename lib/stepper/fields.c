/* The stepper's named fields: those that the host gives, and the records of the run. */
#include "core/fpmode.h"
#include "core/memory.h"
#include "core/names.h"
#include "operator/forces.h"
#include "stepper/stepper.h"

enum {
    ROUGHNESS_FIELD,
    RAIN_FIELD,
    INFILTRATION_FIELD,
    START_DEPTH,
    PEAK_DEPTH,
    PEAK_LEVEL,
    ARRIVAL
};
static const char *const field_names[] = {"roughness",  "rain",       "infiltration", "start_depth",
                                          "peak_depth", "peak_level", "arrival",      NULL};

const char *swe_stepper_field_name(const swe_stepper *stepper, size_t index) {
    return stepper ? swi_name_in_array(field_names, index) : NULL;
}

typedef struct {
    const char *name;
    const double *values;
    size_t count;
} given_field;

/* Only the law knows which values it can take: a zero is smooth to Manning, but not to Chézy. */
static swe_status check_roughness(const swe_stepper *stepper, const double *roughness) {
    const swe_friction *law = &stepper->scheme.part[FRICTION].friction;
    double depth[STRIP_WIDTH], radius[STRIP_WIDTH], drag[STRIP_WIDTH];
    for (size_t k = 0; k < STRIP_WIDTH; k++) depth[k] = 1;
    size_t cells = law->drag ? stepper->mesh->cell_count : 0;
    for (size_t first = 0; first < cells; first += STRIP_WIDTH) {
        size_t count = cells - first < STRIP_WIDTH ? cells - first : STRIP_WIDTH;
        TRY(swi_find_drag(&stepper->physics, count, depth, roughness + first, radius, drag));
        for (size_t k = 0; k < count; k++)
            if (!isfinite(drag[k]) || drag[k] < 0)
                return FAIL(SWE_INVALID,
                            "the friction law '%s' cannot take a roughness of %g, in %s", law->name,
                            roughness[first + k], swi_mesh_label(stepper->mesh, first + k).text);
    }
    return SWE_OK;
}

static swe_status set_field(swe_stepper *stepper, void *context) {
    const given_field *given = context;
    const swe_mesh *mesh = stepper->mesh;
    size_t field = 0;
    TRY(swi_find_name("stepper field", given->name, swi_name_in_array, field_names, &field));
    if (field >= START_DEPTH)
        return FAIL(SWE_INVALID, "'%s' is a record of the run, and is read only", given->name);
    TRY(swi_mesh_check_input(mesh, given->name, given->values, given->count, 0));
    if (field == RAIN_FIELD)
        return swi_forcing_set_rain(stepper, given->values, given->count, &(double){0},
                                    &(double){1}, 1);

    double *copy = swi_allocate_doubles(mesh->cell_count);
    if (!copy) return SWE_NO_MEMORY;
    double unused = field == ROUGHNESS_FIELD ? UNUSED_ROUGHNESS : 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        copy[cell] = mesh->active[cell] ? given->values[given->count == 1 ? 0 : cell] : unused;
    swe_status status = field == ROUGHNESS_FIELD ? check_roughness(stepper, copy) : SWE_OK;
    double **kept = field == ROUGHNESS_FIELD ? &stepper->roughness : &stepper->forcing.infiltration;
    free(status == SWE_OK ? *kept : copy);
    if (status != SWE_OK) return status;
    *kept = copy;
    if (field == ROUGHNESS_FIELD) stepper->prepared = false;
    return SWE_OK;
}

swe_status swe_stepper_set_field(swe_stepper *stepper, const char *field, const double *values,
                                 size_t count) {
    REQUIRE_IDLE(stepper);
    return swi_stepper_guard(stepper, set_field, &(given_field){field, values, count});
}

/* The records are kept from the first step on, and take in a host's edits at the next. */
static double field_value(const swe_stepper *stepper, size_t field, size_t cell, double rain) {
    const forcing *f = &stepper->forcing;
    if (!stepper->mesh->active[cell]) return field >= PEAK_LEVEL ? NAN : 0;
    if (field == ROUGHNESS_FIELD) return stepper->roughness ? stepper->roughness[cell] : 0;
    if (field == RAIN_FIELD) return f->rain_pattern ? rain * f->rain_pattern[cell] : 0;
    if (field == INFILTRATION_FIELD) return f->infiltration ? f->infiltration[cell] : 0;
    if (field == ARRIVAL) return stepper->steps > 0 ? stepper->maxima.arrival[cell] : NAN;
    if (field == START_DEPTH && stepper->steps > 0) return stepper->maxima.start_depth[cell];
    double peak = stepper->state->water.of[MASS][cell];
    if (stepper->steps > 0) peak = greater(peak, stepper->maxima.peak_depth[cell]);
    return field == PEAK_LEVEL ? stepper->mesh->bed[cell] + peak : peak;
}

swe_status swe_stepper_get_field(const swe_stepper *stepper, const char *field, double *values,
                                 size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    size_t index = 0;
    TRY(swi_find_name("stepper field", field, swi_name_in_array, field_names, &index));
    TRY(swi_mesh_check_output(stepper->mesh, field, values, count));
    double now = stepper->state->time;
    double rain = swi_series_at(&stepper->forcing.rain, (moment){now, now});
    for (size_t cell = 0; cell < count; cell++)
        values[cell] = field_value(stepper, index, cell, rain);
    return SWE_OK;
}
