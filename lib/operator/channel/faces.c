/* The fluxes through the faces between plain neighbours. A strip has its cells' downstream faces.
 */
#include "core/error.h"
#include "operator/channel/sweep.h"

enum { LEFT_SHARE, FRICTION_LEFT, FRICTION_RIGHT, SOURCE, SPEEDS, STRENGTHS = SPEEDS + WAVES };

static size_t gather(const channel_strip *s) {
    size_t count = 0;
    for (size_t cell = s->first; cell < s->first + s->count; cell++) {
        if (!has_flux_downstream(s, cell)) continue;
        const cell_face *left = &s->op->cells[cell].face[DOWNSTREAM];
        const cell_face *right = &s->op->cells[left->neighbour].face[UPSTREAM];
        put_face(s, cell, left, right, &s->work->faces, count);
        s->work->scratch[LEFT_SHARE][count] = 0.5 * left->scale;
        s->work->cell[count++] = cell;
    }
    return count;
}

static swe_status correct(const channel_strip *s, const swe_bed_batch *steps,
                          const swe_wave_batch *waves) {
    const plugin *bed = &s->with->scheme->part[BED];
    strip *scratch = s->work->scratch;
    for (size_t i = 0; i < waves->count; i++) {
        const reach_cell *left = &s->op->cells[s->work->cell[i]];
        scratch[FRICTION_LEFT][i] = 0.5 * left->friction;
        scratch[FRICTION_RIGHT][i] = 0.5 * s->op->cells[left->face[DOWNSTREAM].neighbour].friction;
    }
    face_fluxes *found = &s->work->fluxes;
    swe_bed_correction batch = {sizeof batch,
                                SWE_UNFINISHED,
                                s->with->isa,
                                waves->count,
                                steps,
                                waves,
                                scratch[FRICTION_LEFT],
                                scratch[FRICTION_RIGHT],
                                found->mass,
                                found->momentum[LEFT],
                                found->momentum[RIGHT],
                                scratch[SOURCE]};
    bed->bed.correct(bed->data, &batch);
    return slot_outcome("bed treatment", bed, batch.status);
}

/* A wave carries λ α of the jump in flux, less its part of the source. In steady flow that is
 * nothing, so limiting it spoils no balance (Hubbard and García-Navarro 2000). */
static swe_status find_waves(const channel_strip *s, const swe_bed_batch *steps) {
    strip *scratch = s->work->scratch, *speed = scratch + SPEEDS, *strength = scratch + STRENGTHS;
    const face_side *sides = s->work->faces.side;
    const swe_face_state states[] = {swi_face_state(&sides[LEFT], 0),
                                     swi_face_state(&sides[RIGHT], 0)};
    swe_wave_batch waves;
    TRY(swi_find_waves(s->with, steps->count, states, speed, strength, &waves));
    memset(scratch[SOURCE], 0, sizeof scratch[SOURCE]);
    if (s->with->scheme->part[BED].bed.correct) TRY(correct(s, steps, &waves));

    for (size_t i = 0; i < waves.count; i++) {
        reach_cell *left = &s->op->cells[s->work->cell[i]];
        bool is_wet = sides[LEFT].over[i] > 0 && sides[RIGHT].over[i] > 0;
        double part = scratch[SOURCE][i] / greater(TINY, speed[FAST][i] - speed[SLOW][i]);
        for (int w = SLOW; w < WAVES; w++) {
            left->wave_speed[w] = speed[w][i];
            left->wave_flux[w] =
                is_wet ? speed[w][i] * strength[w][i] + (w == SLOW ? part : -part) : 0;
        }
    }
    return SWE_OK;
}

swe_status swi_channel_ready_faces(const channel_strip *s, size_t count, face_water *faces,
                                   swe_bed_batch *steps) {
    channel_workspace *work = s->work;
    TRY(swi_treat_bed(s->with, 0, count, work->scratch[LEFT_SHARE], faces, &work->fluxes, steps));
    for (size_t i = 0; i < count; i++) {
        const section *shape = s->op->channel->cells[work->cell[i]].face_shape[DOWNSTREAM];
        uint32_t hint = s->op->cells[work->cell[i]].face[DOWNSTREAM].hint;
        fill_section(&faces->side[LEFT], i, shape, &hint, s->with->gravity);
        fill_section(&faces->side[RIGHT], i, shape, &hint, s->with->gravity);
    }
    return SWE_OK;
}

swe_status swi_channel_solve_faces(const channel_strip *s) {
    channel_workspace *work = s->work;
    const size_t count = gather(s);
    if (count == 0) return SWE_OK;
    swe_bed_batch steps;
    TRY(swi_channel_ready_faces(s, count, &work->faces, &steps));
    TRY(swi_evaluate_flux(s->with, 0, count, &work->faces, &work->fluxes));
    if (s->job->mode == SWEEP_WAVES || s->with->scheme->part[BED].bed.correct)
        TRY(find_waves(s, &steps));

    for (size_t i = 0; i < count; i++) {
        cell_face *left = &s->op->cells[work->cell[i]].face[DOWNSTREAM];
        cell_face *right = &s->op->cells[left->neighbour].face[UPSTREAM];
        left->mass = right->mass = work->fluxes.mass[i];
        left->momentum = work->fluxes.momentum[LEFT][i];
        right->momentum = work->fluxes.momentum[RIGHT][i];
    }
    return s->job->mode == SWEEP_SPLIT ? swi_channel_find_antidiffusion(s, count) : SWE_OK;
}
