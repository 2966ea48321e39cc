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
    const cell_values own = s->op->start[cell];
    cell_water change = {{0}};
    for (size_t k = first; k < s->cells->first_side[cell + 1]; k += 2) {
        const side_link *link = &s->cells->links[k];
        const double nx = link->normal_x, ny = link->normal_y, *flux = s->op->flux[k].of;
        const double carried = own.depth * (own.u * nx + own.v * ny);
        const double ratio = 0.5 * s->job->dt * link->length * s->cells->per_area[cell];
        change.of[MASS] += ratio * (carried - flux[WATER_FLUX]);
        change.of[MOMENTUM_X] +=
            ratio * (carried * own.u - (flux[NORMAL_FLUX] * nx - flux[TANGENTIAL_FLUX] * ny));
        change.of[MOMENTUM_Y] +=
            ratio * (carried * own.v - (flux[NORMAL_FLUX] * ny + flux[TANGENTIAL_FLUX] * nx));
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

/* Beyond a wall the mirror image sends the same, and beyond an open side the same water sends its
 * own. Any other boundary's flux stands as it is. */
static void send(const polygon_strip *s, size_t cell, size_t k, const double *limited) {
    const side_link *link = &s->cells->links[k];
    side_terms *terms = &s->op->terms[k];
    if (s->job->mode == SWEEP_SPLIT) {
        terms->sent = halved(limited);
        terms->received = halved(terms->incoming);
    } else {
        const double beyond =
            (link->neighbour == NONE ? link : &s->cells->links[link->twin])->reach;
        const size_t first = s->cells->first_side[cell];
        const cell_water change = change_by_waves(s, cell, first + (k - first + 1) % 2);
        const double g = s->with->gravity, nx = link->normal_x, ny = link->normal_y;
        terms->sent = correct_waves(limited, terms->speed[SLOW_WAVE], terms->speed[FAST_WAVE],
                                    terms->mean_tangential, s->job->dt / (link->reach + beyond));
        add_transverse(g, s->op->start[cell], change, nx, ny, &terms->sent);
        terms->received = (side_flux){{0}};
        if (link->neighbour == NONE)
            add_transverse(g, s->op->start[cell], change, -nx, -ny, &terms->received);
    }
    if (link->neighbour != NONE) return;
    const rim_condition *condition = condition_at(s, link);
    const double *sent = terms->sent.of;
    if (!condition) terms->received = (side_flux){{sent[0], sent[1], -sent[TANGENTIAL_FLUX]}};
    else if (condition->kind != RIM_OPEN) terms->sent = terms->received = (side_flux){{0}};
}

/* A face between cells that are not live was not solved. */
static void clear_unsolved(const polygon_strip *s, size_t cell) {
    for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1]; k++) {
        const uint32_t neighbour = s->cells->links[k].neighbour;
        if (neighbour == NONE || !s->op->is_live[neighbour]) s->op->terms[k] = (side_terms){0};
    }
}

static swe_status correct_block(const polygon_strip *s, span cells) {
    polygon_workspace *work = s->work;
    size_t count = 0;
    for (size_t cell = (size_t)cells.from; cell < (size_t)cells.to; cell++) {
        if (!s->op->is_touched[cell]) continue;
        if (!s->op->is_live[cell]) clear_unsolved(s, cell);
        const size_t first = s->cells->first_side[cell];
        for (size_t k = 0; k < side_count(s->cells, cell); k++, count++) {
            work->cell[count] = cell;
            work->side[count] = first + k;
            for (size_t n = 0; n < FLUX_PARTS; n++) {
                work->behind[n][count] = s->op->terms[first + (k + 2) % MOST_SIDES].incoming[n];
                work->ahead[n][count] = s->op->terms[first + k].outgoing[n];
            }
        }
    }
    for (size_t n = 0; n < FLUX_PARTS && count > 0; n++)
        TRY(swi_limit(s->with, count, work->behind[n], work->ahead[n], work->upper[n]));
    for (size_t i = 0; i < count; i++)
        send(s, work->cell[i], work->side[i],
             (double[]){work->upper[0][i], work->upper[1][i], work->upper[2][i]});
    return SWE_OK;
}

swe_status swi_polygons_correct(const polygon_strip *s) {
    const span touched = s->state->touched;
    for (int first = touched.from; first < touched.to; first += BLOCK_CELLS)
        TRY(correct_block(s, overlap(touched, (span){first, first + BLOCK_CELLS})));
    return SWE_OK;
}

void swi_apply_corrections(const polygon_strip *s, size_t cell) {
    for (size_t k = s->cells->first_side[cell]; k < s->cells->first_side[cell + 1]; k++) {
        const side_link *link = &s->cells->links[k];
        const side_terms *own = &s->op->terms[k];
        const bool has_neighbour = link->neighbour != NONE;
        if (!s->op->is_live[cell] && !(has_neighbour && s->op->is_live[link->neighbour])) continue;
        const side_flux *received = has_neighbour ? &s->op->terms[link->twin].sent : &own->received;
        for (size_t n = 0; n < FLUX_PARTS; n++)
            s->op->flux[k].of[n] += own->sent.of[n] + seen_from_beyond(n, received->of[n]);
    }
}
