/* The third phase: the fluxes. A face is solved by the cell whose side has the lower number. */
#include "core/error.h"
#include "operator/polygons/sweep.h"

enum { LEFT_SHARE = POLYGON_SCRATCH - 1 };

INLINE void put(face_side *to, size_t i, const side_water *w, double normal, double tangential) {
    to->depth[i] = w->depth;
    to->normal[i] = normal * w->normal;
    to->tangential[i] = tangential * w->tangential;
}

/* Beyond the rim the terms of a correction see the mirror image in a wall, or else the same water.
 */
static void gather(const polygon_strip *s, size_t count, const side_water *at_sides,
                   face_water *faces) {
    const double *bed = s->cells->mesh->bed;
    for (size_t i = 0; i < count; i++) {
        const side_link *link = &s->cells->links[s->work->side[i]];
        const side_water *own = &at_sides[s->work->side[i]];
        put(&faces->side[LEFT], i, own, 1, 1);
        if (link->neighbour == NONE) {
            put(&faces->side[RIGHT], i, own, condition_at(s, link) ? 1 : -1, 1);
            faces->step[i] = 0;
            continue;
        }
        const side_water *other = &at_sides[link->twin];
        put(&faces->side[RIGHT], i, other, -1, -1);
        faces->step[i] =
            (bed[link->neighbour] - bed[s->work->cell[i]]) + (other->bed_rise - own->bed_rise);
    }
}

static swe_status ready(const polygon_strip *s, size_t count, const side_water *at_sides,
                        face_water *faces) {
    double *left_share = s->work->scratch[LEFT_SHARE];
    for (size_t i = 0; i < count; i++) {
        const side_link *link = &s->cells->links[s->work->side[i]];
        const double beyond =
            (link->neighbour == NONE ? link : &s->cells->links[link->twin])->reach;
        left_share[i] = link->reach / (link->reach + beyond);
    }
    gather(s, count, at_sides, faces);
    return swi_ready_faces(s->with, 0, count, left_share, faces, &s->work->fluxes);
}

/* Leaves the faces ready for the flux, with their terms found if the scheme corrects it. */
static swe_status prepare_batch(const polygon_strip *s, size_t count) {
    if (s->job->mode == SWEEP_SPLIT)
        TRY(ready(s, count, s->op->predicted_water, &s->work->predicted_faces));
    TRY(ready(s, count, s->op->water, &s->work->faces));
    return s->job->mode >= SWEEP_WAVES ? swi_find_terms(s, count) : SWE_OK;
}

INLINE void add(side_flux *to, double mass, double normal, double tangential) {
    to->of[WATER_FLUX] = mass;
    to->of[NORMAL_FLUX] += normal;
    to->of[TANGENTIAL_FLUX] = tangential;
}

/* Triangles have velocities that whirl round a node and cross no side. A flux that keeps shear
 * sharp leaves them undamped, and they would grow until the limiter gives up second order. So a
 * face damps the jump in the reconstructed tangential velocity at least half as fast as a wave
 * would. */
KERNEL(damp_whirls, (size_t count, const face_side *sides, face_fluxes *found),
       (count, sides, found)) {
    const face_side *l = &sides[LEFT], *r = &sides[RIGHT];
    FOR_EACH (i, count) {
        const double jump_in_flow =
            0.25 * (r->tangential[i] - l->tangential[i]) *
            lesser(l->over[i] * l->celerity[i], r->over[i] * r->celerity[i]);
        const double damped =
            found->mass[i] * 0.5 * (l->tangential[i] + r->tangential[i]) - found->tangential[i];
        found->tangential[i] -= minmod(jump_in_flow - damped, jump_in_flow);
    }
}

static swe_status solve_inner(const polygon_strip *s, size_t count) {
    const face_fluxes *found = &s->work->fluxes;
    TRY(prepare_batch(s, count));
    TRY(swi_evaluate_flux(s->with, 0, count, &s->work->faces, &s->work->fluxes));
    if (s->op->damps_whirls)
        damp_whirls(s->with->isa, count, s->work->faces.side, &s->work->fluxes);
    for (size_t i = 0; i < count; i++) {
        const size_t own = s->work->side[i];
        add(&s->op->flux[own], found->mass[i], found->momentum[LEFT][i], found->tangential[i]);
        add(&s->op->flux[s->cells->links[own].twin], -found->mass[i], found->momentum[RIGHT][i],
            found->tangential[i]);
    }
    return SWE_OK;
}

static rim_solution solve_condition(const polygon_strip *s, size_t cell, size_t k) {
    static const rim_condition wall = {.kind = RIM_WALL};
    const side_link *link = &s->cells->links[k];
    const side_water *w = &s->op->water[k];
    const rim_condition *condition = condition_at(s, link);
    rim_solution solved = swi_rim_solve(
        condition ? condition : &wall, (rim_water){w->depth, w->normal, w->tangential},
        &swi_unit_section, s->cells->mesh->bed[cell] + w->bed_rise, s->with->gravity);
    if (!condition || condition->kind != RIM_OPEN) return solved;

    const double rise = w->bed_rise + (w->depth - greater(0, s->op->midway_depth[cell]));
    const rim_condition to_image = {RIM_OPEN,
                                    .jump[LEVEL] = swi_jump_beyond(s, cell, link).of[LEVEL]};
    solved.step = step_beyond(&to_image, &solved, 2 * rise);
    return solved;
}

static swe_status solve_outer(const polygon_strip *s, size_t count) {
    polygon_workspace *work = s->work;
    if (s->job->mode >= SWEEP_WAVES) TRY(prepare_batch(s, count));
    for (size_t i = 0; i < count; i++)
        work->solved[i] = solve_condition(s, work->cell[i], work->side[i]);
    TRY(swi_solve_rim_faces(s->with, count, work->solved, &work->faces, &work->fluxes));
    for (size_t i = 0; i < count; i++)
        add(&s->op->flux[work->side[i]], work->fluxes.mass[i], work->fluxes.momentum[LEFT][i],
            work->fluxes.tangential[i]);
    return SWE_OK;
}

INLINE swe_status solve_in_batches(const polygon_strip *s, bool on_rim) {
    const uint8_t *is_live = s->op->is_live;
    size_t count = 0;
    for (int cell = s->state->touched.from; cell < s->state->touched.to; cell++) {
        for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1]; k++) {
            const side_link *link = &s->cells->links[k];
            s->work->cell[count] = (size_t)cell;
            s->work->side[count] = k;
            if (link->neighbour == NONE) count += on_rim && is_live[cell];
            else count += !on_rim & (link->twin > k) & (is_live[cell] | is_live[link->neighbour]);
        }
        if (count == 0 || (count + MOST_SIDES <= STRIP_WIDTH && cell + 1 < s->state->touched.to))
            continue;
        TRY(on_rim ? solve_outer(s, count) : solve_inner(s, count));
        s->state->face_fluxes += count;
        count = 0;
    }
    return SWE_OK;
}

swe_status swi_polygons_solve_faces(const polygon_strip *s) {
    TRY(solve_in_batches(s, false));
    return solve_in_batches(s, true);
}
