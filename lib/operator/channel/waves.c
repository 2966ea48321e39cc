/* The flux-limited correction: F += ½ sign(λ) (1 − |λ| Δt / Δx) φ Z (1, λ) for each wave, where Z
 * is the flux that it carries and φ compares that with the same wave at the next face upwind. */
#include "core/error.h"
#include "operator/channel/sweep.h"

KERNEL(choose_upwind, (size_t count, const double *speed, const double *ahead, double *behind),
       (count, speed, ahead, behind)) {
    FOR_EACH (i, count) {
        const double if_forwards = behind[i], if_backwards = ahead[i];
        behind[i] = speed[i] > 0 ? if_forwards : if_backwards;
    }
}

KERNEL(add_wave, (const channel_strip *s, face_run run, const double *speed, const double *limited),
       (s, run, speed, limited)) {
    const cell_faces *out = &s->cells->face[DOWNSTREAM], *in = &s->cells->face[UPSTREAM];
    const double dt = s->job->dt, *length = s->cells->length;
    FOR_EACH (i, run.count) {
        const size_t left = run.left + i, right = run.right + i;
        const double behind = length[left], ahead = length[right];
        const double uncrossed = greater(0, (speed[i] > 0 ? behind : ahead) - fabs(speed[i]) * dt);
        const double flux = (speed[i] > 0 ? 0.5 : -0.5) * uncrossed * limited[i];
        in->mass[right] = out->mass[left] += flux;
        out->momentum[left] += flux * speed[i];
        in->momentum[right] += flux * speed[i];
    }
}

static swe_status limit_wave(const channel_strip *s, face_run run, int wave) {
    const double *speed = s->cells->wave_speed[wave] + run.left,
                 *gradients = s->cells->wave_gradient[wave];
    double *upwind = s->work->scratch[0], *ahead = s->work->scratch[1],
           *limited = s->work->scratch[2];
    swi_channel_next_faces(s, run, UPSTREAM, gradients, upwind);
    swi_channel_next_faces(s, run, DOWNSTREAM, gradients, ahead);
    choose_upwind(s->with->isa, run.count, speed, ahead, upwind);
    TRY(swi_limit(s->with, run.count, upwind, gradients + run.left, limited));
    add_wave(s->with->isa, s, run, speed, limited);
    return SWE_OK;
}

swe_status swi_channel_limit_waves(const channel_strip *s) {
    FOR_RUNS (run, s)
        for (int wave = SLOW; wave < WAVES; wave++) TRY(limit_wave(s, run, wave));
    return SWE_OK;
}
