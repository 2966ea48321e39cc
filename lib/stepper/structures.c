/* The public calls that add, set, read and remove the structures. */
#include "core/fpmode.h"
#include "stepper/stepper.h"

static swe_status add_structure(swe_stepper *stepper, structure_plan plan) {
    STANDARD_FP_MODE;
    stepper->prepared = false;
    return swi_structures_add(&stepper->model.structures, stepper->mesh, &plan);
}

swe_status swe_stepper_add_structure(swe_stepper *stepper, const char *name, const char *type,
                                     double x, double y) {
    REQUIRE_IDLE(stepper);
    return add_structure(stepper, (structure_plan){name, type, .x = x, .y = y});
}

swe_status swe_stepper_add_structure_line(swe_stepper *stepper, const char *name, const char *type,
                                          const double *line, size_t count) {
    REQUIRE_IDLE(stepper);
    REQUIRE(line);
    return add_structure(stepper, (structure_plan){name, type, .line = line, .line_count = count});
}

swe_status swe_stepper_add_structure_law(swe_stepper *stepper, const char *name,
                                         swe_structure_law law, void *data, double x, double y) {
    REQUIRE_IDLE(stepper);
    REQUIRE(law);
    return add_structure(stepper, (structure_plan){name, NULL, law, data, .x = x, .y = y});
}

swe_status swe_stepper_add_structure_law_line(swe_stepper *stepper, const char *name,
                                              swe_structure_law law, void *data, const char *site,
                                              const double *line, size_t count) {
    REQUIRE_IDLE(stepper);
    REQUIRE(law);
    REQUIRE(line);
    return add_structure(
        stepper, (structure_plan){name, site, law, data, .line = line, .line_count = count});
}

swe_status swe_stepper_remove_structure(swe_stepper *stepper, const char *name) {
    REQUIRE_IDLE(stepper);
    TRY(swi_structures_remove(&stepper->model.structures, name));
    stepper->prepared = false;
    return SWE_OK;
}

swe_status swe_stepper_set_crest_profile(swe_stepper *stepper, const char *name,
                                         const double *crests, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(crests);
    return swi_structures_set_profile(&stepper->model.structures, name, crests, count);
}

swe_status swe_stepper_set_structure_series(swe_stepper *stepper, const char *name,
                                            const char *setting, const double *times,
                                            const double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    return swi_structures_set(&stepper->model.structures, name, setting, times, values, count);
}

swe_status swe_stepper_set_structure(swe_stepper *stepper, const char *name, const char *setting,
                                     double value) {
    return swe_stepper_set_structure_series(stepper, name, setting, &(double){0}, &value, 1);
}

swe_status swe_stepper_get_structure(const swe_stepper *stepper, const char *name,
                                     const char *quantity, double *value) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(quantity);
    REQUIRE(value);
    return swi_structures_get(&stepper->model.structures, stepper->mesh, name, quantity,
                              stepper->state->time, value);
}

swe_status swe_stepper_get_structure_line(const swe_stepper *stepper, const char *name,
                                          double *line, size_t capacity, size_t *found) {
    REQUIRE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(line);
    structure *s = NULL;
    TRY(swi_structures_find(&stepper->model.structures, name, &s));
    *found = s->line_count;
    for (size_t k = 0; k < s->line_count && k < capacity; k++) line[k] = s->line[k];
    return SWE_OK;
}

const char *swe_stepper_structure_type(const swe_stepper *stepper, const char *name) {
    if (!stepper) return NULL;
    const structure_set *set = &stepper->model.structures;
    const size_t index = swi_name_table_place(&set->names, name);
    return index < set->count ? set->all[index].type->name : NULL;
}

const char *swe_stepper_structure_name(const swe_stepper *stepper, size_t index) {
    return stepper ? swi_structure_name(&stepper->model.structures, index) : NULL;
}
