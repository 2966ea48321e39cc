/* Placing the conduits on the mesh. */
#include "core/maths.h"
#include "core/portable.h"
#include "hydraulics/conduits/stencils.h"
#include "hydraulics/openings.h"
#include "hydraulics/pumps.h"

#include <stdio.h>

/* A host's law does not tell its size, and is taken to be a box of this width and rise (m). */
#define SIZE_OF_LAW 2.0

/* A pump is taken to be a box of side D that passes this many times D^2.5, in SI units. */
#define PUMP_INTENSITY 2.0

/* A breach's stencils are those of a culvert with this share of its width, to keep them near it. */
#define SHARE_OF_BREACH 0.7

/* Stencils are made again, and larger, if any is shared so much. */
#define CROWDED 1.25

enum { MOST_FAULTS_TOLD = 4 };

void swi_conduits_free(conduit_set *set) {
    void *arrays[] = {set->all, set->ratings, set->cells.items, set->contents, set->meters.items};
    for (size_t k = 0; k < COUNT_OF(arrays); k++) free(arrays[k]);
}

/* At its largest, if it follows a series. A pump's discharge is rounded up to a power of two, so
 * that a host that trims it seldom changes its stencils. */
static culvert_shape shape_of(const conduit *c, const structure *s) {
    if (s->type == &swi_levee) {
        const double width = SHARE_OF_BREACH * s->now[BREACH_WIDTH],
                     rise = greater(DRY_DEPTH, c->breach.crest - s->now[BREACH_CREST]);
        return (culvert_shape){width, width * rise, rise, {INFINITY, INFINITY}};
    }
    double values[MOST_SETTINGS];
    swi_structure_settings(s, (moment){0, 0}, values);
    for (size_t n = 0; n < MOST_SETTINGS; n++)
        for (size_t k = 0; k < s->settings[n].count; k++) {
            const double value = s->settings[n].y[k];
            if (s->type == &swi_pump) values[n] = greater_size(values[n], value);
            else if (s->type->settings[n].least == 0) values[n] = greater(values[n], value);
        }
    if (s->type->head) return swi_culvert_shape(s->type, values);
    int doublings = 0;
    (void)frexp(values[PUMP_DISCHARGE], &doublings);
    const double side = s->law ? SIZE_OF_LAW : swi_power(ldexp(1 / PUMP_INTENSITY, doublings), 0.4);
    return (culvert_shape){side, side * side, side, {INFINITY, INFINITY}};
}

static plane_xy point_of(const double *numbers) { return (plane_xy){numbers[0], numbers[1]}; }

/* The first and the last point of the water's way. */
typedef struct {
    const double *first, *last;
} route;

static route route_of(const conduit *c, const structure *s) {
    return s->type == &swi_levee ? (route){c->breach.toes, c->breach.toes + 2}
                                 : (route){s->line, s->line + s->line_count - 2};
}

static swe_status check_line(route line) {
    const double *last = line.last;
    if (line.first[0] == last[0] && line.first[1] == last[1])
        return FAIL(SWE_INVALID, "its line ends where it starts, at (%.10g, %.10g)", last[0],
                    last[1]);
    return SWE_OK;
}

static mouth mouth_of(route line, const culvert_shape *shape, bool is_outlet) {
    const double *end = is_outlet ? line.last : line.first;
    plane_xy way = {0};
    for (const double *p = end; !(fabs(way.x) + fabs(way.y) > 0); p += is_outlet ? -2 : 2)
        way = (plane_xy){end[0] - p[0], end[1] - p[1]};
    const double length = sqrt(way.x * way.x + way.y * way.y);
    return (mouth){.is_outlet = is_outlet,
                   .at = point_of(end),
                   .outward = {way.x / length, way.y / length},
                   .other_end = point_of(is_outlet ? line.first : line.last),
                   .width = shape->width,
                   .rise = shape->rise,
                   .invert = shape->invert[is_outlet]};
}

/* With a fault in the structure, `is_placed` is false and the message says why. */
static swe_status place(conduit_set *set, conduit *c, const structure *s, stencil_search *search,
                        bool *is_placed) {
    const swe_mesh *mesh = search->mesh;
    c->shape = shape_of(c, s);
    *is_placed = check_line(route_of(c, s)) == SWE_OK;
    for (size_t n = 0; n < 2 && *is_placed; n++) {
        conduit_end *end = &c->ends[n];
        mouth m = mouth_of(route_of(c, s), &c->shape, n);
        m.width *= greater(1, end->crowding);
        RESERVE(set->cells.items, set->cells.capacity, set->cells.count + MOST_STENCIL_CELLS);
        TRY(swi_team_reduce(mesh->team, SWE_OK));
        swi_find_stencil(search, &m);
        TRY(swi_team_end_phase(mesh->team));
        *is_placed = search->visited > 0;
        *end = (conduit_end){set->cells.count, set->cells.count + search->visited,
                             .outward = vector_on_grid(&mesh->frame, m.outward.x, m.outward.y)};
        memcpy(set->cells.items + end->first, search->cells,
               search->visited * sizeof *search->cells);
        set->cells.count = end->end;
    }
    return SWE_OK;
}

/* One message names the first few faulty structures, and counts the rest. */
static swe_status place_all(conduit_set *set, const structure_set *structures,
                            stencil_search *search) {
    char told[MESSAGE_CAPACITY] = "";
    size_t faults = 0;
    set->cells.count = 0;
    for (size_t k = 0; k < set->count; k++) {
        const structure *s = &structures->all[set->all[k].structure];
        bool is_placed = false;
        TRY(place(set, &set->all[k], s, search, &is_placed));
        if (is_placed || ++faults > MOST_FAULTS_TOLD) continue;
        const size_t used = strlen(told);
        (void)snprintf(told + used, sizeof told - used, "%sstructure '%s': %s",
                       faults > 1 ? ". Also " : "", s->name, swe_error_message());
    }
    if (faults > MOST_FAULTS_TOLD)
        return FAIL(SWE_INVALID, "%s. In all, %zu structures cannot be placed", told, faults);
    return faults > 0 ? FAIL(SWE_INVALID, "%s", told) : SWE_OK;
}

/* An end's claim on one of its cells: its barrels' area, spread over its stencil. */
typedef struct {
    size_t cell;
    conduit_end *end;
    double load;
} claim;

static int by_cell(const void *a, const void *b) {
    const claim *one = a, *other = b;
    return one->cell != other->cell ? compare_sizes(one->cell, other->cell)
                                    : compare_sizes(one->end->first, other->end->first);
}

static swe_status find_crowding(conduit_set *set, bool *is_crowded) {
    const size_t count = set->cells.count;
    SCRATCH(claim, claims, count);
    for (size_t k = 0; k < 2 * set->count; k++) {
        conduit_end *end = &set->all[k / 2].ends[k % 2];
        const double area = set->all[k / 2].shape.area;
        for (size_t n = end->first; n < end->end; n++)
            claims[n] = (claim){set->cells.items[n].cell, end,
                                greater(DRY_DEPTH, area) / (double)(end->end - end->first)};
    }
    qsort(claims, count, sizeof *claims, by_cell);
    for (size_t first = 0, next = 0; first < count;) {
        double load = 0;
        while (next < count && claims[next].cell == claims[first].cell) load += claims[next++].load;
        for (; first < next; first++) {
            conduit_end *end = claims[first].end;
            const double times = load / claims[first].load;
            end->crowding += times / (double)(end->end - end->first);
            end->most_crowding = greater(end->most_crowding, times);
            *is_crowded |= end->crowding > CROWDED;
        }
    }
    return SWE_OK;
}

/* The water's way is from a cell to the inlet, along the line, and from the outlet to a cell. */
static swe_status meter_piece(conduit_set *set, const conduit *c, route line,
                              const grid_frame *frame, const line_piece *piece) {
    int along = 0;
    for (const double *p = line.first; p < line.last; p += 2)
        if (!isnan(p[0] + p[2]))
            along += swi_times_crossed(piece, frame, point_of(p), point_of(p + 2));
    for (size_t k = c->ends[0].first; k < c->ends[1].end; k++) {
        const bool is_outlet = k >= c->ends[1].first;
        const plane_xy end = point_of(is_outlet ? line.last : line.first);
        const int times = (is_outlet ? along : 0) +
                          swi_times_crossed(piece, frame, end, set->cells.items[k].centre);
        if (times != 0) APPEND(set->meters, ((passage_meter){k, piece->line, times}));
    }
    return SWE_OK;
}

static void free_pieces(piece_list *pieces) { free(pieces->items); }

static swe_status meter_lines(conduit_set *set, const swe_mesh *mesh,
                              const structure_set *structures, const line_set *lines) {
    SCOPED_BY(free_pieces) piece_list pieces = {0};
    for (size_t k = 0; k < lines->count; k++)
        TRY(swi_cut_into_pieces(k, lines->all.items[k].points, lines->all.items[k].count, &pieces));
    for (const conduit *c = set->all; c < set->all + set->count; c++) {
        const route line = route_of(c, &structures->all[c->structure]);
        extent box = box_of(point_of(line.first));
        for (const double *p = line.first; p <= line.last; p += 2)
            if (!isnan(p[0])) box = enclose(box, box_of(point_of(p)));
        for (size_t k = c->ends[0].first; k < c->ends[1].end; k++)
            box = enclose(box, box_of(set->cells.items[k].centre));
        for (size_t k = 0; k < pieces.count; k++)
            if (swi_is_near_piece(&pieces.items[k], box))
                TRY(meter_piece(set, c, line, &mesh->frame, &pieces.items[k]));
    }
    return SWE_OK;
}

static size_t count_conduits(const barrier_set *barriers, const structure_set *structures) {
    size_t count = 0;
    for (size_t k = 0; k < structures->count; k++)
        count += is_conduit(&structures->all[k]) || swi_buried_breach(barriers, k);
    return count;
}

/* The ratings stay if there are as many as before, since most will then be the same. */
static swe_status list_conduits(conduit_set *set, const barrier_set *barriers,
                                const structure_set *structures) {
    const size_t count = count_conduits(barriers, structures);
    culvert_rating *ratings = count == set->count ? take_over(&set->ratings) : NULL;
    swi_conduits_free(set);
    *set = (conduit_set){.ratings = ratings};
    if (count == 0) return SWE_OK;
    if (!ratings) MAKE_ARRAY(set->ratings, count);
    MAKE_ARRAY(set->all, count);
    for (size_t k = 0; k < structures->count; k++) {
        const buried_breach *breach = swi_buried_breach(barriers, k);
        if (breach) set->all[set->count].breach = *breach;
        if (breach || is_conduit(&structures->all[k])) set->all[set->count++].structure = k;
    }
    return SWE_OK;
}

static swe_status make_stencils(conduit_set *set, const swe_mesh *mesh, const face_set *barred,
                                const structure_set *structures) {
    SCOPED_BY(free_pieces) piece_list barriers = {0};
    for (const structure *s = structures->all; s < structures->all + structures->count; s++)
        if (!is_conduit(s)) TRY(swi_cut_into_pieces(0, s->line, s->line_count, &barriers));
    SCRATCH(stencil_search, search, 1);
    search->mesh = mesh;
    search->barred = barred;
    search->barriers = barriers;
    bool is_crowded = true;
    for (int pass = 0; pass < 2 && is_crowded; pass++) {
        is_crowded = false;
        TRY(place_all(set, structures, search));
        TRY(find_crowding(set, &is_crowded));
    }
    MAKE_ARRAY(set->contents, set->cells.count);
    return SWE_OK;
}

static swe_status check_scheme(const swe_scheme *scheme, const structure *s) {
    const plugin *integrator = &scheme->part[INTEGRATOR];
    if (declares(integrator, SWE_IMPLICIT))
        return FAIL(SWE_UNSUPPORTED,
                    "structure '%s' joins cells that are not neighbours, which the implicit "
                    "integrator '%s' cannot do in 2D; choose an explicit one",
                    s->name, integrator->name);
    if (!swi_scheme_has_stock(scheme, LOCAL_STEPPING, "off"))
        return FAIL(SWE_UNSUPPORTED,
                    "structure '%s' needs both its ends to take the same steps; turn local "
                    "stepping off",
                    s->name);
    return SWE_OK;
}

static bool is_same_breach(const buried_breach *old, const buried_breach *now) {
    bool is_same = now && old->crest == now->crest && old->ground == now->ground;
    for (size_t k = 0; k < COUNT_OF(old->toes) && is_same; k++)
        is_same = old->toes[k] == now->toes[k];
    return is_same;
}

static bool are_placed(const conduit_set *set, const barrier_set *barriers,
                       const structure_set *structures) {
    bool is_same = set->list_revision == structures->list_revision &&
                   set->count == count_conduits(barriers, structures);
    for (size_t k = 0; k < set->count && is_same; k++) {
        const conduit *c = &set->all[k];
        const structure *s = &structures->all[c->structure];
        if (s->type == &swi_levee &&
            !is_same_breach(&c->breach, swi_buried_breach(barriers, c->structure)))
            return false;
        const culvert_shape old = c->shape, now = shape_of(c, s);
        is_same = old.width == now.width && old.rise == now.rise &&
                  old.invert[0] == now.invert[0] && old.invert[1] == now.invert[1];
    }
    return is_same;
}

swe_status swi_conduits_prepare(conduit_set *set, const swe_mesh *mesh, const numerics *with,
                                const barrier_set *barriers, const structure_set *structures,
                                const line_set *lines) {
    if (!are_placed(set, barriers, structures) || set->line_count != lines->count) {
        TRY(list_conduits(set, barriers, structures));
        if (set->count > 0) {
            TRY(check_scheme(with->scheme, &structures->all[set->all[0].structure]));
            TRY(make_stencils(set, mesh, with->imposed, structures));
            TRY(meter_lines(set, mesh, structures, lines));
        }
        set->list_revision = structures->list_revision;
        set->line_count = lines->count;
    }
    for (size_t k = 0; k < set->count; k++) {
        const structure *s = &structures->all[set->all[k].structure];
        set->all[k].is_steady_culvert = s->type->head && !s->varies;
        if (s->type->head) swi_rating_set(&set->ratings[k], s->type, s->now, with->gravity);
    }
    set->revision = structures->revision;
    set->gravity = with->gravity;
    return SWE_OK;
}
