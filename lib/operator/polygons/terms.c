/* The terms of a second-order correction at a batch of faces, before they are limited. */
#include "core/error.h"
#include "operator/polygons/faces.h"

/* The twin, if there is one, gets the same terms the other way round. */
static void share_with_twin(const polygon_strip *s, const listed_face *face) {
    if (face->neighbour == NONE) return;
    const side_terms *given = &s->op->terms[face->side];
    side_terms *twin = &s->op->terms[face->twin];
    memcpy(twin->outgoing, given->incoming, sizeof twin->outgoing);
    memcpy(twin->incoming, given->outgoing, sizeof twin->incoming);
    twin->speed[SLOW_WAVE] = -given->speed[FAST_WAVE];
    twin->speed[FAST_WAVE] = -given->speed[SLOW_WAVE];
    twin->mean_tangential = -given->mean_tangential;
}

/* A wave carries λ α of the jump in flux. The shear wave is what the other two leave of the jump in
 * h v, at Roe's mean ṽ. From the far side, the slow and the fast wave change places. */
static swe_status find_wave_terms(const polygon_strip *s, size_t count) {
    strip *speed = s->work->scratch, *strength = s->work->scratch + 2;
    const face_side *l = &s->work->faces.side[LEFT], *r = &s->work->faces.side[RIGHT];
    const swe_face_state states[] = {swi_face_state(l, 0), swi_face_state(r, 0)};
    TRY(swi_find_waves(s->with, count, states, speed, strength, &(swe_wave_batch){0}));
    for (size_t i = 0; i < count; i++) {
        side_terms *terms = &s->op->terms[s->work->listed[i]->side];
        *terms = (side_terms){0};
        if (l->over[i] > 0 && r->over[i] > 0) {
            const double cl = l->celerity[i], cr = r->celerity[i];
            const double v = (cl * l->tangential[i] + cr * r->tangential[i]) / (cl + cr);
            const double slow = speed[SLOW_WAVE][i] * strength[SLOW_WAVE][i],
                         fast = speed[FAST_WAVE][i] * strength[FAST_WAVE][i];
            const double shear =
                0.5 * (speed[SLOW_WAVE][i] + speed[FAST_WAVE][i]) *
                (r->over[i] * (r->tangential[i] - v) - l->over[i] * (l->tangential[i] - v));
            *terms = (side_terms){.outgoing = {slow, fast, shear},
                                  .incoming = {fast, slow, -shear},
                                  .speed = {speed[SLOW_WAVE][i], speed[FAST_WAVE][i]},
                                  .mean_tangential = v};
        }
        share_with_twin(s, s->work->listed[i]);
    }
    return SWE_OK;
}

static swe_status find_split_terms(const polygon_strip *s, size_t count) {
    strip(*found)[FLUX_PARTS] = (strip(*)[FLUX_PARTS])s->work->scratch;
    TRY(swi_find_antidiffusion(s->with, count, &s->work->faces, &s->work->predicted_faces, found));
    for (size_t i = 0; i < count; i++) {
        side_terms *terms = &s->op->terms[s->work->listed[i]->side];
        for (size_t part = 0; part < FLUX_PARTS; part++) {
            terms->outgoing[part] = found[LEFT][part][i];
            terms->incoming[part] = found[RIGHT][part][i];
        }
        share_with_twin(s, s->work->listed[i]);
    }
    return SWE_OK;
}

swe_status swi_find_terms(const polygon_strip *s, size_t count) {
    return s->job->mode == SWEEP_WAVES ? find_wave_terms(s, count) : find_split_terms(s, count);
}
