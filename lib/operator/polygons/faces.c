/* The third phase: the fluxes. */
#include "operator/polygons/faces.h"
#include "core/error.h"
#include "operator/polygons/imposed.h"

/* Beyond an outer face a correction sees the mirror image in a wall, or else the same water. */
static swe_status ready(const polygon_strip *s, size_t count, const water_slot *at_sides,
                        face_water *faces) {
    double *left_share = s->work->scratch[LEFT_SHARE];
    for (size_t i = 0; i < count; i++) {
        const listed_face *face = s->work->listed[i];
        const side_water own = water_at(at_sides, face->side);
        left_share[i] = face->left_share;
        s->work->side[i] = face->side;
        put_side(&faces->side[LEFT], i, own, 1, 1);
        if (face->neighbour == NONE) {
            put_side(&faces->side[RIGHT], i, own, condition_at(s, face) ? 1 : -1, 1);
            faces->step[i] = 0;
        } else {
            const side_water other = water_at(at_sides, face->twin);
            put_side(&faces->side[RIGHT], i, other, -1, -1);
            faces->step[i] = step_between(own, other, s->cells->bed_step[face->side]);
        }
    }
    return swi_ready_faces(s->with, 0, count, left_share, faces, &s->work->fluxes);
}

/* Leaves the faces ready for the flux, with their terms found if the scheme corrects it. */
static swe_status prepare_batch(const polygon_strip *s, size_t count) {
    if (s->job->mode == SWEEP_SPLIT)
        TRY(ready(s, count, s->op->predicted_water, &s->work->predicted_faces));
    TRY(ready(s, count, s->op->water, &s->work->faces));
    return s->job->mode >= SWEEP_WAVES ? swi_find_terms(s, count) : SWE_OK;
}

INLINE side side_in(const face_side *s, size_t i) {
    return (side){s->over[i], s->normal[i], s->tangential[i], s->pressure[i], s->celerity[i]};
}

KERNEL(damp_vortices, (size_t count, const face_side *sides, face_fluxes *found),
       (count, sides, found)) {
    FOR_EACH (i, count)
        found->tangential[i] =
            with_vortices_damped(side_in(&sides[LEFT], i), side_in(&sides[RIGHT], i),
                                 found->mass[i], found->tangential[i]);
}

bed_slope swi_bed_slope_at(const layout *cells, size_t side_number) {
    const edge_geometry edge = edge_at(cells, side_number);
    const size_t cell = cells->neighbour[edge.twin];
    const double x = cells->bed_gradient[0][cell] + cells->bed_gradient[0][edge.neighbour],
                 y = cells->bed_gradient[1][cell] + cells->bed_gradient[1][edge.neighbour];
    return (bed_slope){cells->bed_step[side_number] / (edge.distance + cells->distance[edge.twin]),
                       0.5 * into_frame(edge.normal, x, y).y};
}

swe_status swi_find_step_fluxes(const polygon_strip *s, size_t count) {
    step_faces *steps = &s->work->steps;
    s->work->counts.large_steps++;
    TRY(swi_solve_steps(s->with, count, steps));
    if (s->op->damps_vortices)
        damp_vortices(s->with->isa, count, steps->faces.side, &steps->fluxes);
    return SWE_OK;
}

static swe_status redo_steps(const polygon_strip *s, size_t count) {
    polygon_workspace *work = s->work;
    const face_water *faces = &work->faces;
    uint16_t listed[STRIP_WIDTH];
    size_t steps = 0;
    for (size_t i = 0; i < count; i++) {
        const face_value left = value_in(&faces->side[LEFT], i),
                         right = value_in(&faces->side[RIGHT], i);
        if (!(step_margin_at(s->with->gravity, left, right, faces->step[i]) > 0)) continue;
        list_step(&work->steps, steps, left, right, faces->step[i],
                  swi_bed_slope_at(s->cells, work->side[i]));
        listed[steps++] = (uint16_t)i;
    }
    if (steps > 0) TRY(swi_find_step_fluxes(s, steps));
    s->state->face_fluxes += steps;
    for (size_t k = 0; k < steps; k++)
        take_step_fluxes(&work->steps, k, faces->step[listed[k]], &work->fluxes, listed[k]);
    return SWE_OK;
}

swe_status swi_find_inner_fluxes(const polygon_strip *s, size_t count) {
    TRY(swi_evaluate_flux(s->with, 0, count, &s->work->faces, &s->work->fluxes));
    if (s->op->damps_vortices)
        damp_vortices(s->with->isa, count, s->work->faces.side, &s->work->fluxes);
    if (climbs_steps(s->with)) TRY(redo_steps(s, count));
    if (s->op->imposed.set) swi_impose_on_batch(s, count);
    return SWE_OK;
}

static swe_status solve_inner(const polygon_strip *s, size_t count) {
    const face_fluxes *found = &s->work->fluxes;
    const double *far_tangential = s->op->imposed.set ? s->work->far_tangential : found->tangential;
    s->work->counts.listed_fluxes++;
    TRY(prepare_batch(s, count));
    TRY(swi_find_inner_fluxes(s, count));
    for (size_t i = 0; i < count; i++) {
        const listed_face *face = s->work->listed[i];
        const double mass = found->mass[i];
        add_flux(s->op, face->side, mass, found->momentum[LEFT][i], found->tangential[i]);
        add_flux(s->op, face->twin, -mass, found->momentum[RIGHT][i], far_tangential[i]);
    }
    return SWE_OK;
}

/* After the fused kernel, which knows no structures. Each side is solved again by its own cell. */
static swe_status redo_imposed(const polygon_strip *s, size_t count) {
    const face_fluxes *found = &s->work->fluxes;
    TRY(prepare_batch(s, count));
    TRY(swi_find_inner_fluxes(s, count));
    for (size_t i = 0; i < count; i++) {
        const listed_face *face = s->work->listed[i];
        const double force =
            level_force(s->with->gravity, greater(0, s->op->midway.depth[face->cell]),
                        water_at(s->op->water, face->side));
        set_flux(
            s->op, face->side,
            (face_flux){found->mass[i], force + found->momentum[LEFT][i], found->tangential[i]});
    }
    return SWE_OK;
}

static swe_status solve_outer(const polygon_strip *s, size_t count) {
    polygon_workspace *work = s->work;
    if (s->job->mode >= SWEEP_WAVES) TRY(prepare_batch(s, count));
    for (size_t i = 0; i < count; i++) {
        const listed_face *face = work->listed[i];
        const side_water w = water_at(s->op->water, face->side);
        TRY(solve_outer_face(s->with, condition_at(s, face) ? face->twin : NO_CELL,
                             (boundary_state){w.depth, w.normal, w.tangential},
                             s->cells->bed[face->cell] + w.bed_rise, &work->solved[i]));
    }
    TRY(swi_solve_boundary_faces(s->with, count, work->solved, &work->faces, &work->fluxes));
    for (size_t i = 0; i < count; i++)
        add_flux(s->op, work->listed[i]->side, work->fluxes.mass[i], work->fluxes.momentum[LEFT][i],
                 work->fluxes.tangential[i]);
    return SWE_OK;
}

static swe_status solve_in_batches(const polygon_strip *s, const face_list *list,
                                   swe_status (*solve)(const polygon_strip *, size_t)) {
    const face_run faces = faces_of(list, s->first, s->end);
    for (const listed_face *face = faces.first; face < faces.end;) {
        size_t count = 0;
        for (; face < faces.end && count < STRIP_WIDTH; face++) {
            const size_t other = face->neighbour == NONE ? face->cell : face->neighbour;
            s->work->listed[count] = face;
            count += is_wanted(s, face->cell, other);
        }
        if (count > 0) TRY(solve(s, count));
        s->state->face_fluxes += count;
    }
    return SWE_OK;
}

swe_status swi_polygons_solve_faces(const polygon_strip *s) {
    if (is_empty(s->state->touched)) return SWE_OK;
    if (fuses_sides(s->op)) {
        TRY(swi_solve_fused_sides(s));
        if (s->op->imposed.set) TRY(solve_in_batches(s, &s->op->imposed.sides, redo_imposed));
    } else {
        TRY(solve_in_batches(s, &s->cells->inner, solve_inner));
    }
    return solve_in_batches(s, &s->cells->outer, solve_outer);
}
