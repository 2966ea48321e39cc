/* What a bed treatment needs if it works between the centres of cells that have no slopes. */
#include "core/error.h"
#include "operator/channel/sweep.h"

/* How much deeper steady flow is half a cell on, where the bed is higher by `bed_rise`:
 * h′ = (S₀ − S_f) / (1 − Fr²), eased to nothing at critical flow. */
static double steady_deepening(const reach_cell *own, double g, int end, double bed_rise) {
    const reach_water *w = &own->start;
    const double slowness = 1 - w->velocity * w->velocity * w->width / (g * w->area);
    const double loss = outward_sign(end) * 0.5 * own->friction / (g * w->area);
    return -(bed_rise + loss) * slowness / greater(0.1, slowness * slowness);
}

/* A bed treatment that works between centres leaves out the half cell next to a link. There the bed
 * follows its trend, and the flow is taken as steady: the depth's own trend would feed waves. */
static void slope_to_link(const channel_strip *s, size_t cell, int end) {
    reach_cell *own = &s->op->cells[cell];
    cell_face *face = &own->face[end];
    const channel_cell *geometry = &s->op->channel->cells[cell];
    const double g = s->with->gravity, depth = own->start.depth;
    const bool is_open = face->rim != NO_CELL && s->job->conditions[face->rim].kind == RIM_OPEN;
    double bed_rise =
        0.5 * length_of(geometry) * swi_channel_gradient_beyond(s, cell, end).of[TERRAIN];
    double deeper = is_open ? 0 : steady_deepening(own, g, end, bed_rise);
    const double share = lesser(1, 0.25 * depth / greater(TINY, fabs(deeper)));
    face->depth = depth + share * deeper;
    face->bed_rise = share * bed_rise;

    const double area = swi_section_at(geometry->face_shape[end], face->depth).area;
    face->velocity *= swi_section_at(geometry->face_shape[end], depth).area / greater(TINY, area);
    face->carried = area * face->velocity * face->velocity;
    const double rise = outward_sign(end) * share * (deeper + bed_rise);
    own->level_slope = 2 * rise;
    own->level_force += g * own->start.area * rise;
}

swe_status swi_channel_ready_centres(const channel_strip *s) {
    reach_cell *cells = s->op->cells + s->first;
    const double *friction = NULL;
    TRY(swi_channel_friction(s, true, &friction));
    for (size_t i = 0; i < s->count; i++) {
        const reach_water *w = &cells[i].start;
        cells[i].friction = friction[i] / cells[i].per_length;
        for (int end = UPSTREAM; end < ENDS; end++)
            if (cells[i].face[end].neighbour == NO_CELL && w->depth > 0)
                slope_to_link(s, s->first + i, end);
    }
    return SWE_OK;
}
