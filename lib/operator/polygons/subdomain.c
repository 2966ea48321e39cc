/* The water beyond the interfaces of a subdomain, and the fluxes through them. */
#include "core/error.h"
#include "operator/polygons/faces.h"
#include "operator/polygons/imposed.h"

/* Loads alone, with no branch, so that the processor waits for many at once. */
static void gather(const polygon_strip *s, size_t count) {
    const polygon_operator *op = s->op;
    const subdomain *within = s->with->within;
    const cell_arrays start = op->start, midway = op->midway;
    const water now = s->job->midway->water;
    const bool predicts = s->job->mode == SWEEP_PREDICTED;
    interface_batch *b = &s->work->interfaces;
    face_water *faces = &s->work->faces;
    for (size_t i = 0; i < count; i++) {
        const face_pair c = pair_in(&within->interfaces, b->pair[i]);
        const side_slot *slot = &s->cells->slots[c.own.side / LANES];
        const double follows = predicts & !within->is_ahead[c.other.cell / LANES];
        const side_water own = water_at(op->water, c.own.side),
                         old = water_at(op->water, c.other.side);
        put_side(&faces->side[LEFT], i, own, 1, 1);
        faces->step[i] = s->cells->bed_step[c.own.side];
        s->work->side[i] = c.own.side;
        b->own_rise[i] = own.bed_rise;
        b->normal_x[i] = -slot->normal_x[c.own.side % LANES];
        b->normal_y[i] = -slot->normal_y[c.own.side % LANES];
        put_water(&b->old_side[i / LANES], i % LANES, old);
        b->old.depth[i] = midway.depth[c.other.cell];
        b->old.u[i] = midway.u[c.other.cell];
        b->old.v[i] = midway.v[c.other.cell];
        UNROLLED for (size_t n = 0; n < CONSERVED; n++) b->now[n][i] = now.of[n][c.other.cell];
        b->own_depth[i] = start.depth[c.own.cell];
        b->lead.depth[i] = follows * (midway.depth[c.own.cell] - start.depth[c.own.cell]);
        b->lead.u[i] = follows * (midway.u[c.own.cell] - start.u[c.own.cell]);
        b->lead.v[i] = follows * (midway.v[c.own.cell] - start.v[c.own.cell]);
    }
}

/* The side moves with the centre. Where the water has thinned, their difference shrinks with it. */
INLINE side_water carried(const interface_batch *b, size_t i, side_water old, primitive now) {
    const double old_h = greater(0, b->old.depth[i]),
                 kept = lesser(now.depth, old_h) / greater(old_h, DRY_DEPTH);
    const vector2 added = into_frame((vector2){b->normal_x[i], b->normal_y[i]},
                                     now.u - kept * b->old.u[i], now.v - kept * b->old.v[i]);
    return (side_water){greater(0, now.depth + kept * (old.depth - old_h)),
                        kept * old.normal + added.x, kept * old.tangential + added.y,
                        kept * old.bed_rise};
}

INLINE side_water followed(const interface_batch *b, size_t i, side_water w) {
    const vector2 lead =
        into_frame((vector2){b->normal_x[i], b->normal_y[i]}, b->lead.u[i], b->lead.v[i]);
    const double share = following_share(w.depth, b->own_depth[i], b->lead.depth[i]);
    return (side_water){w.depth + share * b->lead.depth[i], w.normal + share * lead.x,
                        w.tangential + share * lead.y, w.bed_rise};
}

KERNEL(find_far_sides, (polygon_workspace * work, double g, size_t count), (work, g, count)) {
    interface_batch *b = &work->interfaces;
    for (size_t first = 0; first < count; first += LANES)
        FOR_LANES (lane) {
            const size_t i = first + lane;
            const primitive now = primitive_of(
                (conserved){b->now[MASS][i], b->now[MOMENTUM_X][i], b->now[MOMENTUM_Y][i]});
            const side_water w = carried(b, i, water_in(&b->old_side[first / LANES], lane), now);
            b->far_force[i] = level_force(g, now.depth, w) + unit_pressure(g, now.depth);
            put_side(&work->faces.side[RIGHT], i, followed(b, i, w), -1, -1);
            work->faces.step[i] += w.bed_rise - b->own_rise[i];
        }
}

static void find_left_shares(const polygon_strip *s, size_t count) {
    const double *distance = s->cells->distance;
    for (size_t i = 0; i < count; i++) {
        const face_pair c = pair_in(&s->with->within->interfaces, s->work->interfaces.pair[i]);
        s->work->scratch[LEFT_SHARE][i] =
            distance[c.own.side] / (distance[c.own.side] + distance[c.other.side]);
    }
}

static void scatter(const polygon_strip *s, size_t count) {
    const polygon_operator *op = s->op;
    const subdomain *within = s->with->within;
    const interface_batch *b = &s->work->interfaces;
    const face_fluxes *found = &s->work->fluxes;
    const double g = s->with->gravity;
    for (size_t i = 0; i < count; i++) {
        const face_pair c = pair_in(&within->interfaces, b->pair[i]);
        add_flux(op, c.own.side, found->mass[i], found->momentum[LEFT][i], found->tangential[i]);
        const double h = greater(0, op->midway.depth[c.own.cell]),
                     far = found->momentum[RIGHT][i] + b->far_force[i];
        const double by_side[] = {unit_pressure(g, h), far - *flux_at(op, c.own.side, NORMAL_FLUX)};
        op->missing_force[b->pair[i]] = by_side[within->is_ahead[c.other.cell / LANES]];
    }
}

/* Takes those with a live cell from the start of `remaining`, until the batch is full. */
static size_t take_batch(const polygon_strip *s, span *remaining) {
    const face_set *set = &s->with->within->interfaces;
    const uint8_t *is_live = s->op->is_live;
    size_t count = 0;
    int k = remaining->from;
    for (; k < remaining->to && count < INTERFACE_BATCH; k++) {
        s->op->missing_force[k] = 0;
        s->work->interfaces.pair[count] = (uint32_t)k;
        const face_pair c = pair_in(set, (size_t)k);
        count += is_live[c.own.cell] | is_live[c.other.cell];
    }
    remaining->from = k;
    return count;
}

swe_status swi_polygons_solve_interfaces(const polygon_strip *s, span interfaces) {
    polygon_workspace *work = s->work;
    for (size_t count = 0; (count = take_batch(s, &interfaces)) > 0;) {
        gather(s, count);
        find_far_sides(s->with->isa, work, s->with->gravity, count);
        /* `subcell` has no use for them. */
        if (!s->with->fuses_faces) find_left_shares(s, count);
        TRY(swi_ready_faces(s->with, 0, count, work->scratch[LEFT_SHARE], &work->faces,
                            &work->fluxes));
        TRY(swi_find_inner_fluxes(s, count));
        scatter(s, count);
        s->state->face_fluxes += count;
    }
    return SWE_OK;
}

size_t swi_polygon_pairs(const mesh_operator *base, size_t cell, face_pair found[MOST_SIDES]) {
    const layout *cells = &((const polygon_operator *)base)->cells;
    size_t count = 0;
    for (size_t k = 0; k < cells->slots_in_pack; k++) {
        const size_t own = side_of(cells, cell, k);
        const edge_geometry edge = edge_at(cells, own);
        if (edge.twin != NONE)
            found[count++] =
                (face_pair){{(uint32_t)cell, (uint32_t)own}, {edge.neighbour, edge.twin}};
    }
    return count;
}

/* A side's flux lacks the pressure at its cell's centre, which `force` makes up. Beyond a structure
 * the tangential flux is greater by `shear`. */
INLINE void measure(const polygon_operator *op, const face_set *set, size_t k, size_t side_number,
                    double sign, double force, double shear) {
    const edge_geometry edge = edge_at(&op->cells, side_number);
    const face_flux flux = flux_of(op, side_number);
    const vector2 momentum =
        out_of_frame(edge.normal, flux.momentum + force, flux.tangential + shear);
    const double length = sign * edge.length;
    set->flow[k] = length * flux.mass;
    set->momentum[k][0] = length * momentum.x;
    set->momentum[k][1] = length * momentum.y;
}

/* Unless the neighbours keep their slopes, the sweep has found the fluxes of both cells. */
void swi_polygons_measure_interfaces(const polygon_strip *s) {
    const polygon_operator *op = s->op;
    const subdomain *within = s->with->within;
    const face_set *set = &within->interfaces;
    const size_t first = (size_t)s->state->interfaces.from, end = (size_t)s->state->interfaces.to;
    if (keeps_slopes(op, s->job)) {
        for (size_t k = first; k < end; k++) {
            const face_pair c = pair_in(set, k);
            const imposed_flux f = imposed_at(op, c.own.side);
            const double shear = f.weight > 0 && within->is_ahead[c.other.cell / LANES]
                                     ? f.weight * (f.tangential[RIGHT] - f.tangential[LEFT])
                                     : 0;
            measure(op, set, k, c.own.side, 1, op->missing_force[k], shear);
        }
        return;
    }
    for (size_t k = first; k < end; k++) {
        const mesh_face at = slower_face(within, k);
        const double depth = s->job->mode == SWEEP_PREDICTED ? greater(0, op->midway.depth[at.cell])
                                                             : op->start.depth[at.cell];
        measure(op, set, k, at.side, is_own(within, at.cell) ? 1 : -1,
                unit_pressure(s->with->gravity, depth), 0);
    }
}
