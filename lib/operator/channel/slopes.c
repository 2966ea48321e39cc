/* The slopes in a strip of a channel's cells, which may be of any length and may end at links. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* The change from a cell to its neighbour, over the distance between them. */
static gradient gradient_towards(const channel_operator *op, size_t cell, int end) {
    const reach_cell *own = &op->cells[cell];
    const size_t next = own->face[end].neighbour;
    const reach_water *a = &own->start, *b = &op->cells[next].start;
    const double *bed = op->channel->mesh.bed,
                 per_distance = own->face[end].scale * own->per_length;
    double deeper = b->depth - a->depth, higher = bed[next] - bed[cell];
    return (gradient){{[DEPTH] = deeper * per_distance,
                       [LEVEL] = (deeper + higher) * per_distance,
                       [DISCHARGE] = (b->discharge - a->discharge) * per_distance,
                       [TERRAIN] = higher * per_distance}};
}

/* The gentler of the last two gradients goes on, so that no bore is carried beyond. Where the last
 * three agree, so does their change: near critical flow, an end cell's depth follows its slope, and
 * is of second order only if that is. The trend fades out as the cells' areas come to differ
 * twofold, where it would feed seiches. */
static gradient trend_towards(const channel_operator *op, size_t cell, int end) {
    gradient last[3], trend = {{0}};
    double least = op->cells[cell].start.area, most = least;
    size_t known = 0;
    for (; known < 3 && (cell = op->cells[cell].face[1 - end].neighbour) != NO_CELL; known++) {
        last[known] = gradient_towards(op, cell, end);
        if (known == 2) continue;
        least = lesser(least, op->cells[cell].start.area);
        most = greater(most, op->cells[cell].start.area);
    }
    if (known < 2 || least == 0) return trend;
    for (size_t k = 0; k < VARIABLES; k++) {
        double a = last[0].of[k], b = last[1].of[k], next = minmod(a, b);
        if (known == 3) next = minmod(2 * next, minmod(2 * a - b, 3 * b - 2 * last[2].of[k]));
        trend.of[k] = next * clamp(4 * least / most - 2, 0, 1);
    }
    return trend;
}

gradient swi_channel_gradient_beyond(const channel_strip *s, size_t cell, int end) {
    const reach_cell *own = &s->op->cells[cell];
    const size_t rim = own->face[end].rim;
    const rim_condition *condition = rim == NO_CELL ? NULL : &s->job->conditions[rim];
    if (condition && condition->kind == RIM_WALL)
        return (gradient){{[DISCHARGE] = -2 * own->start.discharge * own->per_length}};
    if (condition && condition->kind == RIM_OPEN) {
        double rise = condition->jump[LEVEL] / s->op->channel->mesh.rim[rim].spacing;
        return (gradient){{[LEVEL] = rise, [TERRAIN] = rise}};
    }
    return trend_towards(s->op, cell, end);
}

/* Beside a shorter cell, a limiter's greatest slope would carry a face's value past that cell's. */
static void stay_between_neighbours(const channel_strip *s, size_t i, strip *slope) {
    const cell_face *face = s->op->cells[s->first + i].face;
    if (greater(face[UPSTREAM].scale, face[DOWNSTREAM].scale) < 1 + 1e-6) return;
    for (size_t k = LEVEL; k < VARIABLES; k++) {
        double most = 2 * lesser(fabs(s->work->behind[k][i]) / greater(1, face[UPSTREAM].scale),
                                 fabs(s->work->ahead[k][i]) / greater(1, face[DOWNSTREAM].scale));
        slope[k][i] = clamp(slope[k][i], -most, most);
    }
}

/* A dry bank's "level" is its bed, which would let a limiter steepen every ripple at the shore. So
 * slopes fade out beside a bank that has less than a tenth of the cell's depth on it. */
static void flatten_at_shore(const channel_strip *s, size_t i, strip *slope) {
    const reach_cell *own = &s->op->cells[s->first + i];
    const double *bed = s->op->channel->mesh.bed, depth = own->start.depth;
    double share = 1;
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        const size_t next = own->face[end].neighbour;
        if (next != NO_CELL && 10 * s->op->cells[next].start.depth < depth &&
            bed[next] - bed[s->first + i] > depth)
            share = lesser(share, 10 * s->op->cells[next].start.depth / depth);
    }
    for (size_t k = 0; share < 1 && k < VARIABLES; k++) slope[k][i] *= share;
}

/* If depth and level are limited apart, the bed between them moves with every ripple, and flow near
 * the critical breaks into standing waves. So where the water is deep enough, the depth's slope is
 * the level's less the terrain's. */
static void follow_terrain(const channel_strip *s, size_t i, strip *slope) {
    const channel_workspace *work = s->work;
    const double depth = s->op->cells[s->first + i].start.depth;
    double shallowest = depth + lesser(0, lesser(-work->behind[DEPTH][i], work->ahead[DEPTH][i]));
    double step = greater(fabs(work->behind[TERRAIN][i]), fabs(work->ahead[TERRAIN][i]));
    double allowed = greater(0, 0.5 * shallowest - step);
    double stray = slope[LEVEL][i] - slope[TERRAIN][i] - slope[DEPTH][i];
    slope[DEPTH][i] =
        clamp(slope[DEPTH][i] + clamp(stray, -allowed, allowed), -2 * depth, 2 * depth);
}

static void restrain(const channel_strip *s, strip *slope) {
    for (size_t i = 0; i < s->count; i++) {
        stay_between_neighbours(s, i, slope);
        flatten_at_shore(s, i, slope);
        follow_terrain(s, i, slope);
    }
}

swe_status swi_channel_find_slopes(const channel_strip *s, const slopes *found) {
    channel_workspace *work = s->work;
    double *depth = work->scratch[0], *per_depth = work->scratch[1];
    const size_t padded = (s->count + LANES - 1) / LANES * LANES;
    for (size_t i = 0; i < padded; i++) {
        const size_t cell = s->first + (i < s->count ? i : s->count - 1);
        const reach_cell *own = &s->op->cells[cell];
        const double length = length_of(&s->op->channel->cells[cell]);
        UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
            gradient to = own->face[end].neighbour == NO_CELL
                              ? swi_channel_gradient_beyond(s, cell, end)
                              : gradient_towards(s->op, cell, end);
            strip *side_of = end == UPSTREAM ? work->behind : work->ahead;
            UNROLLED for (size_t k = 0; k < VARIABLES; k++) side_of[k][i] =
                outward_sign(end) * length * to.of[k];
        }
        depth[i] = own->start.depth;
        per_depth[i] = depth[i] > 0 ? 1 / depth[i] : 0;
    }
    const slope_stencil stencil = {.count = padded,
                                   .depth = depth,
                                   .per_depth = per_depth,
                                   .behind = work->behind,
                                   .ahead = work->ahead};
    TRY(swi_find_slopes(s->with, &stencil, found));
    restrain(s, found->upper);
    if (found->lower == found->upper) return SWE_OK;

    restrain(s, found->lower);
    for (size_t k = 0; k < VARIABLES; k++)
        for (size_t i = 0; i < s->count; i++)
            found->mean[k][i] = 0.5 * (found->lower[k][i] + found->upper[k][i]);
    return SWE_OK;
}
