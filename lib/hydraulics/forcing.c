#include "hydraulics/forcing.h"

void swi_forcing_free(forcing *f) {
    swi_inflows_free(&f->inflows);
    swi_rain_free(&f->rain);
    swi_losses_free(&f->soil);
    free(f->fed);
}

swe_status swi_forcing_prepare(forcing *f, const swe_mesh *mesh, const tiling *tiles,
                               const numerics *with) {
    if (!f->fed) MAKE_ARRAY(f->fed, tiles->strip_count);
    memset(f->fed, 0, tiles->strip_count * sizeof *f->fed);
    for (size_t n = 0; n < f->inflows.count; n++)
        for (size_t k = 0; k < f->inflows.all[n].count; k++)
            swi_spans_include(tiles, f->fed, f->inflows.all[n].cells[k]);
    f->ground = (soil_view){&f->soil, mesh, tiles, with};
    TRY(swi_rain_prepare(&f->rain, mesh, tiles));
    return swi_losses_prepare(&f->soil, mesh, with->scheme, tiles);
}

double swi_forcing_next_knot(const forcing *f, double time) {
    double knot = swi_rain_next_knot(&f->rain, time);
    for (size_t k = 0; k < f->inflows.count; k++)
        knot = lesser(knot, swi_series_next_knot(&f->inflows.all[k].discharge, time));
    return knot;
}

swe_status swi_forcing_begin_attempt(forcing *f, const mesh_operator *op, const vector *start,
                                     double time, double dt) {
    if (!has_cumulative_losses(&f->soil)) return SWE_OK;
    sweep step = {.dt = dt, .from = start, .fed = f->fed};
    f->midway = (moment){time + dt / 2, time};
    swi_rain_apply(&f->rain, op, f->midway, &step);
    TRY(swi_infiltration_plan(f->ground, &step, f->fed));
    f->soil.is_planned = true;
    return SWE_OK;
}

void swi_forcing_end_attempt(forcing *f, const double weights[MOST_LOSS_SWEEPS]) {
    memcpy(f->soil.weights, weights, sizeof f->soil.weights);
    f->soil.is_planned = false;
}

swe_status swi_forcing_apply(forcing *f, const mesh_operator *op, moment when, sweep *job) {
    job->fed = f->fed;
    swi_inflows_apply(&f->inflows, when, job);
    swi_rain_apply(&f->rain, op, f->soil.is_planned ? f->midway : when, job);
    if (f->soil.is_planned) return swi_infiltration_apply(f->ground, job);
    job->exchanges[INFILTRATION] = (exchange){f->soil.of[INFILTRATION_RATE], 1, NULL};
    return SWE_OK;
}

swe_status swi_forcing_book(const forcing *f, const swe_mesh *mesh, moment when, const sweep *job,
                            int halvings, entry *rates) {
    rates[f->rain_account].in = job->rained;
    if (f->soil.is_planned) TRY(swi_infiltration_book(f->ground, job, rates));
    else rates[f->soil.accounts[SWE_LOSSES_CONSTANT]].out = job->infiltrated;
    return swi_inflows_book(&f->inflows, mesh, when, job, halvings, rates);
}

void swi_forcing_commit(forcing *f, double dt) {
    if (has_cumulative_losses(&f->soil)) swi_infiltration_commit(f->ground);
    if (f->rain.source && !f->rain.frame.is_known) f->rain.gap += dt;
}
