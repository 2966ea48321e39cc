/* Banks that lie at an angle to a grid.
 *
 * A staircase of cells shuts faces that the smooth bank would leave partly open, and so drags on a
 * flow along it. A link round each vertex of the staircase gives that flow back, with the force
 * that matches it. A vertex has up to two layers of water against the bank: one in its two lowest
 * cells, and above that one in its three lowest. */
#ifndef SWI_PHYSICS_BANKS_H
#define SWI_PHYSICS_BANKS_H

#include "physics/water.h"

/* Above zero if the vertex between cells of these depths may lie at a bank. A layer needs two cells
 * that are at least as deep as it is thick. */
INLINE real bank_margin(real a, real b, real c, real d) {
    const real most = greater(greater(a, b), greater(c, d)),
               least = lesser(lesser(a, b), lesser(c, d));
    const real second =
        greater(lesser(greater(a, b), greater(c, d)), greater(lesser(a, b), lesser(c, d)));
    return lesser(lesser(most - SHALLOWEST_BANK, (1 - BANK_STEP) * most - least),
                  second - 0.5 * THINNEST_LAYER * most);
}

/* A face between a layer and its bank: the step at the face, and the bed's rise between the
 * centres. */
typedef struct {
    real step, rise;
} bank_face;

/* A layer of thickness T, which covers n of the 4 × 4 cells round its vertex, lacks the area
 * S = T Δx (n − 8) / 4 · max(|t_x|, |t_y|) t, for the unit vector t along the bank. Only the share
 * of the bank that is a step counts, since a slope that is resolved needs no link. Given a t of any
 * length, this returns S / (t Δx). */
INLINE real lacking_area(real thickness, real cells, real t_x, real t_y, bank_face a, bank_face b) {
    const real stepped = clamp(a.step, 0, a.rise) * b.rise + clamp(b.step, 0, b.rise) * a.rise;
    return 0.125 * thickness * (cells - 8) * greater_size(t_x, t_y) * stepped /
           ((t_x * t_x + t_y * t_y) * (a.rise * b.rise) + TINY);
}

/* Per area of a cell: the flow (m/s), and the force on each of the two cells (m²/s²). */
typedef struct {
    real flow, force_x, force_y;
} bank_link;

/* A layer lacks the area S, a vector along the bank from cell a to cell b. From a to b flows
 *
 *     Q = S·(u_a + u_b) / 2 − |S| √(g / h) (η_b − η_a) / 2,
 *
 * and each cell gets the force −g S (η_b − η_a) / 2. That pairs with Q, and so makes no energy. */
INLINE bank_link link_along_bank(real g, real area_x, real area_y, primitive a, primitive b,
                                 real bed_rise) {
    const real rise = (b.depth - a.depth) + bed_rise;
    const real damping = sqrt((area_x * area_x + area_y * area_y) * g /
                              greater(DRY_DEPTH, greater(a.depth, b.depth)));
    return (bank_link){0.5 * (area_x * (a.u + b.u) + area_y * (a.v + b.v) - rise * damping),
                       -0.5 * g * rise * area_x, -0.5 * g * rise * area_y};
}

/* `held` is the depth in the cell that gives. */
INLINE bank_link limited_link(bank_link link, real dt, real held) {
    const real most = MOST_LINKED * held, asked = dt * fabs(link.flow);
    if (!MAY_HOLD(asked > most)) return link;
    const real share = where(asked > most, most / asked, 1);
    return (bank_link){share * link.flow, share * link.force_x, share * link.force_y};
}

#endif
