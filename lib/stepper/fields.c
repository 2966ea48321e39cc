/* The stepper's named fields: those that the host gives, and the records of the run. */
#include "core/fpmode.h"
#include "core/names.h"
#include "hydraulics/roughness.h"
#include "mesh/channel.h"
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
    bool was_stored;
} given_field;

static swe_status set_field(swe_stepper *stepper, void *context) {
    const given_field *given = context;
    const swe_mesh *mesh = stepper->mesh;
    size_t field = 0;
    TRY(swi_find_name("stepper field", given->name, swi_name_in_array, field_names, &field));
    if (field >= START_DEPTH)
        return FAIL(SWE_INVALID, "'%s' is a record of the run, and is read only", given->name);
    TRY(swi_mesh_check_input(mesh, given->name, given->values, given->count, 0));
    flow_model *model = &stepper->model;
    if (field == RAIN_FIELD)
        return swi_forcing_set_rain(&model->forcing, mesh, given->values, given->count,
                                    &(double){0}, &(double){1}, 1);
    if (field == INFILTRATION_FIELD)
        return swi_forcing_set_infiltration(&model->forcing, mesh, given->values, given->count);
    if (!given->was_stored)
        TRY(swi_check_plausible_roughness(&stepper->scheme, mesh, given->values, given->count));
    stepper->prepared = false;
    return swi_roughness_set(&model->roughness, mesh, &model->numerics, given->values,
                             given->count);
}

swe_status swe_stepper_set_field(swe_stepper *stepper, const char *field, const double *values,
                                 size_t count) {
    REQUIRE_IDLE(stepper);
    return swi_stepper_guard(stepper, set_field, &(given_field){field, values, count, false});
}

swe_status swi_stepper_restore_field(swe_stepper *stepper, const char *field, const double *values,
                                     size_t count) {
    return swi_stepper_guard(stepper, set_field, &(given_field){field, values, count, true});
}

/* The records are kept from the first step on, and take in a host's edits at the next. */
double swi_stepper_field_value(const swe_stepper *stepper, size_t field, size_t cell) {
    const forcing *f = &stepper->model.forcing;
    const moment now = {stepper->state->time, stepper->state->time};
    if (!stepper->mesh->active[cell]) return field >= PEAK_LEVEL ? NAN : 0;
    if (field == ROUGHNESS_FIELD)
        return stepper->model.roughness ? stepper->model.roughness[cell]
                                        : swi_surveyed_roughness(stepper->mesh, cell);
    if (field == RAIN_FIELD)
        return f->rain_pattern ? swi_series_at(&f->rain, now) * f->rain_pattern[cell] : 0;
    if (field == INFILTRATION_FIELD) return f->infiltration ? f->infiltration[cell] : 0;
    if (field == ARRIVAL)
        return stepper->driver.steps > 0 ? stepper->maxima.kept.arrival[cell] : NAN;
    double mass = stepper->state->water.of[MASS][cell];
    if (stepper->driver.steps > 0)
        mass = field == START_DEPTH ? stepper->maxima.start[cell]
                                    : greater(mass, stepper->maxima.kept.peak[cell]);
    double depth = depth_of_mass(stepper->mesh, cell, mass);
    return field == PEAK_LEVEL ? stepper->mesh->bed[cell] + depth : depth;
}

size_t swi_count_overtopped(const swe_stepper *stepper) {
    const channel *c = swi_as_channel(stepper->mesh);
    size_t count = 0;
    for (size_t cell = 0; c && cell < c->mesh.cell_count; cell++)
        count +=
            swi_stepper_field_value(stepper, PEAK_DEPTH, cell) > c->cells[cell].bank + DRY_DEPTH;
    return count;
}

swe_status swe_stepper_get_field(const swe_stepper *stepper, const char *field, double *values,
                                 size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    size_t index = 0;
    TRY(swi_find_name("stepper field", field, swi_name_in_array, field_names, &index));
    TRY(swi_mesh_check_output(stepper->mesh, field, values, count));
    for (size_t cell = 0; cell < count; cell++)
        values[host_cell(stepper->mesh, cell)] = swi_stepper_field_value(stepper, index, cell);
    return SWE_OK;
}
