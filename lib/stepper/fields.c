/* The stepper's named fields, and reading any field of a run: within the last step, in pieces, or
 * on the finest cells. */
#include "core/fpmode.h"
#include "core/names.h"
#include "stepper/stepper.h"
#include "time/refine/hierarchy.h"

enum { ROUGHNESS_FIELD, RAIN_FIELD, INFILTRATION_FIELD, GIVEN_FIELDS };
enum { START_DEPTH = GIVEN_FIELDS, PEAK_DEPTH, PEAK_LEVEL, ARRIVAL, FIRST_LOSS_FIELD };
enum { FIELDS_ALWAYS_KEPT = FIRST_LOSS_FIELD + INFILTRATION_RATE };
enum { PEAK_SPEED = FIELDS_ALWAYS_KEPT, PEAK_HAZARD, PEAK_TIME };
static const char *const field_names[] = {
    "roughness", "rain",           "infiltration", "start_depth", "peak_depth", "peak_level",
    "arrival",   LOSS_FIELD_NAMES, "peak_speed",   "peak_hazard", "peak_time",  NULL};

/* LOSS_FIELDS if it is none of the soil's. */
static loss_field as_loss_field(size_t field) {
    if (field == INFILTRATION_FIELD) return INFILTRATION_RATE;
    return field >= FIRST_LOSS_FIELD && field < FIELDS_ALWAYS_KEPT
               ? (loss_field)(field - FIRST_LOSS_FIELD)
               : LOSS_FIELDS;
}

static bool is_kept(const swe_stepper *stepper, size_t field) {
    return field < FIELDS_ALWAYS_KEPT || stepper->maxima.keeps_flow != 0;
}

const char *swe_stepper_field_name(const swe_stepper *stepper, size_t index) {
    return stepper && is_kept(stepper, index) ? swi_name_in_array(field_names, index) : NULL;
}

static swe_status check_kept(const swe_stepper *stepper, size_t field) {
    if (is_kept(stepper, field)) return SWE_OK;
    return FAIL(SWE_INVALID,
                "'%s' is kept only if the option 'peak_flow' is set to 1 before the run",
                field_names[field]);
}

typedef struct {
    const char *name;
    const double *values;
    size_t count;
} given_field;

static swe_status set_field(swe_stepper *stepper, void *context) {
    const given_field *given = context;
    const swe_mesh *mesh = stepper->mesh;
    size_t field = 0;
    TRY(swi_find_name("stepper field", given->name, swi_name_in_array, field_names, &field));
    const loss_field of_soil = as_loss_field(field);
    if (field >= GIVEN_FIELDS && of_soil == LOSS_FIELDS)
        return FAIL(SWE_INVALID, "'%s' is a record of the run, and is read only", given->name);
    TRY(swi_mesh_check_input(mesh, given->name, given->values, given->count, 0));
    flow_model *model = &stepper->model;
    if (field == RAIN_FIELD)
        return swi_rain_set(&model->forcing.rain, mesh, given->values, given->count, &(double){0},
                            &(double){1}, 1);
    if (of_soil != LOSS_FIELDS) {
        if (of_soil < SOIL_LOSS || has_cumulative_losses(&model->forcing.soil))
            stepper->prepared = false;
        return swi_losses_set(&model->forcing.soil, mesh, of_soil, given->values, given->count);
    }
    TRY(swi_check_plausible_roughness(model, given->values, given->count));
    stepper->prepared = false;
    return swi_roughness_set(model, given->values, given->count);
}

swe_status swe_stepper_set_field(swe_stepper *stepper, const char *field, const double *values,
                                 size_t count) {
    REQUIRE_IDLE(stepper);
    return swi_stepper_guard(stepper, set_field, &(given_field){field, values, count});
}

/* The records are kept from the first step on. */
static double stepper_field_value(const swe_stepper *stepper, size_t field, size_t cell) {
    const forcing *f = &stepper->model.forcing;
    const moment now = {stepper->state->time, stepper->state->time};
    if (!stepper->mesh->active[cell])
        return field == PEAK_LEVEL || field == ARRIVAL || field == PEAK_TIME ? NAN : 0;
    if (field >= PEAK_SPEED) {
        const cell_flow_peaks peaks =
            swi_maxima_flow_in(&stepper->maxima, stepper->state, stepper->driver.steps > 0, cell);
        return field == PEAK_SPEED ? peaks.speed : field == PEAK_HAZARD ? peaks.hazard : peaks.time;
    }
    if (field == ROUGHNESS_FIELD)
        return stepper->model.roughness ? stepper->model.roughness[cell]
                                        : swi_surveyed_roughness(stepper->mesh, cell);
    if (field == RAIN_FIELD) return swi_rain_in(&f->rain, now, cell);
    if (as_loss_field(field) != LOSS_FIELDS)
        return swi_losses_value(&f->soil, as_loss_field(field), cell);
    if (field == ARRIVAL)
        return stepper->driver.steps > 0 ? stepper->maxima.kept.arrival[cell] : NAN;
    if (field == START_DEPTH && stepper->driver.steps > 0)
        return depth_of_mass(stepper->mesh, cell, stepper->maxima.start[cell]);
    return field == PEAK_LEVEL ? stepper->mesh->bed[cell] + peak_depth(stepper, cell)
                               : peak_depth(stepper, cell);
}

swe_status swe_stepper_get_field(const swe_stepper *stepper, const char *field, double *values,
                                 size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    size_t index = 0;
    TRY(swi_find_name("stepper field", field, swi_name_in_array, field_names, &index));
    TRY(check_kept(stepper, index));
    TRY(swi_mesh_check_output(stepper->mesh, field, values, count));
    for (size_t cell = 0; cell < count; cell++)
        values[host_cell(stepper->mesh, cell)] = stepper_field_value(stepper, index, cell);
    return SWE_OK;
}

typedef enum { OF_STEPPER, OF_MESH, OF_STATE, OF_REFINEMENT } field_owner;

typedef struct {
    const swe_stepper *stepper;
    field_owner owner;
    size_t index;
    double time; /* of the water */
} reading;

static const char *const refinement_fields[] = {"base_cell", "refinement", NULL};

static const char *name_among(const swe_stepper *stepper, field_owner owner, size_t index) {
    switch (owner) {
    case OF_STEPPER: return swi_name_in_array(field_names, index);
    case OF_MESH: return swe_mesh_field_name(stepper->mesh, index);
    case OF_STATE: return swe_state_field_name(stepper->state, index);
    default: return swi_name_in_array(refinement_fields, index);
    }
}

/* Turns a place among all the names into one among its owner's. */
static field_owner owner_of(const swe_stepper *stepper, size_t *index) {
    for (field_owner owner = OF_STEPPER; owner < OF_REFINEMENT; owner++) {
        size_t count = 0;
        while (name_among(stepper, owner, count)) count++;
        if (*index < count) return owner;
        *index -= count;
    }
    return OF_REFINEMENT;
}

static const char *any_name(const void *stepper, size_t index) {
    const field_owner owner = owner_of(stepper, &index);
    return name_among(stepper, owner, index);
}

static swe_status find_reading(const swe_stepper *stepper, const char *name, reading *found) {
    *found = (reading){stepper, .time = stepper->state->time};
    TRY(swi_find_name("field", name, any_name, stepper, &found->index));
    found->owner = owner_of(stepper, &found->index);
    return found->owner == OF_STEPPER ? check_kept(stepper, found->index) : SWE_OK;
}

static swe_status check_sample_time(const swe_stepper *stepper, double time) {
    const swe_state *state = stepper->state;
    const interval *step = &stepper->last_step;
    const bool has_step = step->before && !has_edited_state(&stepper->driver);
    if (time == state->time || (has_step && time >= step->start && time <= step->end))
        return SWE_OK;
    return FAIL(SWE_INVALID, "the time %.10g is not within the step just taken (%.10g to %.10g)",
                time, has_step ? step->start : state->time, state->time);
}

static const hierarchy *hierarchy_of(const swe_stepper *stepper) {
    return stepper->driver.strategy.kind == &swi_refinement ? stepper->driver.strategy.own : NULL;
}

/* In a cell of the mesh after so many halvings. */
static double read_cell(const reading *r, int halvings, size_t cell) {
    const swe_stepper *stepper = r->stepper;
    const grid_level *level = halvings > 0 ? &hierarchy_of(stepper)->levels[halvings] : NULL;
    const swe_mesh *mesh = level ? level->kept.mesh : stepper->mesh;
    const cell_fields held =
        r->time != stepper->state->time
            ? water_at_time(&stepper->last_step, cell, r->time)
            : fields_in_cell(level ? &level->kept.water : &stepper->state->water, cell);
    if (r->owner == OF_MESH) return swi_mesh_field_value(mesh, r->index, cell);
    if (r->owner == OF_STATE) return swi_state_field_value(mesh, r->index, cell, held);
    if (r->owner == OF_REFINEMENT)
        return r->index == 0 ? (double)host_cell(stepper->mesh, cell >> halvings) : halvings;
    const double value = stepper_field_value(stepper, r->index, cell >> halvings);
    if (!level || (r->index != PEAK_DEPTH && r->index != PEAK_LEVEL)) return value;
    return greater(value, depth_of_mass(mesh, cell, held.of[MASS]) +
                              (r->index == PEAK_LEVEL ? mesh->bed[cell] : 0));
}

swe_status swe_stepper_sample_range(const swe_stepper *stepper, double time, const char *field,
                                    size_t first, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    if (count > 0) REQUIRE(values);
    const size_t cells = stepper->mesh->cell_count;
    if (first > cells || count > cells - first)
        return FAIL(SWE_INVALID, "%zu cells from cell %zu on do not fit in a mesh of %zu", count,
                    first, cells);
    reading r;
    TRY(find_reading(stepper, field, &r));
    TRY(check_sample_time(stepper, r.time = time));
    for (size_t k = 0; k < count; k++)
        values[k] = read_cell(&r, 0, inner_cell(stepper->mesh, first + k));
    return SWE_OK;
}

swe_status swe_stepper_sample(const swe_stepper *stepper, double time, const char *field,
                              double *values, size_t count) {
    REQUIRE(stepper);
    TRY(swi_state_find_field(stepper->state, field, &(size_t){0}));
    TRY(swi_mesh_check_output(stepper->mesh, field, values, count));
    return swe_stepper_sample_range(stepper, time, field, 0, values, count);
}

typedef struct {
    reading field;
    double *values;
    size_t capacity, count;
} listing;

/* NOLINTNEXTLINE(misc-no-recursion): once for each refinement level */
static void list_finest(listing *list, const hierarchy *h, int halvings, size_t cell) {
    if (h && halvings + 1 < h->count && !h->levels[halvings + 1].kept.is_absent[2 * cell] &&
        (halvings > 0 || swi_is_as_kept(h, cell))) {
        list_finest(list, h, halvings + 1, 2 * cell);
        list_finest(list, h, halvings + 1, 2 * cell + 1);
    } else if (list->count++ < list->capacity) {
        list->values[list->count - 1] = read_cell(&list->field, halvings, cell);
    }
}

swe_status swe_stepper_get_finest_field(const swe_stepper *stepper, const char *field,
                                        double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    listing list = {.capacity = capacity};
    list.values = values;
    TRY(find_reading(stepper, field, &list.field));
    for (size_t cell = 0; cell < stepper->mesh->cell_count; cell++)
        list_finest(&list, hierarchy_of(stepper), 0, inner_cell(stepper->mesh, cell));
    *found = list.count;
    return SWE_OK;
}
