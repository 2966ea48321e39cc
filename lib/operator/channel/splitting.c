/* MacCormack's corrector (Lin, Lai and Guo 2003): F += (φ⁺ w⁺ − φ⁻ w⁻) / 2, where each term is
 * limited, component by component, against the one at the next face upwind. */
#include "core/error.h"
#include "operator/channel/sweep.h"

swe_status swi_channel_keep_prediction(const channel_strip *s) {
    TRY(swi_channel_reconstruct(s));
    for (size_t cell = s->first; cell < s->first + s->count; cell++) {
        const reach_cell *own = &s->op->cells[cell];
        s->op->split[cell] =
            (split_cell){.predicted = own->start,
                         .predicted_face = {own->face[UPSTREAM], own->face[DOWNSTREAM]}};
    }
    return SWE_OK;
}

swe_status swi_channel_find_antidiffusion(const channel_strip *s, size_t count) {
    channel_workspace *work = s->work;
    face_water *faces = &work->predicted_faces;
    for (size_t i = 0; i < count; i++) {
        const size_t cell = work->cell[i];
        const cell_face *left = &s->op->split[cell].predicted_face[DOWNSTREAM];
        put_face(s, cell, left, &s->op->split[left->neighbour].predicted_face[UPSTREAM], faces, i);
    }
    swe_bed_batch steps;
    TRY(swi_channel_ready_faces(s, count, faces, &steps));

    strip(*terms)[FLUX_PARTS] = (strip(*)[FLUX_PARTS])(work->scratch + 1);
    TRY(swi_find_antidiffusion(s->with, count, &work->faces, faces, terms));
    for (size_t i = 0; i < count; i++)
        for (int from = LEFT; from <= RIGHT; from++)
            for (size_t part = WATER_FLUX; part <= NORMAL_FLUX; part++)
                s->op->split[work->cell[i]].term[from][part] = terms[from][part][i];
    return SWE_OK;
}

static swe_status limit_term(const channel_strip *s, int from, size_t part) {
    reach_cell *cells = s->op->cells;
    double *upwind = s->work->scratch[0], *here = s->work->scratch[1],
           *limited = s->work->scratch[2];
    for (size_t i = 0; i < s->count; i++) {
        const size_t next =
            cells[s->first + i].face[from == LEFT ? UPSTREAM : DOWNSTREAM].neighbour;
        here[i] = s->op->split[s->first + i].term[from][part];
        upwind[i] = next == NO_CELL ? 0 : s->op->split[next].term[from][part];
    }
    TRY(swi_limit(s->with, s->count, upwind, here, limited));
    for (size_t i = 0; i < s->count; i++) {
        cell_face *left = &cells[s->first + i].face[DOWNSTREAM];
        if (!has_flux_downstream(s, s->first + i)) continue;
        cell_face *right = &cells[left->neighbour].face[UPSTREAM];
        const double flux = 0.5 * (from == LEFT ? limited[i] : seen_from_beyond(part, limited[i]));
        *(part == WATER_FLUX ? &left->mass : &left->momentum) += flux;
        *(part == WATER_FLUX ? &right->mass : &right->momentum) += flux;
    }
    return SWE_OK;
}

/* Friction and the other forces act on the mean of the start and the prediction. */
static void centre_in_time(reach_water *w, reach_water predicted) {
    *w = (reach_water){0.5 * (w->depth + predicted.depth), 0.5 * (w->area + predicted.area),
                       0.5 * (w->width + predicted.width), 0.5 * (w->velocity + predicted.velocity),
                       0.5 * (w->discharge + predicted.discharge)};
}

swe_status swi_channel_limit_antidiffusion(const channel_strip *s) {
    for (int from = LEFT; from <= RIGHT; from++)
        for (size_t part = WATER_FLUX; part <= NORMAL_FLUX; part++) TRY(limit_term(s, from, part));
    for (size_t cell = s->first; cell < s->first + s->count; cell++)
        centre_in_time(&s->op->cells[cell].midway, s->op->split[cell].predicted);
    return SWE_OK;
}
