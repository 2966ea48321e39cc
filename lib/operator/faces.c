#include "operator/faces.h"

#include "core/error.h"
#include "core/kernel.h"

/* `thrust` comes in as the bed treatment's rise of level. */
KERNEL(fill_side, (size_t first, size_t count, double g, const face_side *side, double *thrust),
       (first, count, g, side, thrust)) {
    const face_side s = *side;
    FOR_EACH (k, count) {
        size_t i = first + k;
        double h = s.over[i], gh = g * h, pressure = 0.5 * gh * h;
        s.pressure[i] = pressure;
        s.celerity[i] = sqrt(gh);
        thrust[i] = gh * thrust[i] - pressure;
    }
}

static swe_face_state face_state(const face_side *s, size_t first) {
    return (swe_face_state){sizeof(swe_face_state), s->over + first,     s->normal + first,
                            s->tangential + first,  s->pressure + first, s->celerity + first};
}

swe_status swi_solve_faces(const physics *with, size_t first, size_t count, const face_water *given,
                           const face_fluxes *found) {
    const plugin *bed = &with->scheme->part[BED], *flux = &with->scheme->part[FLUX];
    const face_side *left = &given->side[LEFT], *right = &given->side[RIGHT];
    swe_bed_batch steps = {.size = sizeof steps,
                           .status = SWE_UNFINISHED,
                           .isa = with->isa,
                           .count = count,
                           .depth_left = left->depth + first,
                           .depth_right = right->depth + first,
                           .step = given->step + first,
                           .over_left = left->over + first,
                           .over_right = right->over + first,
                           .rise_left = found->thrust[LEFT] + first,
                           .rise_right = found->thrust[RIGHT] + first};
    bed->bed.prepare(bed->data, &steps);
    TRY(slot_outcome("bed treatment", bed, steps.status));

    fill_side(with->isa, first, count, with->gravity, left, found->thrust[LEFT]);
    fill_side(with->isa, first, count, with->gravity, right, found->thrust[RIGHT]);
    const swe_face_state states[] = {face_state(left, first), face_state(right, first)};
    swe_flux_batch faces = {.size = sizeof faces,
                            .status = SWE_UNFINISHED,
                            .isa = with->isa,
                            .count = count,
                            .gravity = with->gravity,
                            .left = &states[LEFT],
                            .right = &states[RIGHT],
                            .mass = found->mass + first,
                            .momentum = found->momentum + first,
                            .tangential = found->tangential + first};
    flux->flux.evaluate(flux->data, &faces);
    return slot_outcome("flux", flux, faces.status);
}
