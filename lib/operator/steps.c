#include "operator/steps.h"

#include "core/error.h"

KERNEL(note_low_side, (size_t count, step_faces *s), (count, s)) {
    const face_side *low = &s->faces.side[LEFT];
    FOR_EACH (i, count) {
        s->low_velocity[i] = low->normal[i];
        s->along_bank[i] = share_along_bank(low->normal[i], low->tangential[i], s->bed_slope[0][i],
                                            s->bed_slope[1][i]);
    }
}

KERNEL(join_low_side, (size_t count, double g, step_faces *s), (count, g, s)) {
    const face_side *low = &s->faces.side[LEFT];
    double *own = s->fluxes.momentum[LEFT];
    FOR_EACH (i, count)
        own[i] = momentum_below_step(
            g, (step_water){low->depth[i], s->low_velocity[i]}, s->weight[i],
            (step_flux){s->fluxes.mass[i], s->faces.momentum[i], own[i], low->normal[i]});
}

static swe_status climb(const numerics *with, size_t count, step_faces *s) {
    const plugin *bed = &with->scheme->part[BED];
    face_side *low = &s->faces.side[LEFT], *top = &s->faces.side[RIGHT];
    swe_bed_step_batch batch = {BATCH_OF(swe_bed_step_batch, with->isa, count),
                                .gravity = with->gravity,
                                .height = s->faces.step,
                                .depth_low = low->depth,
                                .velocity_low = s->low_velocity,
                                .depth_top = top->depth,
                                .velocity_top = top->normal,
                                .along_bank = s->along_bank,
                                .over = low->over,
                                .velocity = low->normal,
                                .weight = s->weight};
    bed->bed.climb(bed->data, &batch);
    return slot_outcome("bed treatment", bed, batch.status);
}

swe_status swi_solve_steps(const numerics *with, size_t count, step_faces *s) {
    /* For the stock methods the last face fills up its vector: a remainder would be slower. */
    const face_side *sides = s->faces.side;
    for (const size_t last = count - 1; with->fuses_faces && count % LANES != 0; count++)
        list_step(s, count, value_in(&sides[LEFT], last), value_in(&sides[RIGHT], last),
                  s->faces.step[last], (bed_slope){0, 0});

    swe_bed_batch spent;
    TRY(swi_treat_bed(with, 0, count, NULL, &s->faces, &s->fluxes, &spent));
    note_low_side(with->isa, count, s);
    TRY(climb(with, count, s));
    swi_fill_unit_sides(with, 0, count, &s->faces);
    TRY(swi_evaluate_flux(with, 0, count, &s->faces, &s->fluxes));
    join_low_side(with->isa, count, with->gravity, s);
    return SWE_OK;
}
