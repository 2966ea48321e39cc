/* The public calls that set the inflows and the rain. */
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
