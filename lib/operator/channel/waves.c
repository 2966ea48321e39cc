/* The flux-limited correction: F += ½ sign(λ) (1 − |λ| Δt / Δx) φ Z (1, λ) for each wave, where Z
 * is the flux that it carries and φ compares that with the same wave at the next face upwind. */
#include "core/error.h"
#include "operator/channel/sweep.h"

static double per_distance(const reach_cell *left) {
    return left->face[DOWNSTREAM].scale * left->per_length;
}

/* The gradient of a wave's flux at the face downstream of a cell; none at a link. */
static double wave_gradient(const channel_strip *s, size_t left, int wave) {
    if (!has_flux_downstream(s, left)) return 0;
    return s->op->cells[left].wave_flux[wave] * per_distance(&s->op->cells[left]);
}

static swe_status limit_wave(const channel_strip *s, int wave) {
    reach_cell *cells = s->op->cells;
    double *upwind = s->work->scratch[0], *here = s->work->scratch[1],
           *limited = s->work->scratch[2];
    for (size_t i = 0; i < s->count; i++) {
        const reach_cell *left = &cells[s->first + i];
        here[i] = wave_gradient(s, s->first + i, wave);
        upwind[i] = wave_gradient(
            s, left->face[left->wave_speed[wave] > 0 ? UPSTREAM : DOWNSTREAM].neighbour, wave);
    }
    TRY(swi_limit(s->with, s->count, upwind, here, limited));

    for (size_t i = 0; i < s->count; i++) {
        reach_cell *left = &cells[s->first + i];
        if (!has_flux_downstream(s, s->first + i)) continue;
        reach_cell *right = &cells[left->face[DOWNSTREAM].neighbour];
        double speed = left->wave_speed[wave], length = 1 / (speed > 0 ? left : right)->per_length;
        double flux =
            (speed > 0 ? 0.5 : -0.5) * greater(0, length - fabs(speed) * s->job->dt) * limited[i];
        right->face[UPSTREAM].mass = left->face[DOWNSTREAM].mass += flux;
        left->face[DOWNSTREAM].momentum += flux * speed;
        right->face[UPSTREAM].momentum += flux * speed;
    }
    return SWE_OK;
}

swe_status swi_channel_limit_waves(const channel_strip *s) {
    TRY(limit_wave(s, SLOW));
    return limit_wave(s, FAST);
}
