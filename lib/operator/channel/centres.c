/* What a bed treatment needs if it works between the centres of cells that have no slopes. */
#include "core/error.h"
#include "operator/channel/sweep.h"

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

/* A bed treatment that works between centres leaves out the half cell next to a link. There the bed
 * follows its trend, and the flow is taken as steady: the depth's own trend would feed waves. */
static swe_status slope_to_link(const channel_strip *s, size_t cell, int end) {
    const reach_cells *c = s->cells;
    const cell_faces *face = &c->face[end];
    const double g = s->with->gravity, depth = c->start.depth[cell];
    deltas beyond;
    TRY(swi_channel_gradient_beyond(s, cell, end, &beyond));
    const double bed_rise = 0.5 * c->length[cell] * bed_part(beyond);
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
    FOR_SEAMS (cell, s)
        for (int end = UPSTREAM; end < ENDS; end++)
            if (c->face[end].neighbour[cell] == NO_CELL && c->start.depth[cell] > 0)
                TRY(slope_to_link(s, cell, end));
    return SWE_OK;
}
