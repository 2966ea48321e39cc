/* What the slopes of a cell beside a link take to lie beyond it. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* The change from a cell to its neighbour, over the distance between them. */
INLINE deltas gradient_towards(const reach_cells *c, size_t cell, int end) {
    const cell_faces *face = &c->face[end];
    return scaled_by(face->scale[cell] * c->per_length[cell],
                     jump_towards(c, cell, face->neighbour[cell]));
}

/* S_f / u², or zero in a dry cell or without friction. */
static swe_status find_resistance(const channel_strip *s, size_t cell, double *found) {
    const double depth = s->cells->start.depth[cell];
    *found = 0;
    if (!s->with->roughness || depth == 0) return SWE_OK;
    const double radius = radius_of(wetted_near(&s->cells->rows, cell, depth));
    double positive = 0, drag = 0;
    TRY(swi_find_drag(s->with, 1, &radius, s->with->roughness + cell, &positive, &drag));
    *found = drag / (s->with->gravity * positive);
    return SWE_OK;
}

static double bed_gradient(const channel_strip *s, size_t cell, int end) {
    return 2 * s->op->channel->cells[cell].face_rise[end] * s->cells->per_length[cell];
}

swe_status swi_channel_uniform_inflow(const channel_strip *s, size_t cell, int end, double *speed) {
    double resistance = 0;
    TRY(find_resistance(s, cell, &resistance));
    *speed = sqrt(greater(0, bed_gradient(s, cell, end)) / greater(TINY, resistance));
    return SWE_OK;
}

/* The level of a steady flow falls as friction asks, and here no faster than the cell's own bed. So
 * a lake is flat, and a uniform flow follows its bed however far that drops in a cell. The depth's
 * gradient is eased where that drop is large, or it would swing with every change in friction. */
static swe_status steady_gradient(const channel_strip *s, size_t cell, int end, deltas *found) {
    const double u = outward_sign(end) * s->cells->start.velocity[cell],
                 bed = bed_gradient(s, cell, end);
    double resistance = 0;
    TRY(find_resistance(s, cell, &resistance));
    const double level = minmod(bed, -resistance * u * fabs(u));
    const double depth = s->cells->start.depth[cell];
    const double deeper =
        (level - bed) / (1 + 2 * fabs(level) * s->cells->length[cell] / greater(TINY, depth));
    *found = (deltas){{[DEPTH] = deeper, [LEVEL] = bed + deeper}};
    return SWE_OK;
}

/* As in 2D, the gentler of the last two gradients goes on. Where the last three agree, so does
 * their change: near critical flow, an end cell's depth is of second order only if its slope is. */
INLINE double continued(size_t known, double last, double second, double third) {
    const double gentler = minmod(last, second);
    return known < 3 ? gentler
                     : minmod(2 * gentler, minmod(2 * last - second, 3 * second - 2 * third));
}

/* The trend fades out as the cells' areas come to differ, where it would feed seiches, and a steady
 * flow's gradient takes its place. */
static swe_status trend_towards(const channel_strip *s, size_t own, int end, deltas *trend) {
    const reach_cells *c = s->cells;
    deltas last[3] = {0};
    size_t cell = own;
    double least = c->start.area[cell], most = least;
    size_t known = 0;
    for (; known < 3 && (cell = c->face[1 - end].neighbour[cell]) != NO_CELL; known++) {
        last[known] = gradient_towards(c, cell, end);
        if (known == 2) continue;
        least = lesser(least, c->start.area[cell]);
        most = greater(most, c->start.area[cell]);
    }
    const double share = known < 2 || least == 0 ? 0 : fade(least / most, EVEN_AREAS);
    *trend = (deltas){{0}};
    if (share < 1) TRY(steady_gradient(s, own, end, trend));
    deltas ghost = {{0}};
    for (size_t k = 0; k < CHANNEL_VARIABLES; k++)
        ghost.of[k] = continued(known, last[0].of[k], last[1].of[k], last[2].of[k]);
    ghost = fitted_to_bed(
        ghost, continued(known, bed_part(last[0]), bed_part(last[1]), bed_part(last[2])));
    for (size_t k = 0; k < CHANNEL_VARIABLES; k++)
        trend->of[k] += share * (ghost.of[k] - trend->of[k]);
    return SWE_OK;
}

swe_status swi_channel_gradient_beyond(const channel_strip *s, size_t cell, int end,
                                       deltas *found) {
    if (!is_wall(s, cell, end)) return trend_towards(s, cell, end, found);
    *found = jump_at_wall(s->cells->start.discharge[cell] * s->cells->per_length[cell]);
    return SWE_OK;
}
