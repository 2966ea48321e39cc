/* The public calls that set the inflows and the rain, and the accounts of the losses. */
#include "core/fpmode.h"
#include "stepper/stepper.h"

swe_status swe_stepper_add_inflow(swe_stepper *stepper, const char *name, const size_t *cells,
                                  size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(name);
    if (count > 0) REQUIRE(cells);
    ledger *book = &stepper->ledger;
    TRY(swi_ledger_draft(book, "inflow ", name, &name));
    stepper->prepared = false;
    return swi_ledger_confirm(book, swi_inflows_add(&stepper->model.forcing.inflows, stepper->mesh,
                                                    name, book->count, cells, count));
}

swe_status swe_stepper_set_inflow_series(swe_stepper *stepper, const char *name,
                                         const double *times, const double *discharges,
                                         size_t count) {
    REQUIRE_IDLE(stepper);
    return swi_inflows_set(&stepper->model.forcing.inflows, stepper->mesh, name, times, discharges,
                           count);
}

swe_status swe_stepper_set_inflow(swe_stepper *stepper, const char *name, double discharge) {
    return swe_stepper_set_inflow_series(stepper, name, &(double){0}, &discharge, 1);
}

swe_status swe_stepper_set_rain_series(swe_stepper *stepper, const double *times,
                                       const double *rates, size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    return swi_rain_set(&stepper->model.forcing.rain, stepper->mesh, &(double){1}, 1, times, rates,
                        count);
}

swe_status swe_stepper_set_region_rain(swe_stepper *stepper, const char *name, const size_t *cells,
                                       size_t cell_count, const double *times, const double *rates,
                                       size_t count) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(name);
    if (cell_count > 0) REQUIRE(cells);
    if (cells) stepper->prepared = false;
    return swi_rain_set_region(&stepper->model.forcing.rain, stepper->mesh, name, cells, cell_count,
                               times, rates, count);
}

swe_status swe_stepper_set_rain_callback(swe_stepper *stepper, swe_rain_callback callback,
                                         void *data, swe_rain_release release) {
    STANDARD_FP_MODE;
    REQUIRE_IDLE(stepper);
    REQUIRE(callback);
    rain_source *source = NULL;
    MAKE_ARRAY(source, 1);
    *source = (rain_source){.ask = callback, .data = data, .release = release};
    const swe_status status =
        swi_rain_set_source(&stepper->model.forcing.rain, stepper->mesh, source);
    if (status != SWE_OK) free(source);
    return status;
}

swe_status swi_stepper_open_losses(swe_stepper *stepper, int model) {
    size_t *place = &stepper->model.forcing.soil.accounts[model];
    if (*place > 0) return SWE_OK;
    const char *name = swi_loss_model_names[model];
    TRY(swi_ledger_draft(&stepper->ledger, "infiltration ", name, &name));
    *place = stepper->ledger.count;
    return swi_ledger_confirm(&stepper->ledger, SWE_OK);
}

swe_status swi_stepper_survey_losses(swe_stepper *stepper) {
    soil_losses *soil = &stepper->model.forcing.soil;
    TRY(swi_losses_survey(soil, stepper->mesh, &stepper->scheme));
    for (int model = 0; model < LOSS_MODELS; model++)
        if (has_loss_model(soil, model)) TRY(swi_stepper_open_losses(stepper, model));
    return SWE_OK;
}
