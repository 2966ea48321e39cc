/* The corrections that each quadrilateral sends through its sides. A term that leaves by one side
 * is limited against the one that comes in by the opposite side. */
#include "core/error.h"
#include "operator/polygons/sweep.h"

/* ½ (1 − λ Δt / Δx) φ Z r for each wave that runs outwards (LeVeque 1997). */
static side_flux correct_waves(const double *limited, double slow, double fast, double v,
                               double dt_per_distance) {
    const double speed[] = {slow, fast, 0.5 * (slow + fast)};
    double sent[FLUX_PARTS];
    for (size_t w = 0; w < FLUX_PARTS; w++)
        sent[w] = speed[w] > 0 ? 0.5 * greater(0, 1 - speed[w] * dt_per_distance) * limited[w] : 0;
    const double mass = sent[SLOW_WAVE] + sent[FAST_WAVE];
    return (side_flux){
        {mass, sent[SLOW_WAVE] * slow + sent[FAST_WAVE] * fast, mass * v + sent[SHEAR_WAVE]}};
}

/* The change in half a step of (h, h u, h v) by the waves that enter through two opposite sides. */
static cell_water change_by_waves(const polygon_strip *s, size_t cell, size_t first) {
    const cell_values own = start_of(s->op, cell);
    cell_water change = {{0}};
    for (size_t k = first; k < MOST_SIDES; k += 2) {
        const size_t own_side = side_of(s->cells, cell, k);
        const side_link link = link_at(s->cells, own_side);
        const double nx = link.normal_x, ny = link.normal_y;
        const side_flux flux = flux_of(s->op, own_side);
        const double carried = own.depth * (own.u * nx + own.v * ny);
        const double ratio = 0.5 * s->job->dt * link.length * s->cells->per_area[cell];
        change.of[MASS] += ratio * (carried - flux.of[WATER_FLUX]);
        change.of[MOMENTUM_X] +=
            ratio * (carried * own.u - (flux.of[NORMAL_FLUX] * nx - flux.of[TANGENTIAL_FLUX] * ny));
        change.of[MOMENTUM_Y] +=
            ratio * (carried * own.v - (flux.of[NORMAL_FLUX] * ny + flux.of[TANGENTIAL_FLUX] * nx));
    }
    return change;
}

/* Transverse propagation: that change is split into the waves along a normal, and those that run
 * outwards are carried across. */
static void add_transverse(double g, cell_values own, cell_water change, double nx, double ny,
                           side_flux *sent) {
    if (own.depth == 0) return;
    const double u = own.u * nx + own.v * ny, v = own.v * nx - own.u * ny, c = sqrt(g * own.depth);
    const double h = change.of[MASS], qx = change.of[MOMENTUM_X], qy = change.of[MOMENTUM_Y];
    const double excess = ((qx * nx + qy * ny) - u * h) / c;
    const double slow = greater(0, u - c) * 0.5 * (h - excess),
                 fast = greater(0, u + c) * 0.5 * (h + excess);
    sent->of[WATER_FLUX] += slow + fast;
    sent->of[NORMAL_FLUX] += slow * (u - c) + fast * (u + c);
    sent->of[TANGENTIAL_FLUX] += (slow + fast) * v + greater(0, u) * ((qy * nx - qx * ny) - v * h);
}

static side_flux halved(const double *term) {
    return (side_flux){{0.5 * term[0], 0.5 * term[1], 0.5 * term[2]}};
}

/* Beyond an outer side the same water sends its own correction. */
static void send(const polygon_strip *s, size_t cell, size_t k, const double *limited) {
    const side_link link = link_at(s->cells, side_of(s->cells, cell, k));
    side_terms *terms = &s->op->terms[side_of(s->cells, cell, k)];
    if (s->job->mode == SWEEP_SPLIT) {
        terms->sent = halved(limited);
        terms->received = halved(terms->incoming);
        return;
    }
    const double beyond = link.twin == NONE ? link.reach : link_at(s->cells, link.twin).reach;
    cell_water change = change_by_waves(s, cell, (k + 1) % 2);
    /* What suits this cell's depth would shoot much thinner water away. */
    const double thinner =
        s->op->start.depth[link.neighbour] / greater(TINY, s->op->start.depth[cell]);
    for (size_t n = 0; n < CONSERVED; n++) change.of[n] *= lesser(1, 2 * thinner);
    const double g = s->with->gravity, nx = link.normal_x, ny = link.normal_y;
    terms->sent = correct_waves(limited, terms->speed[SLOW_WAVE], terms->speed[FAST_WAVE],
                                terms->mean_tangential, s->job->dt / (link.reach + beyond));
    add_transverse(g, start_of(s->op, cell), change, nx, ny, &terms->sent);
    terms->received = (side_flux){{0}};
    if (link.twin == NONE)
        add_transverse(g, start_of(s->op, cell), change, -nx, -ny, &terms->received);
}

static bool has_flux(const polygon_strip *s, size_t cell, side_link link) {
    return link.length > 0 && (s->op->is_live[cell] || s->op->is_live[link.neighbour]) &&
           is_solved(s->with->within, cell, link.neighbour);
}

static swe_status correct_block(const polygon_strip *s, block b) {
    polygon_workspace *work = s->work;
    size_t count = 0;
    for (size_t cell = b.first; cell < b.end; cell++)
        for (size_t k = 0; k < MOST_SIDES; k++) {
            const size_t own = side_of(s->cells, cell, k),
                         opposite = side_of(s->cells, cell, (k + 2) % MOST_SIDES);
            if (!has_flux(s, cell, link_at(s->cells, own))) continue;
            const bool has_upwind = has_flux(s, cell, link_at(s->cells, opposite));
            for (size_t n = 0; n < FLUX_PARTS; n++) {
                work->behind[n][count] = has_upwind ? s->op->terms[opposite].incoming[n] : 0;
                work->ahead[n][count] = s->op->terms[own].outgoing[n];
            }
            work->cell[count++] = cell * MOST_SIDES + k;
        }
    for (size_t n = 0; n < FLUX_PARTS && count > 0; n++)
        TRY(swi_limit(s->with, count, work->behind[n], work->ahead[n], work->upper[n]));
    for (size_t i = 0; i < count; i++)
        send(s, work->cell[i] / MOST_SIDES, work->cell[i] % MOST_SIDES,
             (double[]){work->upper[0][i], work->upper[1][i], work->upper[2][i]});
    return SWE_OK;
}

/* A wall sends back the mirror image. The flux of any other boundary stands as it is. */
swe_status swi_polygons_correct(const polygon_strip *s) {
    for (block b = {0}; next_block(s, &b);) TRY(correct_block(s, b));
    const face_run outer = faces_of(&s->cells->outer, s->first, s->end);
    for (const listed_face *face = outer.first; face < outer.end; face++) {
        const boundary_condition *condition = condition_at(s, face);
        side_terms *terms = &s->op->terms[face->side];
        const double *sent = terms->sent.of;
        if (!condition)
            terms->received =
                (side_flux){{sent[WATER_FLUX], sent[NORMAL_FLUX], -sent[TANGENTIAL_FLUX]}};
        else terms->sent = terms->received = (side_flux){{0}};
    }
    return SWE_OK;
}

void swi_apply_corrections(const polygon_strip *s) {
    for (size_t cell = (size_t)s->state->touched.from; cell < (size_t)s->state->touched.to; cell++)
        for (size_t k = 0; k < MOST_SIDES; k++) {
            const size_t own = side_of(s->cells, cell, k);
            const side_link link = link_at(s->cells, own);
            if (!has_flux(s, cell, link)) continue;
            const side_terms *terms = s->op->terms;
            const side_flux *received =
                link.twin == NONE ? &terms[own].received : &terms[link.twin].sent;
            for (size_t n = 0; n < FLUX_PARTS; n++)
                *flux_at(s->op, own, n) +=
                    terms[own].sent.of[n] + seen_from_beyond(n, received->of[n]);
        }
}
