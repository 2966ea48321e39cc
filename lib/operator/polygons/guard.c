/* On a skewed mesh a side's line runs between two neighbours, so its limiter sees only a blend of
 * them. These guards look at the neighbours themselves. */
#include "operator/polygons/sweep.h"

/* A cell is at a shore as a neighbour's bed hides from this share to all of its depth. */
#define SHORE 0.9

INLINE double fading(double share, double from) { return clamp((1 - share) / (1 - from), 0, 1); }

/* Slopes fade behind a sill, as they do along a line; in a sliver, any bend of the bed may be one.
 * At a shore the level is flat too: a dry bank's
 * height lets the limiter double any ripple's slope, and a blend may double it again. */
INLINE void guard_pack(polygon_workspace *work, const uint8_t *slivers, size_t pack, size_t slots) {
    double is_sliver[LANES];
    for (size_t i = 0; i < LANES; i++) is_sliver[i] = slivers[i];
    strip *slope = work->upper;
    FOR_LANES (i) {
        double hidden = 0, bend = 0;
        UNROLLED for (size_t k = 0; k < slots; k++) {
            const size_t at = pack + k * LANES + i;
            const double deeper = work->across[DEPTH][at];
            hidden = greater(hidden, lesser(work->across[LEVEL][at] - deeper, -deeper));
            bend = greater(bend, fabs((work->ahead[LEVEL][at] - work->ahead[DEPTH][at]) -
                                      (work->behind[LEVEL][at] - work->behind[DEPTH][at])));
        }
        const double h = work->scratch[OWN_DEPTH][pack + i],
                     per_depth = work->scratch[PER_OWN_DEPTH][pack + i];
        const double share = fading(
                         (is_sliver[i] > 0 ? 3 * bend : lesser(hidden, 3 * bend)) * per_depth, 0.5),
                     tilt = fading(hidden * per_depth, SHORE);
        UNROLLED for (size_t k = 0; k < slots; k++) {
            const size_t at = pack + k * LANES + i;
            const double level = share * slope[LEVEL][at];
            slope[LEVEL][at] = tilt * level;
            slope[DEPTH][at] = clamp(share * slope[DEPTH][at] - (1 - tilt) * level, -2 * h, 2 * h);
            slope[VELOCITY_X][at] *= share;
            slope[VELOCITY_Y][at] *= share;
        }
    }
}

KERNEL(guard_shallows, (const polygon_strip *s, block b), (s, b)) {
    const size_t slots = s->cells->slots_in_pack;
    for (size_t first = b.first, pack = 0; first < b.end; first += LANES, pack += slots * LANES)
        if (slots == 3) guard_pack(s->work, s->cells->is_sliver + first, pack, 3);
        else guard_pack(s->work, s->cells->is_sliver + first, pack, MOST_SIDES);
}

/* A sliver's sides reach far beyond its neighbours' centres, and so would feed a jet along it.
 * Their velocities are held within the neighbours' range (Barth and Jespersen 1989). */
static void bound_velocities(const polygon_strip *s, size_t cell, size_t first_side) {
    strip *across = s->work->across;
    for (size_t k = 0; k < s->cells->slots_in_pack; k++) {
        const side_link link = link_at(s->cells, side_of(s->cells, cell, k));
        const double directions[2][2] = {{link.normal_x, link.normal_y},
                                         {-link.normal_y, link.normal_x}};
        for (size_t n = 0; n < 2; n++) {
            double least = 0, most = 0;
            for (size_t j = 0, at = first_side; j < s->cells->slots_in_pack; j++, at += LANES) {
                const double change = across[VELOCITY_X][at] * directions[n][0] +
                                      across[VELOCITY_Y][at] * directions[n][1];
                least = lesser(least, change);
                most = greater(most, change);
            }
            double *slope = &s->work->upper[VELOCITY_X + n][first_side + k * LANES];
            *slope = clamp(*slope, 2 * least, 2 * most);
        }
    }
}

/* The level gets twice that range, so that a river keeps its slope. A thin sheet must follow the
 * bed, and is exempt. */
static void bound_level(const polygon_strip *s, size_t cell, size_t first_side) {
    const size_t end = first_side + s->cells->slots_in_pack * LANES;
    double least = 0, most = 0;
    for (size_t at = first_side; at < end; at += LANES) {
        least = lesser(least, s->work->across[LEVEL][at]);
        most = greater(most, s->work->across[LEVEL][at]);
    }
    const double h = s->op->start[cell].depth;
    const double share = fading(2 * (most - least) / greater(TINY, h), 0.5);
    strip *slope = s->work->upper;
    for (size_t at = first_side; at < end; at += LANES) {
        const double excess =
            share * (slope[LEVEL][at] - clamp(slope[LEVEL][at], 4 * least, 4 * most));
        slope[LEVEL][at] -= excess;
        if (excess != 0) slope[DEPTH][at] = clamp(slope[DEPTH][at] - excess, -2 * h, 2 * h);
    }
}

void swi_guard_slopes(const polygon_strip *s, block b) {
    if (!s->with->scheme->part[BED].bed.shape) guard_shallows(s->with->isa, s, b);
    for (size_t cell = b.first; cell < b.end; cell++) {
        if (!s->cells->is_sliver[cell]) continue;
        const size_t first_side = side_of(s->cells, cell, 0) - side_of(s->cells, b.first, 0);
        bound_velocities(s, cell, first_side);
        bound_level(s, cell, first_side);
    }
}
