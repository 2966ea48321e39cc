/* Which variables a case has, under CSDMS standard names. */
#include "bmi/model.h"
#include "core/letters.h"
#include "core/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { IN_2D = 1, IN_CHANNELS = 2, ON_PIXELS = 4, EVERYWHERE = IN_2D | IN_CHANNELS };

/* The water comes before its velocity, which is the order in which they must be set. */
static const struct {
    const char *name, *unit, *key;
    bmi_home home;
    int meshes;
} fields[] = {
    {"land_surface_water__depth", "m", "depth", WATER_FIELD, EVERYWHERE},
    {"land_surface_water_surface__elevation", "m", "level", WATER_FIELD, EVERYWHERE},
    {"land_surface_water_flow__x_component_of_velocity", "m s-1", "velocity_x", WATER_FIELD,
     EVERYWHERE},
    {"land_surface_water_flow__y_component_of_velocity", "m s-1", "velocity_y", WATER_FIELD, IN_2D},
    {"channel_water_x-section__volume_flow_rate", "m3 s-1", "discharge", THROUGH_FIELD,
     IN_CHANNELS},
    {"land_surface__elevation", "m", "bed", BED_FIELD, EVERYWHERE},
    {"atmosphere_water__rainfall_volume_flux", "m s-1", "rain", FORCING_FIELD, EVERYWHERE},
    {"land_surface_water~pixel__depth", "m", "depth", PIXEL_FIELD, ON_PIXELS},
    {"land_surface_water_surface~pixel__elevation", "m", "level", PIXEL_FIELD, ON_PIXELS},
    {"land_surface~pixel__elevation", "m", "bed", PIXEL_FIELD, ON_PIXELS},
};

static swe_status add(bmi_model *model, const char *name, bmi_variable added) {
    const size_t earlier = swi_name_table_place(&model->names, name);
    if (earlier != SIZE_MAX)
        return FAIL(SWE_INVALID, "'%s' and '%s' would both be the variable %s; rename one",
                    model->variables[earlier].key, added.key, name);
    RESERVE(model->variables, model->variable_capacity, model->variable_count + 1);
    TRY(swi_name_table_add(&model->names, name));
    added.name = model->names.names[model->variable_count];
    added.count = is_scalar(&added)           ? 1
                  : added.home == PIXEL_FIELD ? pixel_count_of(model->mesh)
                                              : swe_mesh_cell_count(model->mesh);
    model->variables[model->variable_count++] = added;
    return SWE_OK;
}

typedef struct {
    char text[BMI_MAX_VAR_NAME / 2];
} adjective;

/* A standard name's adjective is a tilde, and then small letters and digits with single hyphens
 * between them. Bytes beyond ASCII become hexadecimal, so that names in other scripts differ. */
static adjective adjective_for(const char *place) {
    adjective made = {""};
    size_t length = 0;
    for (char gap = '~'; *place && length + 4 < sizeof made.text; place++) {
        const unsigned char byte = (unsigned char)*place;
        if (byte < 0x80 && !is_letter(*place) && !is_digit(*place)) {
            if (length > 0) gap = '-';
            continue;
        }
        if (gap) made.text[length++] = gap;
        gap = '\0';
        if (byte < 0x80) made.text[length++] = (char)to_lower(*place);
        else length += (size_t)snprintf(made.text + length, 3, "%02x", byte);
    }
    return made;
}

static swe_status add_number(bmi_model *model, const char *part, const char *place,
                             bmi_variable added) {
    char name[BMI_MAX_VAR_NAME];
    const bool is_level = strcmp(added.unit, "m") == 0;
    (void)snprintf(name, sizeof name, "land_surface_water_%s%s__%s", part,
                   adjective_for(place).text, is_level ? "elevation" : "volume_flow_rate");
    return add(model, name, added);
}

typedef struct {
    char text[BMI_MAX_VAR_NAME];
} case_key;

static case_key key_of(const char *section, const char *name, const char *key) {
    case_key made;
    (void)snprintf(made.text, sizeof made.text, "%s %s.%s", section, name, key);
    return made;
}

/* NaN for a series. */
static double constant_of(const swe_case *settings, const char *key) {
    double value = 0;
    return swe_case_get_number(settings, key, &value) == SWE_OK ? value : NAN;
}

static swe_status add_inflow(bmi_model *model, const swe_case *settings, const char *name) {
    const double value = constant_of(settings, key_of("region", name, "inflow").text);
    return add_number(
        model, "source", name,
        (bmi_variable){.unit = "m3 s-1", .home = INFLOW_VALUE, .key = name, .number = value});
}

static swe_status add_boundary(bmi_model *model, const swe_case *settings, const char *account,
                               const char *name) {
    const char *type = swe_case_get(settings, key_of("boundary", name, "type").text);
    if (!type || same_word(type, "wall")) return SWE_OK;
    const bool is_inlet = same_word(type, "discharge");
    const bool is_absorbing = same_word(type, "absorbing");
    if (is_inlet || is_absorbing || same_word(type, "level")) {
        const double value = constant_of(settings, key_of("boundary", name, "value").text);
        TRY(add_number(model, is_inlet ? "inlet" : "boundary", name,
                       (bmi_variable){.unit = is_inlet ? "m3 s-1" : "m",
                                      .home = BOUNDARY_VALUE,
                                      .key = name,
                                      .type = is_inlet       ? "discharge"
                                              : is_absorbing ? "absorbing"
                                                             : "level",
                                      .number = value}));
    }
    return add_number(
        model, "outlet", name,
        (bmi_variable){
            .unit = "m3 s-1", .home = OUTFLOW_VALUE, .key = account, .is_inlet = is_inlet});
}

/* A channel's cells say nothing of the land that drains to it, so there the host must. */
static swe_status add_runoff(bmi_model *model) {
    const size_t cells = swe_mesh_cell_count(model->mesh);
    SCOPED double *bed = swi_view_field(model->mesh, "bed");
    TRY(bed ? swe_mesh_get(model->mesh, "size", model->scratch, cells) : SWE_NO_MEMORY);
    for (size_t cell = 0; cell < cells; cell++)
        if (!isnan(bed[cell])) model->area += model->scratch[cell];
    if (mesh_is(model->mesh, "channel")) model->area = NAN;
    TRY(add(model, "land_surface_water__runoff_depth",
            (bmi_variable){.unit = "m", .home = RUNOFF_VALUE, .key = "runoff"}));
    return add(model, "basin__area",
               (bmi_variable){.unit = "m2", .home = AREA_VALUE, .key = "area"});
}

swe_status swi_bmi_list_variables(bmi_model *model, const swe_case *settings) {
    const int mesh = mesh_is(model->mesh, "channel") ? IN_CHANNELS
                     : has_pixel_grid(model)         ? IN_2D | ON_PIXELS
                                                     : IN_2D;
    for (size_t k = 0; k < COUNT_OF(fields); k++) {
        bmi_variable field = {.unit = fields[k].unit, .home = fields[k].home, .key = fields[k].key};
        if (fields[k].meshes & mesh) TRY(add(model, fields[k].name, field));
    }
    const char *account = NULL;
    for (size_t k = 0; (account = swe_stepper_account_name(model->stepper, k)); k++) {
        const char *inflow = after_prefix(account, "inflow ");
        const char *boundary = after_prefix(account, "boundary ");
        if (inflow) TRY(add_inflow(model, settings, inflow));
        if (boundary) TRY(add_boundary(model, settings, account, boundary));
    }
    return add_runoff(model);
}

swe_status swi_bmi_find_variable(const Bmi *self, const char *name, bmi_variable **variable) {
    bmi_model *model = NULL;
    size_t index = 0;
    TRY(swi_bmi_model(self, &model));
    TRY(swi_name_table_find(&model->names, "variable", name, &index));
    *variable = &model->variables[index];
    return SWE_OK;
}
