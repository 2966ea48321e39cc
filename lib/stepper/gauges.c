/* The public calls that add and read the gauges, and that clear the records. */
#include "core/fpmode.h"
#include "stepper/stepper.h"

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

swe_status swe_stepper_reset_records(swe_stepper *stepper) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    end_lag(stepper->state);
    swi_maxima_start(&stepper->maxima, stepper->state);
    swi_gauges_reset(&stepper->gauges);
    swi_flows_reset(&stepper->flows);
    return SWE_OK;
}
