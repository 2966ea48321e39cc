/* On a skewed mesh a side's line runs between two neighbours, so its limiter sees only a blend of
 * them. The further limits here look at the neighbours themselves. */
#include "operator/polygons/fetch.h"
#include "operator/polygons/slopes.h"

/* Slopes fade behind a sill, as they do along a line; in a sliver, any bend of the bed may be one.
 * At a shore the level is flat too, since a blend may double what the limiter has doubled. */
INLINE void limit_shallow_pack(size_t slots, polygon_workspace *work, const double *slack,
                               size_t pack, double climbs) {
    strip *slope = work->upper;
    FOR_LANES (i) {
        double hidden = 0, step = 0;
        FOR_SIDES (k, slots) {
            const neighbour_rise next = rise_ahead(deltas_at(work->across, pack + k * LANES + i));
            hidden = greater(hidden, hidden_depth(next));
            step = greater(step, drowned_rise(next));
        }
        const double h = work->scratch[OWN_DEPTH][pack + i],
                     bend = work->scratch[OWN_BEND][pack + i],
                     per_depth = work->scratch[PER_OWN_DEPTH][pack + i];
        const double share = share_of_slopes(per_depth, slack[i] == 0 ? INFINITY : hidden, bend),
                     tilt = share_at_shore(per_depth, hidden);
        step = lesser(step, SKEWED_STEP_PER_BEND * bend);
        const double of_velocity = share * velocity_slope_share(climbs * per_depth * step);
        FOR_SIDES (k, slots) {
            const size_t at = pack + k * LANES + i;
            const double level = share * slope[LEVEL][at];
            slope[LEVEL][at] = tilt * level;
            slope[DEPTH][at] = clamp(share * slope[DEPTH][at] - (1 - tilt) * level, -2 * h, 2 * h);
            slope[VELOCITY_X][at] *= of_velocity;
            slope[VELOCITY_Y][at] *= share;
        }
    }
}

KERNEL(limit_skewed_shallows, (const polygon_strip *s, block b), (s, b)) {
    const size_t slots = s->cells->slots_in_pack;
    for (size_t first = b.first, pack = 0; first < b.end; first += LANES, pack += slots * LANES)
        WITH_SLOTS(s->cells, limit_shallow_pack, s->work, s->cells->slack + first, pack,
                   climbs_steps(s->with));
}

INLINE void bound_velocities(size_t slots, polygon_workspace *work, const side_slot *slot,
                             size_t sides, const double *slack) {
    for (size_t k = 0; k < slots; k++)
        FOR_LANES (i) {
            jumps_round turned[2];
            turn_jumps(slots, work->across, sides + i, normal_in(&slot[k], i), &turned[0],
                       &turned[1]);
            UNROLLED for (size_t n = 0; n < 2; n++) {
                double *slope = &work->upper[VELOCITY_X + n][sides + k * LANES + i];
                *slope = bounded_velocity(slots, *slope, turned[n], slack[i]);
            }
        }
}

/* The level gets twice that range, so that a river keeps its slope. */
INLINE range level_range(size_t slots, const polygon_workspace *work, size_t first_side,
                         double slack) {
    const range jumps = range_of(slots, jumps_of(slots, work->across[LEVEL], first_side), slack);
    return (range){4 * jumps.least, 4 * jumps.most};
}

INLINE bool is_any_level_beyond(size_t slots, const polygon_workspace *work, size_t sides,
                                const double *slack) {
    int64_t any = 0;
    FOR_LANES (i) {
        const range allowed = level_range(slots, work, sides + i, slack[i]),
                    found =
                        range_of(slots, jumps_of(slots, work->upper[LEVEL], sides + i), slack[i]);
        any |= greater(allowed.least - found.least, found.most - allowed.most) > 0;
    }
    return any != 0;
}

/* A thin sheet must follow the bed, and is exempt. */
INLINE void bound_levels(size_t slots, polygon_workspace *work, size_t sides, const double *slack,
                         const double *depth) {
    strip *slope = work->upper;
    FOR_LANES (i) {
        const range allowed = level_range(slots, work, sides + i, slack[i]);
        const double h = depth[i],
                     share = fade(0.5 * (allowed.most - allowed.least) / (h + TINY), SLIVER_LEVELS);
        FOR_SIDES (k, slots) {
            const size_t at = sides + k * LANES + i;
            const double own = slope[LEVEL][at], of_depth = slope[DEPTH][at];
            const double excess = share * (own - clamp(own, allowed.least, allowed.most));
            const double followed = clamp(of_depth - excess, -2 * h, 2 * h);
            slope[LEVEL][at] = own - excess;
            slope[DEPTH][at] = excess != 0 ? followed : of_depth;
        }
    }
}

INLINE void bound_packs(size_t slots, const polygon_strip *s, block b, bool with_velocities) {
    const layout *cells = s->cells;
    for (size_t pack = b.first, sides = 0; pack < b.end; pack += LANES, sides += slots * LANES) {
        if (!cells->packs[pack / LANES].has_sliver) continue;
        const double *slack = cells->slack + pack;
        if (with_velocities) bound_velocities(slots, s->work, slots_of(cells, pack), sides, slack);
        if (is_any_level_beyond(slots, s->work, sides, slack))
            bound_levels(slots, s->work, sides, slack, s->op->start.depth + pack);
    }
}

KERNEL(limit_slivers, (const polygon_strip *s, block b, bool with_velocities),
       (s, b, with_velocities)) {
    WITH_SLOTS(s->cells, bound_packs, s, b, with_velocities);
}

/* A triangle's three slopes must make one plane, or they would steepen a chequered ripple. */

/* Shrinks the level's rises or its falls until they sum to zero (Cockburn and Shu 1998). The depth
 * changes with it, or the faces would get steps that are not in the bed. */
INLINE void balance_slopes(bool is_triangle, double depth, double *slope, double *of_depth) {
    double up = EMPTY_SUM, down = EMPTY_SUM;
    UNROLLED for (size_t k = 0; k < 3; k++) {
        up += greater(0, slope[k * LANES]);
        down -= lesser(0, slope[k * LANES]);
    }
    const double ratio = lesser(up, down) / (greater(up, down) + TINY);
    const double excess = is_triangle ? up - down : 0;
    UNROLLED for (size_t k = 0; k < 3; k++) {
        const double own = slope[k * LANES], kept = excess * own > 0 ? own * ratio : own;
        const double room = greater(2 * depth, fabs(of_depth[k * LANES]));
        slope[k * LANES] = kept;
        of_depth[k * LANES] = clamp(of_depth[k * LANES] + (kept - own), -room, room);
    }
}

INLINE void balance_velocities(bool is_triangle, const side_slot *slot, size_t i, double *normal,
                               double *tangential) {
    double u = EMPTY_SUM, v = EMPTY_SUM;
    UNROLLED for (size_t k = 0; k < 3; k++) {
        const vector2 slope =
            out_of_frame(normal_in(&slot[k], i), normal[k * LANES], tangential[k * LANES]);
        u += slope.x;
        v += slope.y;
    }
    u *= is_triangle ? 1.0 / 3 : 0;
    v *= is_triangle ? 1.0 / 3 : 0;
    UNROLLED for (size_t k = 0; k < 3; k++) {
        const vector2 mean = into_frame(normal_in(&slot[k], i), u, v);
        normal[k * LANES] -= mean.x;
        tangential[k * LANES] -= mean.y;
    }
}

INLINE void balance_packs(size_t slots, const polygon_strip *s, block b) {
    const side_slot *slot = slots_of(s->cells, b.first);
    const double *depth = s->op->start.depth;
    const water_slot *later = s->op->water + slot_ahead(slots, s, b.first);
    strip *slope = s->work->upper;
    for (size_t pack = b.first, sides = 0; pack < b.end;
         pack += LANES, sides += slots * LANES, slot += slots) {
        fetch(&later[sides / LANES], FETCHED_WITH_PLANES * sizeof *later);
        FOR_LANES (i) {
            const bool is_triangle = slots == 3 || slot[3].length[i] == 0;
            const size_t at = sides + i;
            balance_slopes(is_triangle, depth[pack + i], &slope[LEVEL][at], &slope[DEPTH][at]);
            balance_velocities(is_triangle, slot, i, &slope[VELOCITY_X][at],
                               &slope[VELOCITY_Y][at]);
        }
    }
}

KERNEL(make_planes, (const polygon_strip *s, block b), (s, b)) {
    WITH_SLOTS(s->cells, balance_packs, s, b);
}

void swi_limit_skewed_slopes(const polygon_strip *s, block b, bool is_fused) {
    if (!is_fused && !s->with->scheme->part[BED].bed.shape)
        limit_skewed_shallows(s->with->isa, s, b);
    limit_slivers(s->with->isa, s, b, !is_fused);
    if (s->cells->has_triangles) make_planes(s->with->isa, s, b);
}
