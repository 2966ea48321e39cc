/* The first phase: slopes, the predictor, and the water at each cell's two faces. */
#include "core/error.h"
#include "operator/channel/sweep.h"

enum { RECONSTRUCTED = DISCHARGE + 1 };

typedef struct {
    double of[RECONSTRUCTED];
} jump;

/* The change from a cell to its neighbour, over the distance between them. */
static jump gradient_towards(const channel_operator *op, size_t cell, int end) {
    const reach_cell *own = &op->cells[cell];
    const size_t next = own->face[end].neighbour;
    const reach_water *a = &own->start, *b = &op->cells[next].start;
    const double *bed = op->channel->mesh.bed,
                 per_distance = own->face[end].scale * own->per_length;
    double deeper = b->depth - a->depth;
    return (jump){{deeper * per_distance, (deeper + (bed[next] - bed[cell])) * per_distance,
                   (b->discharge - a->discharge) * per_distance}};
}

/* At a link the gentler of the last two gradients goes on, which keeps second order. */
static jump gradient_beyond(const channel_strip *s, size_t cell, int end) {
    const reach_cell *cells = s->op->cells, *own = &cells[cell];
    const rim_condition *rim =
        own->face[end].rim == NO_CELL ? NULL : &s->job->conditions[own->face[end].rim];
    if (rim && rim->kind == RIM_WALL)
        return (jump){{0, 0, -2 * own->start.discharge * own->per_length}};
    if (rim && rim->kind == RIM_OPEN)
        return (jump){
            {0, rim->jump[LEVEL] / s->op->channel->mesh.rim[own->face[end].rim].spacing, 0}};

    size_t next = own->face[1 - end].neighbour,
           third = next == NO_CELL ? NO_CELL : cells[next].face[1 - end].neighbour;
    jump trend = {{0}};
    if (third == NO_CELL ||
        lesser(own->start.depth, lesser(cells[next].start.depth, cells[third].start.depth)) == 0)
        return trend;
    jump last = gradient_towards(s->op, next, end), before = gradient_towards(s->op, third, end);
    for (size_t k = 0; k < RECONSTRUCTED; k++) trend.of[k] = minmod(last.of[k], before.of[k]);
    return trend;
}

static swe_status find_slopes(const channel_strip *s, const slopes *found) {
    channel_workspace *work = s->work;
    double *depth = work->scratch[0], *per_depth = work->scratch[1];
    const size_t padded = (s->count + LANES - 1) / LANES * LANES;
    for (size_t i = 0; i < padded; i++) {
        const size_t cell = s->first + (i < s->count ? i : s->count - 1);
        const reach_cell *own = &s->op->cells[cell];
        const double length = length_of(&s->op->channel->cells[cell]);
        UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
            jump to = own->face[end].neighbour == NO_CELL ? gradient_beyond(s, cell, end)
                                                          : gradient_towards(s->op, cell, end);
            strip *side_of = end == UPSTREAM ? work->behind : work->ahead;
            UNROLLED for (size_t k = 0; k < RECONSTRUCTED; k++) side_of[k][i] =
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
    return swi_find_slopes(s->with, &stencil, found);
}

/* Sets a cell's faces from its `midway` water. Where a face has next to no area, Q / A says
 * nothing: its velocity is then that of the water around, give or take what a wave or gravity can
 * add. */
static void extend(const channel_strip *s, const slopes *slope, size_t i, double pull) {
    const reach_cell *cells = s->op->cells;
    reach_cell *own = &s->op->cells[s->first + i];
    double slowest = own->start.velocity, fastest = slowest;
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        size_t next = own->face[end].neighbour;
        slowest = lesser(slowest, (next == NO_CELL ? own : &cells[next])->start.velocity);
        fastest = greater(fastest, (next == NO_CELL ? own : &cells[next])->start.velocity);
    }
    /* In fast flow a wave's worth at each step would add up, and a tongue would outrun the front.
     */
    const double celerity = sqrt(s->with->gravity * own->midway.depth);
    const double margin = pull + clamp(2 * celerity - fabs(own->start.velocity), 0, celerity);
    UNROLLED for (int end = UPSTREAM; end < ENDS; end++) {
        cell_face *face = &own->face[end];
        strip *towards = end == UPSTREAM ? slope->lower : slope->upper;
        const double half = 0.5 * outward_sign(end);
        face->depth = greater(0, own->midway.depth + half * towards[DEPTH][i]);
        face->bed_rise = half * (towards[LEVEL][i] - towards[DEPTH][i]);
        wetted w = section_near(s->op->channel->cells[s->first + i].face_shape[end], face->depth,
                                &face->hint);
        double discharge = own->midway.discharge + half * towards[DISCHARGE][i];
        face->velocity =
            w.area > 0 ? clamp(discharge / w.area, slowest - margin, fastest + margin) : 0;
    }
}

/* Rain falls on the surveyed width and infiltration leaves through the wet one. Both become flows
 * per length here. Returns the cell's net gain. */
static double exchange_rate(const channel_strip *s, size_t cell) {
    const exchange *e = s->job->exchanges;
    const channel_cell *geometry = &s->op->channel->cells[cell];
    double gain =
        (e[INFLOW].field ? e[INFLOW].field[cell] : 0) - (e[SINK].field ? e[SINK].field[cell] : 0);
    if (!e[RAIN].field && !e[INFILTRATION].field) return gain;
    const double film = 1e-3; /* so that a dry V has a width */
    double width =
        swi_section_at(geometry->shape, greater(film, s->op->cells[cell].start.depth)).width;
    s->op->rain[cell] =
        e[RAIN].field ? e[RAIN].scale * e[RAIN].field[cell] * greater(width, geometry->span) : 0;
    s->op->infiltration[cell] = e[INFILTRATION].field ? e[INFILTRATION].field[cell] * width : 0;
    return gain + s->op->rain[cell] - s->op->infiltration[cell];
}

/* A_t = −Q_x + q,  Q_t = −(Q u)_x − g A η_x, and then friction. Leaves the radius in `radius`. */
static void carry_on(const channel_strip *s, const slopes *slope, size_t i, double force,
                     double *radius) {
    const size_t cell = s->first + i;
    reach_cell *own = &s->op->cells[cell];
    const reach_water now = own->start;
    const double half = 0.5 * s->job->dt, gain = exchange_rate(s, cell);
    double carried =
        (now.discharge + 0.5 * slope->upper[DISCHARGE][i]) * own->face[DOWNSTREAM].velocity -
        (now.discharge - 0.5 * slope->lower[DISCHARGE][i]) * own->face[UPSTREAM].velocity;
    double pushed = s->with->gravity * now.area * slope->mean[LEVEL][i];
    double area = now.area + half * (gain - own->per_length * slope->mean[DISCHARGE][i]);
    wetted w =
        section_holding_near(s->op->channel->cells[cell].shape, greater(0, area), &own->hint);
    own->midway = (reach_water){w.depth, w.area, w.width, 0,
                                now.discharge + half * (force + lesser(0, gain) * now.velocity -
                                                        own->per_length * (carried + pushed))};
    radius[i] = radius_of(w);
}

static swe_status predict(const channel_strip *s, const slopes *slope) {
    reach_cell *cells = s->op->cells + s->first;
    const double half = 0.5 * s->job->dt, *force = NULL, *drag = NULL;
    double *radius = s->work->scratch[CHANNEL_SCRATCH - 1];
    if (s->with->scheme->source_count > 0) TRY(swi_channel_sources(s, true, &force));
    for (size_t i = 0; i < s->count; i++) carry_on(s, slope, i, force ? force[i] : 0, radius);
    if (s->with->roughness) TRY(swi_channel_drag(s, radius, &drag));
    for (size_t i = 0; i < s->count; i++) {
        reach_water *w = &cells[i].midway;
        if (drag)
            w->discharge *= friction_factor(greater(TINY, sqrt(w->area * radius[i])),
                                            half * drag[i], fabs(w->discharge));
        extend(s, slope, i,
               half * s->with->gravity * fabs(slope->mean[LEVEL][i]) * cells[i].per_length);
        w->velocity = 0.5 * (cells[i].face[UPSTREAM].velocity + cells[i].face[DOWNSTREAM].velocity);
    }
    return SWE_OK;
}

/* The mean area over the depths between the faces is ΔP / (g Δh), so that in a prismatic channel
 * the level's force is just the difference in pressure, and bores run at the right speed. */
static double mean_area(const section *shape, const reach_cell *own) {
    uint32_t hint = own->hint;
    wetted a = section_near(shape, own->face[UPSTREAM].depth, &hint);
    wetted b = section_near(shape, own->face[DOWNSTREAM].depth, &hint);
    double rise = b.depth - a.depth;
    if (a.row != b.row && fabs(rise) > 1e-4 * a.depth) return (b.moment - a.moment) / rise;
    return 0.5 * (a.area + b.area) -
           (a.row == b.row ? a.row->widening * rise * rise * (1.0 / 12) : 0);
}

/* A treatment that works between centres leaves out the half cell next to a link. There the flow is
 * taken as uniform: the bed falls as friction needs, if the reach falls that much. */
static void slope_to_links(const channel_strip *s, size_t cell) {
    reach_cell *own = &s->op->cells[cell];
    const double *bed = s->op->channel->mesh.bed, weight = s->with->gravity * own->start.area;
    for (int end = UPSTREAM; end < ENDS && weight > 0; end++) {
        const cell_face *other = &own->face[1 - end];
        if (own->face[end].neighbour != NO_CELL || other->neighbour == NO_CELL) continue;
        double fall = outward_sign(end) * other->scale * (bed[other->neighbour] - bed[cell]);
        fall = 0.5 * minmod(fall, own->friction / weight);
        own->face[end].bed_rise = -outward_sign(end) * fall;
        own->level_force -= weight * fall;
    }
}

static swe_status find_friction(const channel_strip *s) {
    reach_cell *cells = s->op->cells + s->first;
    double *radius = s->work->scratch[CHANNEL_SCRATCH - 1];
    const double *drag = NULL;
    for (size_t i = 0; i < s->count; i++)
        radius[i] = radius_of(section_near(s->op->channel->cells[s->first + i].shape,
                                           cells[i].start.depth, &cells[i].hint));
    if (s->with->roughness) TRY(swi_channel_drag(s, radius, &drag));
    for (size_t i = 0; i < s->count; i++) {
        const reach_water *w = &cells[i].start;
        cells[i].friction = drag ? drag[i] * w->discharge * fabs(w->velocity) /
                                       greater(TINY, radius[i] * cells[i].per_length)
                                 : 0;
        slope_to_links(s, s->first + i);
    }
    return SWE_OK;
}

swe_status swi_channel_reconstruct(const channel_strip *s) {
    channel_workspace *work = s->work;
    const slopes slope = {s->op->linear ? work->upper : work->lower, work->upper,
                          s->op->linear ? work->upper : work->mean};
    reach_cell *cells = s->op->cells + s->first;
    TRY(find_slopes(s, &slope));
    for (size_t i = 0; i < s->count; i++) {
        cells[i].midway = cells[i].start;
        extend(s, &slope, i, 0);
        if (s->job->mode != SWEEP_PREDICTED) exchange_rate(s, s->first + i);
    }
    if (s->job->mode == SWEEP_PREDICTED) TRY(predict(s, &slope));
    for (size_t i = 0; i < s->count; i++) {
        double area = mean_area(s->op->channel->cells[s->first + i].shape, &cells[i]);
        cells[i].level_slope = slope.mean[LEVEL][i];
        cells[i].level_force = s->with->gravity * area * cells[i].level_slope;
    }
    return s->with->scheme->part[BED].bed.correct ? find_friction(s) : SWE_OK;
}
