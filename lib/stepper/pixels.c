/* The public calls that set water on the pixels, and read a run's fields there. */
#include "core/fpmode.h"
#include "core/names.h"
#include "records/pixels/fill.h"
#include "records/pixels/maps.h"
#include "stepper/stepper.h"

swe_status swe_state_set_pixels(swe_state *state, swe_pixel_callback fill, void *data) {
    STANDARD_FP_MODE;
    REQUIRE(state);
    REQUIRE(fill);
    return swi_fill_from_pixels(state, &(structure_set){0}, fill, data);
}

swe_status swe_stepper_set_pixels(swe_stepper *stepper, swe_pixel_callback fill, void *data) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(fill);
    return swi_fill_from_pixels(stepper->state, &stepper->model.structures, fill, data);
}

static const char *field_name(const void *state, size_t index) {
    static const char *const others[] = {"start_depth", "peak_depth",      "peak_level",
                                         "arrival",     "peak_speed",      "peak_hazard",
                                         "peak_time",   MESH_PIXEL_FIELDS, NULL};
    return index < FLAT_FIELDS ? swe_state_field_name(state, index)
                               : swi_name_in_array(others, index - FLAT_FIELDS);
}

swe_status swe_stepper_sample_pixels(const swe_stepper *stepper, double time, const char *field,
                                     size_t first_row, size_t rows, double *values, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    size_t index = 0;
    TRY(swi_check_pixel_rows(stepper->mesh, first_row, rows, values, count));
    TRY(swi_find_name("field of pixels", field, field_name, stepper->state, &index));
    TRY(swe_stepper_sample_range(stepper, time, index < MAPS ? field : "bed", 0, NULL, 0));
    if (index >= MAPS)
        return swe_mesh_sample_pixels(stepper->mesh, field, first_row, rows, values, count);
    const mapped_run run = {.state = stepper->state,
                            .maxima = &stepper->maxima,
                            .step = &stepper->last_step,
                            .time = index < FLAT_FIELDS ? time : stepper->state->time,
                            .has_stepped = stepper->driver.steps > 0,
                            .has_rained = has_rained(&stepper->ledger)};
    if (rows == 0) return SWE_OK;
    return swi_map_field(&run, index, (row_range){first_row, first_row + rows}, values);
}
