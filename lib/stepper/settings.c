/* The public calls that set and read the boundaries, forcing, structures and gauges. Each checks
 * its handle and pointers, and passes on to the part that has the data. */
#include "core/fpmode.h"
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

swe_status swe_stepper_add_inflow(swe_stepper *stepper, const char *name, const size_t *cells,
                                  size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(name);
    if (count > 0) REQUIRE(cells);
    ledger *book = &stepper->ledger;
    TRY(swi_ledger_draft(book, "inflow ", name, &name));
    stepper->prepared = false;
    return swi_ledger_confirm(book, swi_forcing_add_inflow(&stepper->model.forcing, stepper->mesh,
                                                           name, book->count, cells, count));
}

swe_status swe_stepper_set_inflow_series(swe_stepper *stepper, const char *name,
                                         const double *times, const double *discharges,
                                         size_t count) {
    REQUIRE_IDLE(stepper);
    return swi_forcing_set_inflow(&stepper->model.forcing, stepper->mesh, name, times, discharges,
                                  count);
}

swe_status swe_stepper_set_inflow(swe_stepper *stepper, const char *name, double discharge) {
    return swe_stepper_set_inflow_series(stepper, name, &(double){0}, &discharge, 1);
}

swe_status swe_stepper_set_rain_series(swe_stepper *stepper, const double *times,
                                       const double *rates, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    return swi_forcing_set_rain(&stepper->model.forcing, stepper->mesh, &(double){1}, 1, times,
                                rates, count);
}

static swe_status add_structure(swe_stepper *stepper, const char *name, const char *type,
                                swe_structure_law law, void *data, double x, double y) {
    STANDARD_FP_MODE;
    stepper->prepared = false;
    return swi_structures_add(&stepper->model.structures, stepper->mesh, name, type, law, data, x,
                              y);
}

swe_status swe_stepper_add_structure(swe_stepper *stepper, const char *name, const char *type,
                                     double x, double y) {
    REQUIRE_IDLE(stepper);
    return add_structure(stepper, name, type, NULL, NULL, x, y);
}

swe_status swe_stepper_add_structure_law(swe_stepper *stepper, const char *name,
                                         swe_structure_law law, void *data, double x, double y) {
    REQUIRE_IDLE(stepper);
    REQUIRE(law);
    return add_structure(stepper, name, NULL, law, data, x, y);
}

swe_status swe_stepper_set_structure_series(swe_stepper *stepper, const char *name,
                                            const char *setting, const double *times,
                                            const double *values, size_t count) {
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

const char *swe_stepper_structure_name(const swe_stepper *stepper, size_t index) {
    return stepper ? swi_structure_name(&stepper->model.structures, index) : NULL;
}

swe_status swe_stepper_set_refinement_criterion(swe_stepper *stepper,
                                                swe_refinement_criterion criterion, void *data) {
    REQUIRE_IDLE(stepper);
    stepper->driver.control.criterion = criterion;
    stepper->driver.control.criterion_data = data;
    return SWE_OK;
}

swe_status swe_stepper_add_gauge(swe_stepper *stepper, const char *name, double x, double y) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    return swi_gauges_add(&stepper->gauges, name, x, y);
}

const char *swe_stepper_gauge_name(const swe_stepper *stepper, size_t index) {
    return stepper && index < stepper->gauges.count ? stepper->gauges.all[index].log.name : NULL;
}

swe_status swe_stepper_get_gauge_cell(const swe_stepper *stepper, const char *name, size_t *cell) {
    REQUIRE(stepper);
    REQUIRE(cell);
    const gauge *g = NULL;
    TRY(swi_gauges_find(&stepper->gauges, name, &g));
    if (g->is_elsewhere)
        return FAIL(SWE_INVALID, "the cell of gauge '%s' is another process's", name);
    *cell = host_cell(stepper->mesh, g->cell);
    return SWE_OK;
}

swe_status swe_stepper_get_gauge(const swe_stepper *stepper, const char *name, const char *field,
                                 double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(field);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    return swi_gauges_read(&stepper->gauges, name, field, values, capacity, found);
}

swe_status swe_stepper_discard_gauge_records(swe_stepper *stepper, double before) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    if (isnan(before)) return FAIL(SWE_INVALID, "the time before which to discard is NaN");
    swi_gauges_discard(&stepper->gauges, before);
    swi_flows_discard(&stepper->flows, before);
    return SWE_OK;
}
