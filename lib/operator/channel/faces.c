/* The fluxes through the faces between two cells. A strip has its cells' downstream faces. */
#include "core/error.h"
#include "operator/channel/sweep.h"

enum { LEFT_SHARE, FRICTION_LEFT, FRICTION_RIGHT, SOURCE, SPEEDS, STRENGTHS = SPEEDS + WAVES };

static swe_status correct(const channel_strip *s, face_run run, const swe_bed_batch *steps,
                          const swe_wave_batch *waves) {
    const plugin *bed = &s->with->scheme->part[BED];
    strip *scratch = s->work->scratch;
    FOR_EACH (i, run.count) {
        scratch[FRICTION_LEFT][i] = 0.5 * s->cells->friction[run.left + i];
        scratch[FRICTION_RIGHT][i] = 0.5 * s->cells->friction[run.right + i];
    }
    face_fluxes *found = &s->work->fluxes;
    swe_bed_correction batch = {BATCH_OF(swe_bed_correction, s->with->isa, waves->count),
                                .bed = steps,
                                .waves = waves,
                                .friction_left = scratch[FRICTION_LEFT],
                                .friction_right = scratch[FRICTION_RIGHT],
                                .mass = found->mass,
                                .momentum_left = found->momentum[LEFT],
                                .momentum_right = found->momentum[RIGHT],
                                .source = scratch[SOURCE]};
    bed->bed.correct(bed->data, &batch);
    return slot_outcome("bed treatment", bed, batch.status);
}

/* A wave carries λ α of the jump in flux, less its part of the source. In steady flow that is
 * nothing, so limiting it spoils no balance (Hubbard and García-Navarro 2000). */
KERNEL(keep_waves, (const channel_strip *s, face_run run), (s, run)) {
    const reach_cells *c = s->cells;
    strip *scratch = s->work->scratch, *speed = scratch + SPEEDS, *strength = scratch + STRENGTHS;
    const face_side *sides = s->work->faces.side;
    FOR_EACH (i, run.count) {
        const size_t cell = run.left + i;
        const double least_area = lesser(sides[LEFT].over[i], sides[RIGHT].over[i]);
        const double per_distance = c->face[DOWNSTREAM].scale[cell] * c->per_length[cell];
        const double part = scratch[SOURCE][i] / greater(TINY, speed[FAST][i] - speed[SLOW][i]);
        UNROLLED for (int w = SLOW; w < WAVES; w++) {
            const double flux = speed[w][i] * strength[w][i] + (w == SLOW ? part : -part);
            c->wave_speed[w][cell] = speed[w][i];
            c->wave_gradient[w][cell] = (least_area > 0 ? flux : 0) * per_distance;
        }
    }
}

static swe_status find_waves(const channel_strip *s, face_run run, const swe_bed_batch *steps) {
    strip *scratch = s->work->scratch;
    const face_side *sides = s->work->faces.side;
    const swe_face_state states[] = {swi_face_state(&sides[LEFT], 0),
                                     swi_face_state(&sides[RIGHT], 0)};
    swe_wave_batch waves;
    TRY(swi_find_waves(s->with, run.count, states, scratch + SPEEDS, scratch + STRENGTHS, &waves));
    memset(scratch[SOURCE], 0, run.count * sizeof(double));
    if (s->with->scheme->part[BED].bed.correct) TRY(correct(s, run, steps, &waves));
    if (s->job->mode == SWEEP_WAVES) keep_waves(s->with->isa, s, run);
    return SWE_OK;
}

KERNEL(gather,
       (const channel_strip *s, face_run run, const end_water *left, const end_water *right,
        face_water *faces),
       (s, run, left, right, faces)) {
    const cell_faces *out = &s->cells->face[DOWNSTREAM];
    FOR_EACH (i, run.count) {
        const size_t l = run.left + i, r = run.right + i;
        const side_water w[] = {{left->depth[l], left->velocity[l], 0, left->bed_rise[l]},
                                {right->depth[r], right->velocity[r], 0, right->bed_rise[r]}};
        UNROLLED for (int k = LEFT; k <= RIGHT; k++) {
            faces->side[k].depth[i] = w[k].depth;
            faces->side[k].normal[i] = w[k].normal;
        }
        faces->step[i] = step_between(w[LEFT], w[RIGHT], s->cells->bed[r] - s->cells->bed[l]);
        s->work->scratch[LEFT_SHARE][i] = 0.5 * out->scale[l];
    }
}

/* Turns the depths that the bed treatment has left in `over` into areas. */
KERNEL(fill_side, (face_run run, const row_cache *rows, double g, face_side *side_of),
       (run, rows, g, side_of)) {
    FOR_EACH (i, run.count)
        fill_section(side_of, i, cached_wetted(rows, run.left + i, side_of->over[i]), g);
}

KERNEL(fill_compound_side,
       (face_run run, const row_cache *rows, double g, face_side *side_of, double *excess),
       (run, rows, g, side_of, excess)) {
    FOR_EACH (i, run.count) {
        const wetted w = cached_wetted(rows, run.left + i, side_of->over[i]);
        fill_section(side_of, i, w, g);
        excess[i] = add_profile(side_of, i, cached_profile(rows, run.left + i, w));
    }
}

swe_status swi_channel_ready_faces(const channel_strip *s, face_run run, const end_water *left,
                                   const end_water *right, face_water *faces,
                                   swe_bed_batch *steps) {
    channel_workspace *work = s->work;
    gather(s->with->isa, s, run, left, right, faces);
    TRY(swi_treat_bed(s->with, 0, run.count, work->scratch[LEFT_SHARE], faces, &work->fluxes,
                      steps));
    TRY(swi_channel_climb_steps(s, run, faces));
    for (int k = LEFT; k <= RIGHT; k++) {
        const row_cache *rows = &s->cells->flux_rows[k];
        swi_follow_rows(s->with->isa, rows, run.left, run.count, faces->side[k].over);
        if (s->cells->is_compound)
            fill_compound_side(s->with->isa, run, rows, s->with->gravity, &faces->side[k],
                               work->excess_momentum[k]);
        else fill_side(s->with->isa, run, rows, s->with->gravity, &faces->side[k]);
    }
    return SWE_OK;
}

KERNEL(scatter, (const cell_faces *face, face_run run, const face_fluxes *found),
       (face, run, found)) {
    FOR_EACH (i, run.count) {
        face[DOWNSTREAM].mass[run.left + i] = face[UPSTREAM].mass[run.right + i] = found->mass[i];
        face[DOWNSTREAM].momentum[run.left + i] = found->momentum[LEFT][i];
        face[UPSTREAM].momentum[run.right + i] = found->momentum[RIGHT][i];
    }
}

static swe_status solve_run(const channel_strip *s, face_run run) {
    channel_workspace *work = s->work;
    const cell_faces *face = s->cells->face;
    swe_bed_batch steps;
    TRY(swi_channel_ready_faces(s, run, &face[DOWNSTREAM].water, &face[UPSTREAM].water,
                                &work->faces, &steps));
    TRY(swi_evaluate_flux(s->with, 0, run.count, &work->faces, &work->fluxes));
    for (int k = LEFT; s->cells->is_compound && k <= RIGHT; k++)
        FOR_EACH (i, run.count) work->fluxes.momentum[k][i] += work->excess_momentum[k][i];
    swi_channel_join_steps(s, run);
    if (s->job->mode == SWEEP_WAVES || s->with->scheme->part[BED].bed.correct)
        TRY(find_waves(s, run, &steps));
    scatter(s->with->isa, face, run, &work->fluxes);
    return s->job->mode == SWEEP_SPLIT ? swi_channel_find_antidiffusion(s, run) : SWE_OK;
}

swe_status swi_channel_solve_faces(const channel_strip *s) {
    FOR_RUNS (run, s) TRY(solve_run(s, run));
    return SWE_OK;
}
