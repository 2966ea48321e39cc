/* The public calls that set and read the boundaries. */
#include "core/fpmode.h"
#include "core/names.h"
#include "stepper/stepper.h"

static swe_status place_boundary(swe_stepper *stepper, placing call) {
    boundary_set *set = &stepper->model.boundaries;
    ledger *book = &stepper->ledger;
    call.account = book->count;
    if (swi_boundaries_has_place(set, &call)) return swi_boundaries_place(set, &call);
    TRY(swi_ledger_draft(book, "boundary ", call.name, &call.name));
    return swi_ledger_confirm(book, swi_boundaries_place(set, &call));
}

swe_status swe_stepper_add_boundary(swe_stepper *stepper, const char *name, const char *side,
                                    double from, double to) {
    REQUIRE_IDLE(stepper);
    REQUIRE(name);
    return place_boundary(stepper, (placing){BY_RANGE, name, .side = side,
                                             .numbers = (double[]){from, to}, .count = 2});
}

swe_status swe_stepper_add_boundary_line(swe_stepper *stepper, const char *name, const double *line,
                                         size_t count) {
    REQUIRE_IDLE(stepper);
    REQUIRE(name);
    REQUIRE(line);
    return place_boundary(stepper, (placing){BY_LINE, name, .numbers = line, .count = count});
}

swe_status swe_stepper_add_boundary_rest(swe_stepper *stepper, const char *name) {
    REQUIRE_IDLE(stepper);
    REQUIRE(name);
    return place_boundary(stepper, (placing){.kind = AS_REST, .name = name});
}

const char *swe_stepper_boundary_name(const swe_stepper *stepper, size_t index) {
    return stepper ? swi_boundary_name(&stepper->model.boundaries, index) : NULL;
}

const char *swe_stepper_boundary_type(const swe_stepper *stepper, const char *name) {
    for (size_t k = 0; name && swe_stepper_boundary_name(stepper, k); k++)
        if (strcmp(swe_stepper_boundary_name(stepper, k), name) == 0)
            return swe_boundary_type_name(stepper->model.boundaries.all[k].type);
    return NULL;
}

swe_status swe_stepper_get_boundary(const swe_stepper *stepper, const char *name, const char *field,
                                    double *values, size_t capacity, size_t *found) {
    REQUIRE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    return swi_boundaries_read(&stepper->model.boundaries, name, field, values, capacity, found);
}

swe_status swe_stepper_set_boundary(swe_stepper *stepper, const char *name, const char *type,
                                    const double *values, size_t count) {
    REQUIRE_IDLE(stepper);
    if (count > 0) REQUIRE(values);
    return swi_boundaries_set(&stepper->model.boundaries, name, type, values, count);
}

swe_status swe_stepper_set_boundary_series(swe_stepper *stepper, const char *name, const char *type,
                                           const double *times, const double *values,
                                           size_t count) {
    REQUIRE_IDLE(stepper);
    return swi_boundaries_follow(&stepper->model.boundaries, name, type, times, values, count, NULL,
                                 NULL);
}

swe_status swe_stepper_set_boundary_callback(swe_stepper *stepper, const char *name,
                                             const char *type, swe_boundary_callback callback,
                                             void *data) {
    REQUIRE_IDLE(stepper);
    REQUIRE(callback);
    return swi_boundaries_follow(&stepper->model.boundaries, name, type, NULL, NULL, 0, callback,
                                 data);
}

swe_status swe_stepper_set_boundary_stations(swe_stepper *stepper, const char *name,
                                             const char *type, const double *places,
                                             size_t stations, const double *times,
                                             const double *values, size_t count) {
    REQUIRE_IDLE(stepper);
    REQUIRE(places);
    REQUIRE(values);
    return swi_boundaries_set_stations(&stepper->model.boundaries, name, type,
                                       &(station_table){places, times, values, stations, count});
}

typedef struct {
    boundary *boundary;
    double value;
} question;

static swe_status ask_callback(swe_stepper *stepper, void *context) {
    question *asked = context;
    const swe_state *state = stepper->state;
    stencil_water inside;
    boundary_view view;
    TRY(swi_stepper_prepare(stepper));
    TRY(swi_find_stencil_water(&stepper->model, &state->water, &inside));
    TRY(swi_view_boundary(&stepper->model.boundaries, asked->boundary, inside, &view));
    return swi_boundary_value(&view, (moment){state->time, state->time}, &asked->value);
}

swe_status swe_stepper_get_boundary_values(swe_stepper *stepper, const char *name, double *values,
                                           size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    boundary_set *set = &stepper->model.boundaries;
    size_t index = 0;
    TRY(swi_find_name("boundary", name, swi_boundary_name, set, &index));
    const boundary *b = &set->all[index];
    if (b->callback) {
        question asked = {&set->all[index], 0};
        if (capacity > 0) TRY(swi_stepper_guard(stepper, ask_callback, &asked));
        if (capacity > 0) values[0] = asked.value;
        *found = 1;
        return SWE_OK;
    }
    const moment now = {stepper->state->time, stepper->state->time};
    *found = b->stations.count > 0 ? b->stations.count
             : b->type == RATING   ? 2 * b->curve.count
                                   : b->constant_count;
    for (size_t k = 0; k < *found && k < capacity; k++)
        if (b->stations.count > 0) values[k] = swi_station_level(b, k, now);
        else if (b->type == RATING) values[k] = (k % 2 ? b->curve.y : b->curve.x)[k / 2];
        else if (has_trait(b->type, FOLLOWS_SERIES)) values[k] = swi_series_at(&b->curve, now);
        else values[k] = b->constants[k];
    return SWE_OK;
}
