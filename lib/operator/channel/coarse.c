/* Cells that are as long as a river's pools and riffles. Limited slopes would clip each of these,
 * and the steps that this leaves at the faces would cost head. So such a cell reconstructs the
 * head, which falls steadily, and takes the depth at each face from that. In steady flow both sides
 * of a face then have the same water, and the levels are those of the standard step method. */
#include "core/error.h"
#include "operator/channel/backwater.h"
#include "operator/steps.h"

enum { MOST_CELLS = MOST_STEADY_FACES / 2 };

/* From 0 to 1, as the bed's bend grows beside the depth, or the change of section within a cell. */
INLINE double need_at(const reach_cells *c, size_t cell, int end, size_t next) {
    const double own = fabs(c->face[end].start_area[cell] - c->start.area[cell]),
                 other = fabs(c->face[next == cell ? end : 1 - end].start_area[next] -
                              c->start.area[next]);
    const double bend = greater(c->bend[cell], c->bend[next]);
    const double depth = lesser(c->start.depth[cell], c->start.depth[next]),
                 area = lesser(c->start.area[cell], c->start.area[next]);
    const double roughness = greater(bend * area, BEND_PER_NARROWING * greater(own, other) * depth);
    const double if_wet = fade(roughness / (area * depth), COARSE_BEND);
    return depth > 0 ? if_wet : 0;
}

KERNEL(find_needs, (const channel_strip *s), (s)) {
    FOR_INNER_PLACES (i, s) {
        const size_t cell = s->first + i;
        s->work->coarse.need[UPSTREAM][i] = need_at(s->cells, cell, UPSTREAM, cell - 1);
        s->work->coarse.need[DOWNSTREAM][i] = need_at(s->cells, cell, DOWNSTREAM, cell + 1);
    }
}

/* Nothing flows through a wall, and a structure may hide a drop. */
static bool has_steady_face(const channel_strip *s, size_t cell, int end) {
    const cell_faces *face = &s->cells->face[end];
    if (face->boundary_index[cell] != NO_CELL) {
        const condition_kind kind = s->with->conditions[face->boundary_index[cell]].kind;
        return kind != BC_WALL && kind != BC_STATE;
    }
    const channel *c = s->op->channel;
    const reach *r = &c->reaches[c->cells[cell].reach];
    return cell == (end == UPSTREAM ? r->first : r->first + r->count - 1);
}

/* A ghost state is extrapolated from the slopes inside, so a boundary face is as coarse as they
 * are. */
static void find_needs_at_boundary(const channel_strip *s, size_t cell) {
    double need[ENDS];
    FOR_ENDS (end) need[end] = need_at(s->cells, cell, end, beside(s->cells, cell, end));
    FOR_ENDS (end) {
        const double at_boundary =
            has_steady_face(s, cell, end) ? greater(need[UPSTREAM], need[DOWNSTREAM]) : 0;
        s->work->coarse.need[end][cell - s->first] =
            beside(s->cells, cell, end) == cell ? at_boundary : need[end];
    }
}

static void list_cells(const channel_strip *s) {
    coarse_cells *list = &s->work->coarse;
    find_needs(s->with->isa, s);
    FOR_BOUNDARY_CELLS (cell, s) find_needs_at_boundary(s, cell);
    for (size_t i = 0; i < s->count; i++) {
        list->place[list->count] = i;
        list->count += list->need[UPSTREAM][i] + list->need[DOWNSTREAM][i] > 0;
    }
}

/* One cell's view of one of its faces. */
typedef struct {
    const steady_face *face;
    const cell_centre *centre;
    double weight; /* of the steady face's water, against that from the slopes */
} cell_view;

/* The fall of head from the centre to the face, over Q |Q|. */
static double half_resistance(cell_view v) {
    return v.centre->half_length * v.centre->felt_resistance * v.face->resistance;
}

/* The head's slope is that of the cell's own friction, and what the next cell adds to that. Between
 * areas that differ much, the latter would feed seiches. */
static double load_of(cell_view v) {
    const double own = v.centre->discharge * fabs(v.centre->discharge);
    const steady_face *f = v.face;
    if (!(f->trust > 0)) return own;
    return own + f->trust * fade(f->likeness, 0.7, 0.9) * (f->load - own);
}

/* How much deeper than the steady face's is water with `more` head, by a parabola of head against
 * depth. Returns the head that it lacks even at the critical depth. */
static double deepen(const steady_face *f, double more, double *deeper) {
    const double bend = 3 * greater(0, 1 - f->slowness) / f->depth;
    const double square = f->slowness * f->slowness + 2 * bend * more;
    const double lacking = square < 0 ? -square / (2 * bend) : 0;
    *deeper =
        clamp(2 * (more + lacking) / (f->slowness + sqrt(greater(0, square))), -f->depth, f->depth);
    return lacking;
}

/* Water that is only partly the steady face's has a velocity head less than the mean of the two.
 * This is the difference, over the weight. It stays in the level, or the cell would gain head. */
static double kept_head(cell_view v) {
    if (v.weight == 1) return 0;
    const steady_face *f = v.face;
    const double own = v.centre->area / f->area, mixed = own + v.weight * (1 - own);
    const double shortfall = (1 - v.weight) * (1 - own) * (1 - own) * (own + mixed + own * mixed) /
                             (own * own * mixed * mixed);
    return f->velocity_head * f->discharge * f->discharge * shortfall;
}

/* Moves the slopes towards a face to the water there, for a limited `load`. Returns the head that
 * is lost in the cell, where water comes in over a control and is not fast enough to sweep the jump
 * on. */
static double reshape(const channel_strip *s, size_t i, int end, cell_view v, double load,
                      strip *slope) {
    const steady_face *f = v.face;
    const double sign = outward_sign(end);
    double fall = load * half_resistance(v);
    if (!is_boundary(f)) fall = clamp(fall, -fabs(f->fall), fabs(f->fall));
    if (climbs_steps(s->with)) slope[DISCHARGE][i] -= v.weight * s->work->with_depth[i];
    const double discharge = v.centre->discharge + 0.5 * sign * slope[DISCHARGE][i];
    const double faster = f->velocity_head * (discharge * discharge - f->discharge * f->discharge);
    double deeper = 0;
    const double lacking = deepen(f, (v.centre->head - sign * fall) - f->head - faster, &deeper);
    const double deepening = (f->depth - v.centre->depth) + deeper + kept_head(v);
    slope[DEPTH][i] += v.weight * (2 * sign * deepening - slope[DEPTH][i]);
    slope[LEVEL][i] +=
        v.weight * (2 * sign * (deepening + (f->bed - v.centre->bed)) - slope[LEVEL][i]);

    const double velocity = f->discharge / f->area;
    s->work->slowest[i] += v.weight * lesser(0, velocity - s->work->slowest[i]);
    s->work->fastest[i] += v.weight * greater(0, velocity - s->work->fastest[i]);
    return sign * f->discharge < 0
               ? -sign * v.weight * lacking * fade(v.centre->froude_squared, 1, 0.7)
               : 0;
}

/* The cell takes the friction of its centre later, and implicitly. This is the rest, per length,
 * which is kept small enough to be stable beside that. */
static double extra_friction(const channel_strip *s, size_t cell, const cell_view views[ENDS],
                             double area) {
    const cell_centre *own = views[UPSTREAM].centre;
    double resistance = own->resistance;
    FOR_ENDS (end) {
        const cell_view v = views[end];
        if (v.weight > 0)
            resistance += v.weight *
                          (v.centre->half_length * s->cells->per_length[cell] * v.face->resistance -
                           0.5 * own->resistance);
    }
    const double g = s->with->gravity, load = g * own->resistance * own->discharge * own->discharge;
    const double at_centre = load * own->area * own->resistance;
    const double most =
        at_centre + 0.5 * fabs(own->discharge) * sqrt(g * own->depth) * s->cells->per_length[cell];
    const double extra = lesser(most, load * area * resistance - at_centre);
    return own->discharge < 0 ? -extra : extra;
}

/* The level's slope, and the waves from both faces, act on the harmonic mean of the faces' areas,
 * as in weigh_faces(). */
static void refit(const channel_strip *s, size_t k, const cell_view views[ENDS], double load,
                  const slopes *slope) {
    coarse_cells *list = &s->work->coarse;
    const reach_cells *c = s->cells;
    const size_t i = list->place[k], cell = s->first + i;
    const double weight = list->weight[k] =
        greater(views[UPSTREAM].weight, views[DOWNSTREAM].weight);
    list->drag[k] = 0;
    if (weight == 0) return;
    double lost = 0, area[ENDS];
    FOR_ENDS (end) {
        strip *towards = slope_towards(slope, end);
        if (views[end].weight > 0) lost += reshape(s, i, end, views[end], load, towards);
        const double depth = c->start.depth[cell] + 0.5 * outward_sign(end) * towards[DEPTH][i];
        area[end] = wetted_near(&c->face[end].water_rows, cell, greater(0, depth)).area;
    }
    for (size_t n = 0; n < CHANNEL_VARIABLES; n++)
        slope->mean[n][i] = 0.5 * (slope->lower[n][i] + slope->upper[n][i]);
    const double per_both = 1 / greater(TINY, area[UPSTREAM] + area[DOWNSTREAM]);
    const double harmonic = 2 * area[UPSTREAM] * area[DOWNSTREAM] * per_both,
                 own = c->start.area[cell];
    const double taper = (area[UPSTREAM] - area[DOWNSTREAM]) * per_both *
                         greater(0, 1 - views[UPSTREAM].centre->froude_squared);
    c->taper[cell] += weight * (taper - c->taper[cell]);

    const double g = s->with->gravity, acting = own + weight * (harmonic - own);
    list->drag[k] =
        extra_friction(s, cell, views, acting) + g * acting * lost * c->per_length[cell];
    list->push[i] = -list->drag[k] - g * weight * (harmonic - s->work->narrowing[i] * own) *
                                         slope->mean[LEVEL][i] * c->per_length[cell];
}

/* For the listed cells from `from` on. Neighbours share a face. */
static swe_status refit_some(const channel_strip *s, size_t from, size_t count,
                             const slopes *slope) {
    const coarse_cells *list = &s->work->coarse;
    steady_face faces[MOST_STEADY_FACES];
    cell_view views[MOST_CELLS][ENDS];
    size_t found = 0;
    for (size_t k = 0; k < count; k++) {
        const size_t cell = s->first + list->place[from + k];
        FOR_ENDS (end) {
            const size_t next = beside(s->cells, cell, end);
            const size_t left = end == UPSTREAM ? next : cell,
                         right = end == UPSTREAM ? cell : next;
            if (left == right || found == 0 || faces[found - 1].cell[LEFT] != left ||
                faces[found - 1].cell[RIGHT] != right) {
                faces[found].need = list->need[end][cell - s->first];
                faces[found].cell[LEFT] = left;
                faces[found].cell[RIGHT] = right;
                faces[found++].end = left == right ? end : DOWNSTREAM;
            }
            const steady_face *f = &faces[found - 1];
            views[k][end] = (cell_view){f, &f->centre[end == UPSTREAM ? RIGHT : LEFT], f->need};
        }
    }
    TRY(swi_channel_solve_backwater(s, faces, found));

    double loads[ENDS][MOST_CELLS], limited[MOST_CELLS] = {0};
    for (size_t k = 0; k < count; k++)
        FOR_ENDS (end) {
            views[k][end].weight *= views[k][end].face->trust;
            loads[end][k] = load_of(views[k][end]);
        }
    TRY(swi_limit(s->with, count, loads[UPSTREAM], loads[DOWNSTREAM], limited));
    for (size_t k = 0; k < count; k++) refit(s, from + k, views[k], limited[k], slope);
    return SWE_OK;
}

swe_status swi_channel_refit_coarse_cells(const channel_strip *s, slopes *slope) {
    channel_workspace *work = s->work;
    coarse_cells *list = &work->coarse;
    list->count = 0;
    if (s->op->follows_backwater && !s->with->drops_slopes) list_cells(s);
    if (list->count == 0) return SWE_OK;
    for (size_t k = 0; k < CHANNEL_VARIABLES; k++) {
        memcpy(work->lower[k], work->upper[k], s->count * sizeof(double));
        memcpy(work->mean[k], work->upper[k], s->count * sizeof(double));
    }
    *slope = (slopes){work->lower, work->upper, work->mean};
    memset(list->push, 0, s->count * sizeof(double));
    for (size_t from = 0; from < list->count; from += MOST_CELLS)
        TRY(refit_some(s, from, list->count - from < MOST_CELLS ? list->count - from : MOST_CELLS,
                       slope));
    return SWE_OK;
}

void swi_channel_force_coarse_cells(const channel_strip *s) {
    const coarse_cells *list = &s->work->coarse;
    const reach_cells *c = s->cells;
    for (size_t k = 0; k < list->count; k++) {
        const size_t cell = s->first + list->place[k];
        double area[ENDS];
        FOR_ENDS (end)
            area[end] =
                cached_wetted(&c->face[end].water_rows, cell, c->face[end].water.depth[cell]).area;
        const double harmonic = 2 * area[UPSTREAM] * area[DOWNSTREAM] /
                                greater(TINY, area[UPSTREAM] + area[DOWNSTREAM]);
        c->level_force[cell] +=
            list->weight[k] *
                (s->with->gravity * harmonic * c->level_slope[cell] - c->level_force[cell]) +
            list->drag[k] * c->length[cell];
    }
}
