/* What the slopes of a cell beside a link take to lie beyond it. */
#include "operator/channel/sweep.h"

/* The change from a cell to its neighbour, over the distance between them. */
INLINE gradient gradient_towards(const reach_cells *c, size_t cell, int end) {
    const cell_faces *face = &c->face[end];
    return change_towards(c, cell, face->neighbour[cell], face->scale[cell] * c->per_length[cell]);
}

/* The gentler of the last two gradients goes on, so that no bore is carried beyond. Where the last
 * three agree, so does their change: near critical flow, an end cell's depth follows its slope, and
 * is of second order only if that is. The trend fades out as the cells' areas come to differ
 * twofold, where it would feed seiches. */
static gradient trend_towards(const reach_cells *c, size_t cell, int end) {
    gradient last[3], trend = {{0}};
    double least = c->start.area[cell], most = least;
    size_t known = 0;
    for (; known < 3 && (cell = c->face[1 - end].neighbour[cell]) != NO_CELL; known++) {
        last[known] = gradient_towards(c, cell, end);
        if (known == 2) continue;
        least = lesser(least, c->start.area[cell]);
        most = greater(most, c->start.area[cell]);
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
    const reach_cells *c = s->cells;
    const size_t rim = c->face[end].rim[cell];
    const rim_condition *condition = rim == NO_CELL ? NULL : &s->job->conditions[rim];
    if (condition && condition->kind == RIM_WALL)
        return (gradient){{[DISCHARGE] = -2 * c->start.discharge[cell] * c->per_length[cell]}};
    if (condition && condition->kind == RIM_OPEN) {
        double rise = condition->jump[LEVEL] / s->op->channel->mesh.rim[rim].spacing;
        return (gradient){{[LEVEL] = rise, [TERRAIN] = rise}};
    }
    return trend_towards(c, cell, end);
}
