/* The ghost state beyond a boundary, as the slopes of the cell beside it see it. */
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

swe_status swi_channel_ghost_gradient(const channel_strip *s, size_t cell, int end, deltas *found) {
    if (!is_wall(s, cell, end)) return trend_towards(s, cell, end, found);
    *found = jump_at_wall(s->cells->start.discharge[cell] * s->cells->per_length[cell]);
    return SWE_OK;
}

/* How much deeper steady flow is half a cell on, where the bed is higher by `bed_rise`:
 * h′ = (S₀ − S_f) / (1 − Fr²), eased to nothing at critical flow. */
static double steady_deepening(const reach_cells *c, size_t cell, double g, int end,
                               double bed_rise) {
    const double u = c->start.velocity[cell], area = c->start.area[cell];
    const double froude =
        u / critical_velocity_of(wetted_near(&c->rows, cell, c->start.depth[cell]), g);
    const double slowness = 1 - froude * froude;
    const double loss = outward_sign(end) * 0.5 * c->friction[cell] / (g * area);
    return -(bed_rise + loss) * slowness / greater(0.1, slowness * slowness);
}

/* A bed treatment that works between centres leaves out the half cell next to a boundary. There the
 * bed follows its trend, and the flow is taken as steady: the depth's own trend would feed
 * waves. */
static swe_status slope_to_boundary(const channel_strip *s, size_t cell, int end) {
    const reach_cells *c = s->cells;
    const cell_faces *face = &c->face[end];
    const double g = s->with->gravity, depth = c->start.depth[cell];
    deltas ghost;
    TRY(swi_channel_ghost_gradient(s, cell, end, &ghost));
    const double bed_rise = 0.5 * c->length[cell] * bed_part(ghost);
    double deeper = steady_deepening(c, cell, g, end, bed_rise);
    const double share = lesser(1, 0.25 * depth / greater(TINY, fabs(deeper)));
    face->water.depth[cell] = depth + share * deeper;
    face->water.bed_rise[cell] = share * bed_rise;

    const wetted w = wetted_near(&face->water_rows, cell, face->water.depth[cell]);
    double *velocity = &face->water.velocity[cell];
    *velocity *= wetted_near(&face->water_rows, cell, depth).area / greater(TINY, w.area);
    face->carried[cell] = velocity_profile_of(w).beta * w.area * *velocity * *velocity;
    const double rise = outward_sign(end) * share * (deeper + bed_rise);
    c->level_slope[cell] = 2 * rise;
    c->level_force[cell] += g * c->start.area[cell] * rise;
    return SWE_OK;
}

swe_status swi_channel_ready_centres(const channel_strip *s) {
    const reach_cells *c = s->cells;
    const double *friction = NULL;
    TRY(swi_channel_friction(s, &c->start, &friction));
    FOR_EACH (i, s->count) c->friction[s->first + i] = friction[i] * c->length[s->first + i];
    FOR_BOUNDARY_CELLS (cell, s)
        for (int end = UPSTREAM; end < ENDS; end++)
            if (c->face[end].neighbour[cell] == NO_CELL && c->start.depth[cell] > 0)
                TRY(slope_to_boundary(s, cell, end));
    return SWE_OK;
}
