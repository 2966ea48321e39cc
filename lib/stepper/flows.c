/* The public calls for flow lines and hydrographs. */
#include "core/fpmode.h"
#include "stepper/stepper.h"

swe_status swe_stepper_add_flow_line(swe_stepper *stepper, const char *name, const double *line,
                                     size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(line);
    TRY(swi_lines_add(&stepper->model.lines, stepper->mesh, name, line, count));
    stepper->prepared = false;
    return SWE_OK;
}

swe_status swe_stepper_get_flow_line(const swe_stepper *stepper, const char *name, double *line,
                                     size_t capacity, size_t *found) {
    REQUIRE(stepper);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(line);
    return swi_lines_read(&stepper->model.lines, name, line, capacity, found);
}

const char *swe_stepper_flow_name(const swe_stepper *stepper, size_t index) {
    return stepper ? swi_flow_name(&stepper->flows, index) : NULL;
}

swe_status swi_stepper_sample_flows(swe_stepper *stepper) {
    time_driver *driver = &stepper->driver;
    vector *spare =
        stepper->last_step.before ? &stepper->outside[1] : vector_of(driver, SWE_VECTOR_END);
    if (!spare->used) TRY(swi_vector_allocate(&driver->system, spare));
    const peak_fold peaks = stepper->model.numerics.peaks;
    stepper->model.numerics.peaks = (peak_fold){0};
    const swe_status status = swi_driver_sample_flows(driver, spare);
    stepper->model.numerics.peaks = peaks;
    if (status != SWE_OK)
        return FAIL(status == SWE_RETRY ? SWE_UNSTABLE : status, "at time %.10g, %s",
                    stepper->state->time, swe_error_message());
    swi_flows_take_sample(&stepper->flows);
    return SWE_OK;
}

/* The next step must still see any edit to the state, for the maxima's sake. */
static swe_status sample_present(swe_stepper *stepper, void *unused) {
    (void)unused;
    const flow_set *flows = &stepper->flows;
    TRY(swi_stepper_prepare(stepper));
    if (flows->is_sampled && flows->sampled_revision == stepper->state->revision &&
        flows->sampled_time == stepper->state->time)
        return SWE_OK;
    TRY(swi_flows_prepare(&stepper->flows));
    const uint64_t seen = stepper->driver.seen_revision;
    const swe_status status = swi_driver_catch_up(&stepper->driver);
    stepper->driver.seen_revision = seen;
    return status == SWE_OK ? swi_stepper_sample_flows(stepper) : status;
}

swe_status swe_stepper_get_flow(const swe_stepper *stepper, const char *name, const char *field,
                                double *values, size_t capacity, size_t *found) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(name);
    REQUIRE(field);
    REQUIRE(found);
    if (capacity > 0) REQUIRE(values);
    /* A sample changes only work space. */
    if (!swi_flow_has_records(&stepper->flows, name))
        TRY(swi_stepper_guard((swe_stepper *)stepper, sample_present, NULL));
    return swi_flows_read(&stepper->flows, name, field, values, capacity, found);
}
