/* The second-order corrections of an upwind flux: of its waves, and MacCormack's. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* The flux-limited correction: F += ½ sign(λ) (1 − |λ| Δt / Δx) φ Z (1, λ) for each wave, where Z
 * is the flux that it carries and φ compares that with the same wave at the next face upwind. */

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

/* MacCormack's corrector (Lin, Lai and Guo 2003): F += (φ⁺ w⁺ − φ⁻ w⁻) / 2, where each term is
 * limited, component by component, against the one at the next face upwind. */

static void copy(const channel_strip *s, double *to, const double *from) {
    memcpy(to + s->first, from + s->first, s->count * sizeof *to);
}

swe_status swi_channel_keep_prediction(const channel_strip *s) {
    TRY(swi_channel_reconstruct(s));
    const reach_water *kept = &s->cells->split.predicted, *w = &s->cells->start;
    copy(s, kept->depth, w->depth);
    copy(s, kept->area, w->area);
    copy(s, kept->width, w->width);
    copy(s, kept->velocity, w->velocity);
    copy(s, kept->discharge, w->discharge);
    for (int end = UPSTREAM; end < ENDS; end++) {
        const end_water *to = &s->cells->split.predicted_end[end], *at = &s->cells->face[end].water;
        copy(s, to->depth, at->depth);
        copy(s, to->velocity, at->velocity);
        copy(s, to->bed_rise, at->bed_rise);
    }
    return SWE_OK;
}

swe_status swi_channel_find_antidiffusion(const channel_strip *s, face_run run) {
    channel_workspace *work = s->work;
    const split_cells *split = &s->cells->split;
    swe_bed_batch steps;
    TRY(swi_channel_ready_faces(s, run, &split->predicted_end[DOWNSTREAM],
                                &split->predicted_end[UPSTREAM], &work->predicted_faces, &steps));

    strip(*terms)[FLUX_PARTS] = (strip(*)[FLUX_PARTS])(work->scratch + 1);
    TRY(swi_find_antidiffusion(s->with, run.count, &work->faces, &work->predicted_faces, terms));
    for (int from = LEFT; from <= RIGHT; from++)
        for (size_t part = WATER_FLUX; part <= NORMAL_FLUX; part++)
            memcpy(split->term[from][part] + run.left, terms[from][part],
                   run.count * sizeof(double));
    return SWE_OK;
}

static swe_status limit_term(const channel_strip *s, face_run run, int from, size_t part) {
    const cell_faces *out = &s->cells->face[DOWNSTREAM], *in = &s->cells->face[UPSTREAM];
    const double *terms = s->cells->split.term[from][part];
    double *upwind = s->work->scratch[0], *limited = s->work->scratch[1];
    swi_channel_next_faces(s, run, from == LEFT ? UPSTREAM : DOWNSTREAM, terms, upwind);
    TRY(swi_limit(s->with, run.count, upwind, terms + run.left, limited));

    double *left = (part == WATER_FLUX ? out->mass : out->momentum) + run.left,
           *right = (part == WATER_FLUX ? in->mass : in->momentum) + run.right;
    const double half = from == LEFT ? 0.5 : seen_from_other_side(part, 0.5);
    FOR_EACH (i, run.count) {
        left[i] += half * limited[i];
        right[i] += half * limited[i];
    }
    return SWE_OK;
}

static void average(const channel_strip *s, double *mean, const double *a, const double *b) {
    FOR_EACH (i, s->count) mean[s->first + i] = 0.5 * (a[s->first + i] + b[s->first + i]);
}

/* Friction and the other forces act on the mean of the start and the prediction. */
static void centre_in_time(const channel_strip *s) {
    const reach_water *w = &s->cells->midway, *a = &s->cells->start,
                      *b = &s->cells->split.predicted;
    average(s, w->depth, a->depth, b->depth);
    average(s, w->area, a->area, b->area);
    average(s, w->width, a->width, b->width);
    average(s, w->velocity, a->velocity, b->velocity);
    average(s, w->discharge, a->discharge, b->discharge);
}

swe_status swi_channel_limit_antidiffusion(const channel_strip *s) {
    FOR_RUNS (run, s)
        for (int from = LEFT; from <= RIGHT; from++)
            for (size_t part = WATER_FLUX; part <= NORMAL_FLUX; part++)
                TRY(limit_term(s, run, from, part));
    centre_in_time(s);
    return SWE_OK;
}
