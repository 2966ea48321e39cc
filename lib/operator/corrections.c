#include "operator/corrections.h"

#include "core/error.h"

swe_status swi_find_waves(const numerics *with, size_t count, const swe_face_state *states,
                          strip *speed, strip *strength, swe_wave_batch *waves) {
    const plugin *flux = &with->scheme->part[FLUX];
    *waves = (swe_wave_batch){
        sizeof *waves,    SWE_UNFINISHED,      with->isa,          count,
        with->gravity,    &states[LEFT],       &states[RIGHT],     speed[SLOW_WAVE],
        speed[FAST_WAVE], strength[SLOW_WAVE], strength[FAST_WAVE]};
    flux->flux.waves(flux->data, waves);
    return slot_outcome("flux", flux, waves->status);
}

/* F̂⁺ = F̂ − F̂⁻ on the predicted side, so the term is its whole flux less the two halves. */
KERNEL(subtract_halves,
       (size_t count, const swe_face_state *predicted, const strip *other_half, strip *term),
       (count, predicted, other_half, term)) {
    const swe_face_state state = *predicted;
    FOR_EACH (i, count) {
        face_flux whole = physical_flux(side_at(&state, i));
        const double parts[] = {whole.mass, whole.momentum, whole.tangential};
        UNROLLED for (size_t k = 0; k < FLUX_PARTS; k++) term[k][i] =
            parts[k] - (term[k][i] + other_half[k][i]);
    }
}

/* Both halves come from one call, so that they share whatever wave speed the splitting uses. */
static swe_status find_term(const numerics *with, size_t count, const swe_face_state *states,
                            int predicted, strip *term) {
    const plugin *flux = &with->scheme->part[FLUX];
    strip backward[FLUX_PARTS];
    swe_split_batch halves = {BATCH_OF(swe_split_batch, with->isa, count),
                              .gravity = with->gravity,
                              .left = &states[LEFT],
                              .right = &states[RIGHT],
                              .forward = (double *[]){term[0], term[1], term[2]},
                              .backward = (double *[]){backward[0], backward[1], backward[2]}};
    flux->flux.split(flux->data, &halves);
    TRY(slot_outcome("flux", flux, halves.status));
    subtract_halves(with->isa, count, &states[predicted], (const strip *)backward, term);
    return SWE_OK;
}

swe_status swi_find_antidiffusion(const numerics *with, size_t count, const face_water *start,
                                  const face_water *predicted, strip (*terms)[FLUX_PARTS]) {
    for (int from = LEFT; from <= RIGHT; from++) {
        swe_face_state states[2];
        states[from] = swi_face_state(&start->side[from], 0);
        states[1 - from] = swi_face_state(&predicted->side[1 - from], 0);
        TRY(find_term(with, count, states, 1 - from, terms[from]));
    }
    double *mass = terms[RIGHT][WATER_FLUX];
    for (size_t i = 0; i < count; i++) mass[i] = -mass[i];
    return SWE_OK;
}

swe_status swi_limit(const numerics *with, size_t count, const double *upwind, const double *here,
                     double *limited) {
    const plugin *limiter = &with->scheme->part[LIMITER];
    swe_limiter_batch batch = {sizeof batch, SWE_UNFINISHED, with->isa, count, upwind, here, NULL};
    batch.slope = limited;
    limiter->limiter.limit(limiter->data, &batch);
    return slot_outcome("limiter", limiter, batch.status);
}
