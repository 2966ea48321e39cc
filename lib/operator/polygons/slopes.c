/* A limited slope from each cell towards each of its sides. */
#include "core/error.h"
#include "operator/polygons/sweep.h"

static size_t count_sides(const polygon_strip *s, block b) {
    return (b.end - b.first) * s->cells->slots_in_pack;
}

static void gather_jumps(const polygon_strip *s, block b) {
    const cell_values *start = s->op->start;
    const side_slot *slot = slots_of(s->cells, b.first);
    strip *across = s->work->across;
    for (size_t first = b.first, at = 0; first < b.end; first += LANES)
        for (size_t k = 0; k < s->cells->slots_in_pack; k++, slot++, at += LANES)
            UNROLLED for (size_t i = 0; i < LANES; i++) {
                const cell_values *other = &start[slot->neighbour[i]];
                const jump to = jump_between(&start[first + i], other);
                UNROLLED for (size_t n = 0; n < VARIABLES; n++) across[n][at + i] = to.of[n];
            }

    const face_run outer = faces_of(&s->cells->outer, b.first, b.end);
    const size_t first_side = side_of(s->cells, b.first, 0);
    for (const listed_face *face = outer.first; face < outer.end; face++) {
        const jump to = swi_jump_beyond(s, face);
        for (size_t n = 0; n < VARIABLES; n++) across[n][face->side - first_side] = to.of[n];
    }
}

/* Velocities are limited in each side's frame, so that turning the mesh changes nothing. */
INLINE void blend_slot(polygon_workspace *work, const side_slot *slot, size_t slots, size_t pack,
                       size_t at) {
    FOR_LANES (i) {
        UNROLLED for (int way = BEHIND; way <= AHEAD; way++) {
            double sum[VARIABLES];
            UNROLLED for (size_t n = 0; n < VARIABLES; n++) {
                sum[n] = slot->weight[0][way][i] * work->across[n][pack + i];
                UNROLLED for (size_t k = 1; k < slots; k++) sum[n] +=
                    slot->weight[k][way][i] * work->across[n][pack + k * LANES + i];
            }
            const double nx = slot->normal_x[i], ny = slot->normal_y[i];
            strip *to = way == BEHIND ? work->behind : work->ahead;
            to[DEPTH][at + i] = sum[DEPTH];
            to[LEVEL][at + i] = sum[LEVEL];
            to[VELOCITY_X][at + i] = sum[VELOCITY_X] * nx + sum[VELOCITY_Y] * ny;
            to[VELOCITY_Y][at + i] = sum[VELOCITY_Y] * nx - sum[VELOCITY_X] * ny;
        }
    }
}

KERNEL(blend, (const polygon_strip *s, block b), (s, b)) {
    const size_t slots = s->cells->slots_in_pack;
    const side_slot *slot = slots_of(s->cells, b.first);
    polygon_workspace *work = s->work;
    for (size_t first = b.first, pack = 0; first < b.end; first += LANES, pack += slots * LANES) {
        double depth[LANES], per_depth[LANES];
        for (size_t i = 0; i < LANES; i++) depth[i] = s->op->start[first + i].depth;
        FOR_LANES (i) per_depth[i] = (depth[i] > 0) / greater(depth[i], DRY_DEPTH);
        for (size_t at = pack; at < pack + slots * LANES; at += LANES, slot++) {
            if (slots == 3) blend_slot(work, slot, 3, pack, at);
            else blend_slot(work, slot, MOST_SIDES, pack, at);
            memcpy(work->scratch[OWN_DEPTH] + at, depth, sizeof depth);
            memcpy(work->scratch[PER_OWN_DEPTH] + at, per_depth, sizeof per_depth);
        }
    }
}

/* Shrinks the level's rises or its falls until they sum to zero (Cockburn and Shu 1998). The depth
 * changes with it, or the faces would get steps that are not in the bed. */
INLINE void balance_slopes(const double *fourth_length, const double *depth, double *slope,
                           double *of_depth) {
    FOR_LANES (i) {
        double up = 0, down = 0;
        UNROLLED for (size_t k = 0; k < 3; k++) {
            up += greater(0, slope[k * LANES + i]);
            down -= lesser(0, slope[k * LANES + i]);
        }
        const double ratio = lesser(up, down) / greater(TINY, greater(up, down));
        const double excess = fourth_length[i] > 0 ? 0 : up - down;
        UNROLLED for (size_t k = 0; k < 3; k++) {
            const double own = slope[k * LANES + i], kept = own * (excess * own > 0 ? ratio : 1);
            const double room = greater(2 * depth[i], fabs(of_depth[k * LANES + i]));
            slope[k * LANES + i] = kept;
            of_depth[k * LANES + i] = clamp(of_depth[k * LANES + i] + (kept - own), -room, room);
        }
    }
}

INLINE void balance_velocities(const double *fourth_length, const side_slot *slots, double *normal,
                               double *tangential) {
    FOR_LANES (i) {
        const double share = fourth_length[i] > 0 ? 0 : 1.0 / 3;
        double u = 0, v = 0;
        UNROLLED for (size_t k = 0; k < 3; k++) {
            const double nx = slots[k].normal_x[i], ny = slots[k].normal_y[i];
            u += share * (normal[k * LANES + i] * nx - tangential[k * LANES + i] * ny);
            v += share * (normal[k * LANES + i] * ny + tangential[k * LANES + i] * nx);
        }
        UNROLLED for (size_t k = 0; k < 3; k++) {
            const double nx = slots[k].normal_x[i], ny = slots[k].normal_y[i];
            normal[k * LANES + i] -= u * nx + v * ny;
            tangential[k * LANES + i] -= v * nx - u * ny;
        }
    }
}

/* A triangle's three slopes must make one plane, or they would steepen a chequered ripple. */
KERNEL(make_planes, (const polygon_strip *s, block b), (s, b)) {
    static const double none[LANES] = {0};
    const size_t count = s->cells->slots_in_pack;
    strip *slope = s->work->upper;
    for (size_t first = b.first, pack = 0; first < b.end; first += LANES, pack += count * LANES) {
        const side_slot *slots = slots_of(s->cells, first);
        const double *fourth_length = count > 3 ? slots[3].length : none;
        balance_slopes(fourth_length, s->work->scratch[OWN_DEPTH] + pack, slope[LEVEL] + pack,
                       slope[DEPTH] + pack);
        balance_velocities(fourth_length, slots, slope[VELOCITY_X] + pack,
                           slope[VELOCITY_Y] + pack);
    }
}

swe_status swi_find_side_slopes(const polygon_strip *s, block b) {
    polygon_workspace *work = s->work;
    gather_jumps(s, b);
    blend(s->with->isa, s, b);
    const slope_stencil stencil = {.count = count_sides(s, b),
                                   .depth = work->scratch[OWN_DEPTH],
                                   .per_depth = work->scratch[PER_OWN_DEPTH],
                                   .behind = work->behind,
                                   .ahead = work->ahead};
    const bool linear = s->op->linear;
    const slopes found = {linear ? work->upper : work->lower, work->upper,
                          linear ? work->upper : work->mean};
    TRY(swi_find_slopes(s->with, &stencil, &found));
    if (s->cells->is_skewed) swi_guard_slopes(s, b);
    if (s->cells->has_triangles) make_planes(s->with->isa, s, b);
    return SWE_OK;
}
