#include "operator/faces.h"

#include "core/error.h"

KERNEL(fill_side, (size_t first, size_t count, double g, face_side *s), (first, count, g, s)) {
    FOR_EACH (k, count) {
        side filled = unit_side(g, s->over[first + k], 0, 0);
        s->pressure[first + k] = filled.pressure;
        s->celerity[first + k] = filled.c;
    }
}

/* `own` comes in as the bed treatment's rise of level. */
KERNEL(momentum_for_sides,
       (size_t first, size_t count, double g, const double *momentum, face_side *s, double *own),
       (first, count, g, momentum, s, own)) {
    FOR_EACH (k, count) {
        size_t i = first + k;
        own[i] = momentum_for_side(g, momentum[i], s->over[i], s->pressure[i], own[i]);
    }
}

swe_face_state swi_face_state(const face_side *s, size_t first) {
    return (swe_face_state){sizeof(swe_face_state), s->over + first,     s->normal + first,
                            s->tangential + first,  s->pressure + first, s->celerity + first};
}

swe_status swi_treat_bed(const numerics *with, size_t first, size_t count, const double *left_share,
                         face_water *given, face_fluxes *found, swe_bed_batch *steps) {
    const plugin *bed = &with->scheme->part[BED];
    *steps = (swe_bed_batch){BATCH_OF(swe_bed_batch, with->isa, count),
                             .depth_left = given->side[LEFT].depth + first,
                             .depth_right = given->side[RIGHT].depth + first,
                             .step = given->step + first,
                             .over_left = given->side[LEFT].over + first,
                             .over_right = given->side[RIGHT].over + first,
                             .rise_left = found->momentum[LEFT] + first,
                             .rise_right = found->momentum[RIGHT] + first,
                             .left_share = left_share};
    bed->bed.prepare(bed->data, steps);
    return slot_outcome("bed treatment", bed, steps->status);
}

swe_status swi_evaluate_flux(const numerics *with, size_t first, size_t count, face_water *given,
                             face_fluxes *found) {
    const plugin *flux = &with->scheme->part[FLUX];
    const swe_face_state states[] = {swi_face_state(&given->side[LEFT], first),
                                     swi_face_state(&given->side[RIGHT], first)};
    swe_flux_batch faces = {BATCH_OF(swe_flux_batch, with->isa, count),
                            .gravity = with->gravity,
                            .left = &states[LEFT],
                            .right = &states[RIGHT],
                            .mass = found->mass + first,
                            .momentum = given->momentum + first,
                            .tangential = found->tangential + first};
    flux->flux.evaluate(flux->data, &faces);
    TRY(slot_outcome("flux", flux, faces.status));
    for (int k = LEFT; k <= RIGHT; k++)
        momentum_for_sides(with->isa, first, count, with->gravity, given->momentum, &given->side[k],
                           found->momentum[k]);
    return SWE_OK;
}

void swi_fill_unit_sides(const numerics *with, size_t first, size_t count, face_water *given) {
    for (int k = LEFT; k <= RIGHT; k++)
        fill_side(with->isa, first, count, with->gravity, &given->side[k]);
}

swe_status swi_ready_faces(const numerics *with, size_t first, size_t count,
                           const double *left_share, face_water *given, face_fluxes *found) {
    swe_bed_batch steps;
    TRY(swi_treat_bed(with, first, count, left_share, given, found, &steps));
    swi_fill_unit_sides(with, first, count, given);
    return SWE_OK;
}

swe_status swi_solve_faces(const numerics *with, size_t first, size_t count, face_water *given,
                           face_fluxes *found) {
    TRY(swi_ready_faces(with, first, count, NULL, given, found));
    return swi_evaluate_flux(with, first, count, given, found);
}

static void put(face_side *s, size_t i, boundary_state w) {
    put_value(s, i, (face_value){w.depth, w.outward, w.tangential});
}

static void turn_back(const face_turn *turn, face_fluxes *found, size_t i) {
    const double normal = turn->share * found->momentum[LEFT][i],
                 tangential = turn->share * found->tangential[i];
    found->mass[i] *= turn->share;
    found->momentum[LEFT][i] = turn->cosine * normal + turn->sine * tangential;
    found->tangential[i] = turn->cosine * tangential - turn->sine * normal;
}

swe_status swi_solve_boundary_faces(const numerics *with, size_t count,
                                    const boundary_solution *solved, face_water *work,
                                    face_fluxes *found) {
    for (size_t i = 0; i < count; i++) {
        put(&work->side[LEFT], i, solved[i].inside);
        put(&work->side[RIGHT], i, solved[i].outside);
        work->step[i] = 0;
    }
    TRY(swi_solve_faces(with, 0, count, work, found));
    for (size_t i = 0; i < count; i++) {
        const boundary_solution *s = &solved[i];
        if (!s->flow_is_set) continue;
        found->mass[i] = s->flow;
        found->tangential[i] = s->flow * (s->flow > 0 ? s->inside : s->outside).tangential;
        if (!s->is_at_face) continue;
        const double pressure = unit_pressure(with->gravity, s->outside.depth);
        found->momentum[LEFT][i] =
            s->flow * s->outside.outward + (pressure - work->side[LEFT].pressure[i]);
    }
    for (size_t i = 0; i < count; i++)
        if (solved[i].turn) turn_back(solved[i].turn, found, i);
    return SWE_OK;
}
