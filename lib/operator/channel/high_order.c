/* A reconstruction of high order in a channel: its stencils, its faces and its sources. */
#include "core/error.h"
#include "operator/channel/sweep.h"

static line_end line_end_at(const channel_strip *s, size_t cell, int end) {
    if (s->cells->face[end].neighbour[cell] != NO_CELL) return LINE_GOES_ON;
    return is_wall(s, cell, end) ? LINE_MIRRORS : LINE_STOPS;
}

/* Of the mean widths that a stencil meets. */
typedef struct {
    double least, most;
} range;

static void include(range *r, double x) { *r = (range){lesser(r->least, x), greater(r->most, x)}; }

/* Fills in one side of a stencil, per metre of its own cell's width. False if it meets a boundary
 * or a dry cell. */
static bool walk(const channel_strip *s, size_t cell, int end, int radius, line_water *own,
                 range *widths) {
    const int way = end == UPSTREAM ? -1 : 1;
    const reach_water *w = &s->cells->start;
    double per_width = 1 / w->width[cell];
    for (int k = 1; k <= radius; k++) {
        const line_end next = line_end_at(s, cell, end);
        if (next == LINE_STOPS) return false;
        if (next == LINE_GOES_ON) cell = s->cells->face[end].neighbour[cell];
        else {
            end = 1 - end;
            per_width = -per_width;
        }
        if (w->depth[cell] == 0) return false;
        own[(ptrdiff_t)way * k] =
            (line_water){w->depth[cell], s->cells->bed[cell], w->discharge[cell] * per_width, 0};
        include(widths, w->area[cell] / w->depth[cell]);
    }
    return true;
}

/* An abrupt change of section is no smoother than a step in the bed. */
static void list_cell(const channel_strip *s, size_t i, int radius) {
    const size_t cell = s->first + i;
    const reach_water *w = &s->cells->start;
    const channel_cell *geometry = &s->op->channel->cells[cell];
    if (w->depth[cell] == 0) return;
    line_water stencil[2 * MOST_RADIUS + 1], *own = stencil + radius;
    *own = (line_water){w->depth[cell], s->cells->bed[cell],
                        w->discharge[cell] * (1 / w->width[cell]), 0};
    range widths = {w->area[cell] / w->depth[cell], w->area[cell] / w->depth[cell]};
    for (int end = UPSTREAM; end < ENDS; end++) {
        if (!walk(s, cell, end, radius, own, &widths)) return;
        if (geometry->face_shape[end] != geometry->shape)
            include(&widths,
                    cached_wetted(&s->cells->face[end].start_rows, cell, w->depth[cell]).area /
                        w->depth[cell]);
    }
    list_high_order_cell(&s->work->high_order, i, radius, own, w->velocity[cell],
                         sqrt(s->with->gravity * w->area[cell] / w->width[cell]),
                         fade(widths.least / widths.most, SMOOTH_WIDTHS));
}

static void raise_face(const channel_strip *s, size_t k, int end) {
    const high_order_strip *high_order = &s->work->high_order;
    const size_t cell = s->first + high_order->place[k];
    const reach_water *w = &s->cells->start;
    const cell_faces *face = &s->cells->face[end];
    const end_water *at = &face->water;
    const double share = high_order->share[k], bed_rise = high_order->to_face[OF_BED][end][k],
                 depth = w->depth[cell] + (high_order->to_face[OF_LEVEL][end][k] - bed_rise),
                 discharge =
                     w->discharge[cell] + w->width[cell] * high_order->to_face[OF_NORMAL][end][k];
    at->depth[cell] += share * (depth - at->depth[cell]);
    at->bed_rise[cell] += share * (bed_rise - at->bed_rise[cell]);
    const wetted raised = wetted_near(&face->water_rows, cell, at->depth[cell]);
    at->velocity[cell] += share * (discharge / greater(TINY, raised.area) - at->velocity[cell]);
    face->carried[cell] =
        velocity_profile_of(raised).beta * raised.area * at->velocity[cell] * at->velocity[cell];
}

swe_status swi_channel_raise_order(const channel_strip *s, double *level_slope) {
    high_order_strip *high_order = &s->work->high_order;
    double *share = s->cells->high_share + s->first;
    high_order->count = 0;
    for (size_t i = 0; i < s->count; i++) {
        share[i] = 0;
        list_cell(s, i, s->with->scheme->part[RECONSTRUCTION].reconstruction.radius);
    }
    TRY(swi_reconstruct_high_order(s->with, OF_TANGENTIAL, high_order));
    for (size_t k = 0; k < high_order->count; k++) {
        const size_t i = high_order->place[k];
        share[i] = high_order->share[k];
        UNROLLED for (int end = UPSTREAM; end < ENDS; end++) raise_face(s, k, end);
        const double across = high_order->to_face[OF_LEVEL][FRONT_FACE][k] -
                              high_order->to_face[OF_LEVEL][BACK_FACE][k];
        level_slope[i] += share[i] * (across - level_slope[i]);
    }
    return SWE_OK;
}

/* The friction on the listed cells, per length, at the point of each one's parabola that has these
 * weights of the changes to its two faces. Other cells get their own water. */
static swe_status friction_at(const channel_strip *s, double back, double front, double *force) {
    const high_order_strip *high_order = &s->work->high_order;
    const reach_water *start = &s->cells->start;
    double *radius = s->work->radius;
    for (size_t i = 0; i < s->count; i++) radius[i] = 1;
    for (size_t k = 0; k < high_order->count; k++) {
        const size_t i = high_order->place[k], cell = s->first + i;
        double rise[OF_TANGENTIAL];
        for (size_t n = 0; n < OF_TANGENTIAL; n++)
            rise[n] = high_order->share[k] * (back * high_order->to_face[n][BACK_FACE][k] +
                                              front * high_order->to_face[n][FRONT_FACE][k]);
        const wetted w = wetted_near(&s->cells->rows, cell,
                                     start->depth[cell] + (rise[OF_LEVEL] - rise[OF_BED]));
        const double discharge = start->discharge[cell] + start->width[cell] * rise[OF_NORMAL];
        radius[i] = radius_of(w);
        force[k] = discharge * fabs(discharge) / greater(TINY, w.area * radius[i]);
    }
    TRY(swi_channel_drag(s));
    const double *drag = s->work->scratch[0];
    for (size_t k = 0; k < high_order->count; k++) force[k] *= drag[high_order->place[k]];
    return SWE_OK;
}

/* The cell takes the friction of its mean water later, in the way that the scheme asks. This adds
 * the rest of Simpson's rule, but never so much as to spoil an implicit step. */
static swe_status add_simpsons_friction(const channel_strip *s) {
    const high_order_strip *high_order = &s->work->high_order;
    double *mean = s->work->scratch[2], *back = s->work->scratch[3], *centre = s->work->scratch[4],
           *front = s->work->scratch[5];
    TRY(friction_at(s, 0, 0, mean));
    TRY(friction_at(s, 1, 0, back));
    TRY(friction_at(s, -0.25, -0.25, centre));
    TRY(friction_at(s, 0, 1, front));
    for (size_t k = 0; k < high_order->count; k++) {
        const size_t cell = s->first + high_order->place[k];
        const double missed = ((back[k] + front[k]) + 4 * centre[k]) * (1.0 / 6) - mean[k],
                     most = 0.5 * fabs(mean[k]);
        s->cells->level_force[cell] += clamp(missed, -most, most) * s->cells->length[cell];
    }
    return SWE_OK;
}

swe_status swi_channel_raise_sources(const channel_strip *s) {
    const high_order_strip *high_order = &s->work->high_order;
    for (size_t k = 0; k < high_order->count; k++) {
        const size_t cell = s->first + high_order->place[k];
        s->cells->level_force[cell] += s->with->gravity * s->cells->start.width[cell] *
                                       high_order->share[k] * high_order->curvature_force[k];
    }
    const bool has_points = s->with->scheme->part[RECONSTRUCTION].head.traits & SWE_POINT_VALUES;
    return s->job->friction == NO_FRICTION || has_points ? SWE_OK : add_simpsons_friction(s);
}

/* The phase of a compact scheme: each run of cells between two boundaries is a line. */

static swe_status correct_from(const channel_strip *s, size_t first) {
    const reach_cells *c = s->cells;
    const cell_faces *in = &c->face[UPSTREAM], *out = &c->face[DOWNSTREAM];
    compact_line *line = s->op->lines;
    size_t cell = first;
    line->count = 0;
    do {
        line->cell[line->count] = cell;
        line->share[line->count] = c->high_share[cell];
        line->net[line->count++] = out->mass[cell] - in->mass[cell];
        cell = out->neighbour[cell];
    } while (cell != NO_CELL && cell != first);
    line->ends[BACK_FACE] = line_end_at(s, first, UPSTREAM);
    line->ends[FRONT_FACE] = line_end_at(s, line->cell[line->count - 1], DOWNSTREAM);

    TRY(swi_correct_line(s->with, line, false));
    for (size_t i = 0; i < line->count; i++) {
        in->mass[line->cell[i]] += line->correction[i];
        out->mass[line->cell[i]] += line->correction[i + 1];
        line->net[i] = push_on(c, line->cell[i]);
    }
    TRY(swi_correct_line(s->with, line, true));
    for (size_t i = 0; i < line->count; i++)
        c->level_force[line->cell[i]] += line->correction[i + 1] - line->correction[i];
    return SWE_OK;
}

swe_status swi_channel_correct_lines(const channel_strip *s) {
    bool is_ring = true;
    for (size_t cell = 0; cell < s->op->channel->mesh.cell_count; cell++) {
        if (s->cells->face[UPSTREAM].neighbour[cell] != NO_CELL) continue;
        is_ring = false;
        TRY(correct_from(s, cell));
    }
    return is_ring ? correct_from(s, 0) : SWE_OK;
}
