/* The stepper's named fields: those that the host gives, and the records of the run. */
#include "core/fpmode.h"
#include "core/limits.h"
#include "core/memory.h"
#include "core/names.h"
#include "mesh/channel.h"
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
    bool was_stored;
} given_field;

/* Only the law knows which values it can take: a zero is smooth to Manning, but not to Chézy. */
static swe_status check_roughness(const swe_stepper *stepper, const double *roughness) {
    const swe_friction *law = &stepper->scheme.part[FRICTION].friction;
    double depth[STRIP_WIDTH], radius[STRIP_WIDTH], drag[STRIP_WIDTH];
    for (size_t k = 0; k < STRIP_WIDTH; k++) depth[k] = 1;
    size_t cells = law->drag ? stepper->mesh->cell_count : 0;
    for (size_t first = 0; first < cells; first += STRIP_WIDTH) {
        size_t count = cells - first < STRIP_WIDTH ? cells - first : STRIP_WIDTH;
        TRY(swi_find_drag(&stepper->numerics, count, depth, roughness + first, radius, drag));
        for (size_t k = 0; k < count; k++)
            if (!isfinite(drag[k]) || drag[k] < 0)
                return FAIL(SWE_INVALID,
                            "the friction law '%s' cannot take a roughness of %g, in %s", law->name,
                            roughness[first + k], swi_mesh_label(stepper->mesh, first + k).text);
    }
    return SWE_OK;
}

/* A host may block some cells with any roughness, or damp them all for a while with a high one.
 * Only Strickler values given as Manning's are sure to be a slip. */
static swe_status check_possible(const swe_stepper *stepper, const double *values, size_t count) {
    if (!swi_scheme_has_stock(&stepper->scheme, FRICTION, "manning")) return SWE_OK;
    const swe_mesh *mesh = stepper->mesh;
    size_t impossible = NO_CELL;
    uint64_t smooth = 0;
    for (size_t cell = own_end(mesh); cell-- > mesh->south_halo;) {
        const double n = host_value(mesh, values, count, cell);
        smooth += mesh->active[cell] && n < ROUGHEST_GROUND;
        if (mesh->active[cell] && n > ROUGHEST_BUILDING) impossible = cell;
    }
    TRY(swi_team_count(mesh->team, &smooth));
    if (smooth > 0 || impossible == NO_CELL) return SWE_OK;
    return FAIL(SWE_INVALID, "the roughness %g, in %s, " IS_NO_MANNING_VALUE,
                host_value(mesh, values, count, impossible), swi_mesh_label(mesh, impossible).text);
}

static double surveyed_roughness(const swe_mesh *mesh, size_t cell) {
    return is_1d(mesh) ? swi_as_channel(mesh)->cells[cell].roughness : 0;
}

static swe_status take_surveyed_roughness(swe_stepper *stepper) {
    const swe_mesh *mesh = stepper->mesh;
    size_t known = 0, lacking = 0;
    for (size_t cell = 0; cell < mesh->cell_count && is_1d(mesh); cell++)
        if (surveyed_roughness(mesh, cell) > 0) known++;
        else lacking = cell;
    if (known == 0) return SWE_OK;
    if (known < mesh->cell_count)
        return FAIL(SWE_INVALID,
                    "%s has no Manning value, though other reaches have; give it one, or give all "
                    "a roughness",
                    swi_mesh_label(mesh, lacking).text);
    double *surveyed = swi_allocate_doubles(known);
    if (!surveyed) return SWE_NO_MEMORY;
    for (size_t cell = 0; cell < known; cell++) surveyed[cell] = surveyed_roughness(mesh, cell);
    const swe_status status = check_possible(stepper, surveyed, known);
    if (status == SWE_OK) stepper->roughness = surveyed;
    else free(surveyed);
    return status;
}

swe_status swi_roughness_prepare(swe_stepper *stepper) {
    const swe_friction *law = &stepper->scheme.part[FRICTION].friction;
    if (!stepper->roughness && swi_scheme_has_stock(&stepper->scheme, FRICTION, "manning"))
        TRY(take_surveyed_roughness(stepper));
    if (law->drag && !stepper->roughness && !stepper->scheme.friction_is_open)
        return FAIL(SWE_INVALID, "the friction law '%s' needs a roughness", law->name);
    stepper->numerics.roughness = law->drag ? stepper->roughness : NULL;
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
    if (field == ROUGHNESS_FIELD && !given->was_stored)
        TRY(check_possible(stepper, given->values, given->count));

    double *copy = swi_allocate_doubles(mesh->cell_count);
    if (!copy) return SWE_NO_MEMORY;
    double unused = field == ROUGHNESS_FIELD ? UNUSED_ROUGHNESS : 0;
    for (size_t cell = 0; cell < mesh->cell_count; cell++)
        copy[cell] =
            mesh->active[cell] ? host_value(mesh, given->values, given->count, cell) : unused;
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
    return swi_stepper_guard(stepper, set_field, &(given_field){field, values, count, false});
}

swe_status swi_stepper_restore_field(swe_stepper *stepper, const char *field, const double *values,
                                     size_t count) {
    return swi_stepper_guard(stepper, set_field, &(given_field){field, values, count, true});
}

/* The records are kept from the first step on, and take in a host's edits at the next. */
double swi_stepper_field_value(const swe_stepper *stepper, size_t field, size_t cell) {
    const forcing *f = &stepper->forcing;
    const moment now = {stepper->state->time, stepper->state->time};
    if (!stepper->mesh->active[cell]) return field >= PEAK_LEVEL ? NAN : 0;
    if (field == ROUGHNESS_FIELD)
        return stepper->roughness ? stepper->roughness[cell]
                                  : surveyed_roughness(stepper->mesh, cell);
    if (field == RAIN_FIELD)
        return f->rain_pattern ? swi_series_at(&f->rain, now) * f->rain_pattern[cell] : 0;
    if (field == INFILTRATION_FIELD) return f->infiltration ? f->infiltration[cell] : 0;
    if (field == ARRIVAL) return stepper->steps > 0 ? stepper->maxima.arrival[cell] : NAN;
    double mass = stepper->state->water.of[MASS][cell];
    if (stepper->steps > 0)
        mass = field == START_DEPTH ? stepper->maxima.start[cell]
                                    : greater(mass, stepper->maxima.peak[cell]);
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
