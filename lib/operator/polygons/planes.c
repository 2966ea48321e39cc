/* A triangle's three slopes must make one plane, or they would steepen a chequered ripple. */
#include "operator/polygons/fetch.h"
#include "operator/polygons/slopes.h"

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

void swi_make_planes(const polygon_strip *s, block b) { make_planes(s->with->isa, s, b); }
