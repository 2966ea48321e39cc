/* Reading the totals of a run and the ledger's accounts. */
#include "core/fpmode.h"
#include "mesh/channel.h"
#include "stepper/stepper.h"

enum { CELLS, STEPS, RETRIES, TIME, SECONDS, FACE_FLUXES, OVERTOPPED, FIRST_VOLUME };
enum { START = FIRST_VOLUME, END, IN, OUT, ERROR, RAIN_GAP, TOTALS };
static const char *const total_names[TOTALS + 1] = {
    "cells",      "steps",       "retries",          "time",
    "seconds",    "face_fluxes", "overtopped_cells", "volume_start",
    "volume_end", "volume_in",   "volume_out",       "volume_error",
    "rain_gap"};

const char *swe_stepper_total_name(const swe_stepper *stepper, size_t index) {
    if (!stepper || (index == RAIN_GAP && stepper->model.forcing.rain.gap == 0)) return NULL;
    return swi_name_in_array(total_names, index);
}

const char *swe_stepper_account_name(const swe_stepper *stepper, size_t index) {
    return stepper && index < stepper->ledger.count ? stepper->ledger.titles.names[index] : NULL;
}

static entry balance_of(const swe_stepper *stepper, size_t index) {
    const account *a = &stepper->ledger.accounts[index];
    entry unbooked = {0};
    if (index == HOST_ACCOUNT && stepper->driver.steps > 0)
        unbooked = swi_ledger_unbooked(&stepper->ledger, stepper->state);
    return (entry){sum_value(a->in) + unbooked.in, sum_value(a->out) + unbooked.out};
}

swe_status swe_stepper_get_account(const swe_stepper *stepper, const char *title, double *volume_in,
                                   double *volume_out) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(volume_in);
    REQUIRE(volume_out);
    size_t index = 0;
    TRY(swi_name_table_find(&stepper->ledger.titles, "account", title, &index));
    entry balance = balance_of(stepper, index);
    *volume_in = balance.in;
    *volume_out = balance.out;
    return SWE_OK;
}

static swe_status find_volumes(const swe_stepper *stepper, double *totals) {
    TRY(swi_water_volume(stepper->mesh, &stepper->state->water, &totals[END]));
    totals[START] = stepper->driver.steps > 0 ? stepper->ledger.volume_start : totals[END];
    for (size_t k = 0; k < stepper->ledger.count; k++) {
        totals[IN] += balance_of(stepper, k).in;
        totals[OUT] += balance_of(stepper, k).out;
    }
    totals[ERROR] = (totals[END] - totals[START]) - (totals[IN] - totals[OUT]);
    return SWE_OK;
}

static size_t count_overtopped(const swe_stepper *stepper) {
    const channel *c = swi_as_channel(stepper->mesh);
    size_t count = 0;
    for (size_t cell = 0; c && cell < c->mesh.cell_count; cell++)
        count += peak_depth(stepper, cell) > c->cells[cell].bank + DRY_DEPTH;
    return count;
}

swe_status swe_stepper_get_total(const swe_stepper *stepper, const char *total, double *value) {
    STANDARD_FP_MODE;
    REQUIRE(stepper);
    REQUIRE(value);
    size_t index = 0;
    TRY(swi_find_name("total", total, swi_name_in_array, total_names, &index));
    const swe_mesh *mesh = stepper->mesh;
    uint64_t face_fluxes = stepper->driver.system.face_fluxes;
    if (index == FACE_FLUXES) TRY(swi_team_count(mesh->team, &face_fluxes));
    double totals[TOTALS] = {[CELLS] = (double)(mesh->active_count + mesh->others_active),
                             [STEPS] = (double)stepper->driver.steps,
                             [RETRIES] = (double)stepper->driver.retries,
                             [TIME] = stepper->state->time,
                             [SECONDS] = stepper->driver.seconds,
                             [FACE_FLUXES] = (double)face_fluxes,
                             [RAIN_GAP] = stepper->model.forcing.rain.gap};
    if (index == OVERTOPPED) totals[index] = (double)count_overtopped(stepper);
    if (index >= FIRST_VOLUME && index <= ERROR) TRY(find_volumes(stepper, totals));
    *value = totals[index];
    return SWE_OK;
}
