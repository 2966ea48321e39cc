/* Chooses the faces of a mesh's edge that lie along a line which was drawn roughly. */
#include "core/error.h"
#include "mesh/edge.h"
#include "physics/thresholds.h"

/* In cells. Some face of a chain must be within one of the line. The others may be half a cell
 * further off, as a staircase strays so far from the edge that it stands for. */
#define REACH (1 + 1e-6)
#define FURTHEST (REACH + 0.5)

/* Cosines of the angle between a face's normal and the line's. Above the first a face runs along
 * the line, and below the second it is of another edge, which faces the other way. */
#define ALONG 0.51
#define AGAINST (-0.8)

/* A chain of so few faces may be part of a wall, which is followed for so many more to tell. */
enum { SHORT_CHAIN = 3, FOLLOWED = 5 };

/* No place on a map is further out (m). */
#define FARTHEST 1e10

#define TOO_FEW_POINTS "a line needs two or more different points"

typedef struct {
    plane_xy at;
    double along;       /* from the start of its part of the line */
    size_t first, last; /* the points of that part */
} line_point;

/* Segment k runs from point k. The boxes are a binary tree: box 1 is the root, box k holds 2k and
 * 2k + 1, and box `leaves` + k is round segment k. */
typedef struct {
    LIST_OF(line_point) points;
    extent *boxes;
    size_t leaves;
} polyline;

static void free_line(polyline *line) {
    free(line->points.items);
    free(line->boxes);
}

static double distance_between(plane_xy a, plane_xy b) {
    return sqrt(dot_of(way_to(a, b), way_to(a, b)));
}

static swe_status take_points(const swe_mesh *mesh, const double *numbers, size_t count,
                              polyline *line) {
    if (count % 2)
        return FAIL(SWE_INVALID, "a line needs pairs of x and y, not %zu numbers", count);
    for (size_t k = 0, first = 0; k < count; k += 2) {
        if (isnan(numbers[k]) && isnan(numbers[k + 1])) {
            first = line->points.count;
            continue;
        }
        if (!(fabs(numbers[k]) < FARTHEST && fabs(numbers[k + 1]) < FARTHEST))
            return FAIL(SWE_INVALID, "point %zu of the line, (%g, %g), is no place on a map",
                        k / 2 + 1, numbers[k], numbers[k + 1]);
        line_point point = {place_on_grid(&mesh->frame, numbers[k], numbers[k + 1]), 0, first, 0};
        if (line->points.count > first) {
            const line_point *last = &line->points.items[line->points.count - 1];
            point.along = last->along + distance_between(last->at, point.at);
            if (point.along < last->along + 1e-9) continue;
        }
        APPEND(line->points, point);
    }
    return SWE_OK;
}

static swe_status index_line(polyline *line) {
    line_point *points = line->points.items;
    const size_t count = line->points.count;
    if (count < 2) return FAIL(SWE_INVALID, TOO_FEW_POINTS);
    for (size_t k = count; k-- > 0;)
        points[k].last = k + 1 < count && points[k + 1].first <= k ? points[k + 1].last : k;
    for (line->leaves = 1; line->leaves < count;) line->leaves *= 2;
    MAKE_ARRAY(line->boxes, 2 * line->leaves);
    for (size_t k = 0; k < line->leaves; k++) {
        extent *box = &line->boxes[line->leaves + k];
        *box = (extent){INFINITY, INFINITY, -INFINITY, -INFINITY};
        for (size_t n = k; k < count && k < points[k].last && n <= k + 1; n++)
            *box = enclose(
                *box, (extent){points[n].at.x, points[n].at.y, points[n].at.x, points[n].at.y});
    }
    for (size_t k = line->leaves; --k > 0;)
        line->boxes[k] = enclose(line->boxes[2 * k], line->boxes[2 * k + 1]);
    if (isfinite(line->boxes[1].west)) return SWE_OK;
    return FAIL(SWE_INVALID, TOO_FEW_POINTS);
}

static double length_of_segment(const line_point *from) { return from[1].along - from->along; }

/* So far along the part of a segment, or at its end. */
static plane_xy place_along(const polyline *line, const line_point *from, double along) {
    const line_point *points = line->points.items;
    while (from > points + from->first && along < from->along) from--;
    while (from + 1 < points + from->last && along > from[1].along) from++;
    const double share = clamp((along - from->along) / length_of_segment(from), 0, 1);
    const plane_xy way = way_to(from->at, from[1].at);
    return (plane_xy){from->at.x + share * way.x, from->at.y + share * way.y};
}

/* The point of the line that is nearest to another. */
typedef struct {
    double distance;
    const line_point *segment; /* NULL if none is within the first `distance` */
    double along;
    bool is_past_end;
} foot;

static double distance_to_box(const extent *box, plane_xy at) {
    const double x = greater(0, greater(box->west - at.x, at.x - box->east)),
                 y = greater(0, greater(box->south - at.y, at.y - box->north));
    return sqrt(x * x + y * y);
}

static void try_segment(const polyline *line, const line_point *from, plane_xy at, foot *best) {
    const line_point *first = &line->points.items[from->first],
                     *last = &line->points.items[from->last];
    const double length = length_of_segment(from), slack = 1e-6;
    const double ahead = dot_of(way_to(from->at, at), way_to(from->at, from[1].at)) / length,
                 along = from->along + clamp(ahead, 0, length),
                 distance = distance_between(place_along(line, from, along), at);
    const bool is_past_end =
        (from == first && ahead < -slack) || (from + 1 == last && ahead > length + slack);
    if (distance < best->distance)
        *best = (foot){distance, from, along,
                       is_past_end && distance_between(first->at, last->at) > slack};
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree is shallow */
static void find_foot(const polyline *line, size_t box, plane_xy at, foot *best) {
    if (!(distance_to_box(&line->boxes[box], at) < best->distance)) return;
    if (box >= line->leaves) {
        try_segment(line, &line->points.items[box - line->leaves], at, best);
        return;
    }
    const size_t nearer = 2 * box + (distance_to_box(&line->boxes[2 * box + 1], at) <
                                     distance_to_box(&line->boxes[2 * box], at));
    find_foot(line, nearer, at, best);
    find_foot(line, nearer ^ 1, at, best);
}

/* To the right of the chord over this reach, so that a line which is a staircase itself has its
 * true direction too. */
static plane_xy normal_at(const polyline *line, foot at, double reach) {
    const plane_xy chord = way_to(place_along(line, at.segment, at.along + reach),
                                  place_along(line, at.segment, at.along - reach));
    const double length = greater(TINY, sqrt(dot_of(chord, chord)));
    return left_of((plane_xy){chord.x / length, chord.y / length});
}

/* How a face lies to the line. */
typedef struct {
    double cells;    /* between them; infinite if there are many */
    plane_xy normal; /* the line's */
    double cosine;   /* of the angle between their normals */
    bool is_past_end, is_taken;
} bearing;

static bearing bearing_of(const polyline *line, const edge_face *face) {
    foot at = {.distance = FURTHEST * greater(face->length, face->breadth)};
    find_foot(line, 1, face->middle, &at);
    if (!at.segment) return (bearing){.cells = INFINITY};
    const plane_xy normal = normal_at(line, at, face->length);
    return (bearing){at.distance / greater(TINY, size_along(face, normal)), normal,
                     dot_of(face->normal, normal), at.is_past_end, false};
}

typedef struct {
    const edge_list *list;
    bearing *bearings;
    double sign; /* 1 if the model lies to the left of the line, and −1 if to the right */
} choice;

static bool is_in_run(const edge_list *list, size_t face) {
    for (int end = START; end < FACE_ENDS; end++) {
        const size_t next = list->beside[face][end];
        if (next != NO_CELL && dot_of(list->faces[next].normal, list->faces[face].normal) > ALONG)
            return true;
    }
    return false;
}

/* Along a strip that is one cell wide, a line has only the nearer side. */
static bool is_hidden(const choice *c, size_t face) {
    const edge_face *faces = c->list->faces;
    for (size_t k = face < 2 ? 0 : face - 2; k <= face + 2 && k < c->list->count; k++)
        if (faces[k].key / MOST_SIDES == faces[face].key / MOST_SIDES &&
            c->bearings[k].cosine * c->bearings[face].cosine < -ALONG &&
            c->bearings[k].cells < c->bearings[face].cells && is_in_run(c->list, k))
            return true;
    return false;
}

static bool is_candidate(const choice *c, size_t face) {
    const bearing *b = &c->bearings[face];
    return b->cells <= FURTHEST && !b->is_past_end && !b->is_taken &&
           c->sign * b->cosine > AGAINST && !is_hidden(c, face);
}

/* Above zero for a face that runs along the line, and below for one of a side wall. */
static double score_of(const choice *c, const edge_chain *chain, size_t place) {
    return face_in(chain, place)->length *
           (c->sign * c->bearings[chain->order[place]].cosine - ALONG);
}

/* How many faces at one end of a chain, and at most `most`, are a side wall's. A wall at an angle
 * to the grid has single faces that run along the line, so the search goes on past those. */
static size_t count_wall(const choice *c, const edge_chain *chain, int end, size_t most) {
    double sum = 0, least = 0;
    size_t count = 0;
    for (size_t k = 0; k < most; k++) {
        const size_t place = end == END ? chain->count - 1 - k : k;
        sum += score_of(c, chain, place);
        if (sum < least) least = sum, count = k + 1;
        if (sum - least > 0.5 * face_in(chain, place)->length) break;
    }
    return count;
}

/* The run with the greatest score, by Kadane's algorithm, is never cut. */
static edge_chain without_walls(const choice *c, edge_chain chain) {
    size_t first = 0, end = 0;
    double sum = 0, most = 0;
    for (size_t k = 0, start = 0; k < chain.count; k++) {
        if (sum <= 0) sum = 0, start = k;
        sum += score_of(c, &chain, k);
        if (sum > most) most = sum, first = start, end = k + 1;
    }
    if (end == 0) return (edge_chain){0};
    if (chain.is_closed) return chain;
    const size_t before = count_wall(c, &chain, START, first),
                 after = count_wall(c, &chain, END, chain.count - end);
    return (edge_chain){chain.list, chain.order + before, chain.count - before - after, false};
}

/* A wall at an angle to the grid has short runs of faces along a line that crosses it. Followed a
 * little both ways, the edge then runs across the line by steps, or near the line it faces the
 * other way. */
static bool is_in_wall(const choice *c, const edge_chain *chain) {
    const edge_list *list = c->list;
    const plane_xy normal = c->bearings[chain->order[0]].normal;
    double along = 0, across = 0;
    for (size_t k = 0; k < chain->count; k++)
        along += face_in(chain, k)->length * c->bearings[chain->order[k]].cosine;
    const double sign = along > 0 ? 1 : -1;
    double near = along;
    bool has_steps = chain->count == 1, meets_taken = false;
    for (int end = START; end < FACE_ENDS; end++) {
        size_t at = chain->order[end == END ? chain->count - 1 : 0];
        for (size_t n = 0; n < FOLLOWED && (at = list->beside[at][end]) != NO_CELL; n++) {
            const edge_face *face = &list->faces[at];
            along += face->length * dot_of(face->normal, normal);
            across += face->length * dot_of(face->normal, left_of(normal));
            has_steps |= fabs(dot_of(face->normal, normal)) > ALONG;
            if (c->bearings[at].cells <= FURTHEST && !is_hidden(c, at))
                near += face->length * dot_of(face->normal, normal);
            meets_taken |= c->bearings[at].is_taken;
        }
    }
    const double least = meets_taken ? 0 : (FOLLOWED - 1) * size_along(face_in(chain, 0), normal);
    return sign * near <= 0 || (has_steps && fabs(across) > greater(fabs(along), least));
}

/* Short chains are tried only after the long ones on both sides of the line. */
static swe_status try_chain(const choice *c, edge_chain near, bool takes_short,
                            found_faces *found) {
    const edge_chain chain = without_walls(c, near);
    bool is_in_reach = false;
    for (size_t k = 0; k < chain.count; k++)
        is_in_reach |= c->bearings[chain.order[k]].cells <= REACH && score_of(c, &chain, k) > 0;
    if (!is_in_reach || (chain.count <= SHORT_CHAIN && (!takes_short || is_in_wall(c, &chain))))
        return SWE_OK;
    for (size_t k = 0; k < chain.count; k++) c->bearings[chain.order[k]].is_taken = true;
    return swi_fit_chain(&chain, found);
}

/* The nearest face that runs along the line: for a line that is too short to have one abreast of
 * it, or an inlet that is no wider than a step of its walls. */
static swe_status take_nearest(const polyline *line, const choice *c, found_faces *found) {
    const extent *box = &line->boxes[1];
    const double length =
        distance_between((plane_xy){box->west, box->south}, (plane_xy){box->east, box->north});
    size_t best = NO_CELL;
    for (size_t k = 0; k < c->list->count; k++) {
        const bearing *b = &c->bearings[k];
        if (b->cells > REACH || fabs(b->cosine) <= ALONG ||
            (best != NO_CELL && b->cells >= c->bearings[best].cells))
            continue;
        if (length <= 2 * c->list->faces[k].length ||
            (!b->is_past_end && !is_in_wall(c, &(edge_chain){c->list, &(size_t){k}, 1, false})))
            best = k;
    }
    return best == NO_CELL ? SWE_OK : swi_fit_chain(&(edge_chain){c->list, &best, 1, false}, found);
}

/* Follows the edge on from a face that was taken, while the line stays near. Returns the lowest
 * face that the line passes on the model's side, or else `lowest`. */
static const edge_face *lowest_missed(const polyline *line, const choice *c, size_t from, int end,
                                      const edge_face *lowest) {
    enum { NEAR_CELLS = 8 };
    const edge_list *list = c->list;
    for (size_t k = list->beside[from][end]; k != NO_CELL && !c->bearings[k].is_taken;
         k = list->beside[k][end]) {
        const edge_face *face = &list->faces[k];
        foot at = {.distance = NEAR_CELLS * face->breadth};
        find_foot(line, 1, face->middle, &at);
        if (!at.segment || at.is_past_end) break;
        const plane_xy way = way_to(face->middle, place_along(line, at.segment, at.along));
        if (dot_of(way, face->normal) < -FURTHEST * face->breadth &&
            c->sign * dot_of(face->normal, normal_at(line, at, face->length)) > ALONG &&
            face->bed < lowest->bed)
            lowest = face;
    }
    return lowest;
}

/* A line that strays into the model just where the edge is lowest would dam the river there. */
static swe_status check_takes_lowest(const polyline *line, choice c) {
    const edge_face *taken = NULL;
    double facing = 0;
    for (size_t k = 0; k < c.list->count; k++) {
        if (!c.bearings[k].is_taken) continue;
        facing += c.bearings[k].cosine;
        if (!taken || c.list->faces[k].bed < taken->bed) taken = &c.list->faces[k];
    }
    c.sign = facing > 0 ? 1 : -1;
    const edge_face *lowest = taken;
    for (size_t k = 0; taken && k < c.list->count; k++)
        for (int end = START; c.bearings[k].is_taken && end < FACE_ENDS; end++)
            lowest = lowest_missed(line, &c, k, end, lowest);
    if (lowest == taken) return SWE_OK;
    const plane_xy at = place_on_map(&c.list->mesh->frame, lowest->middle.x, lowest->middle.y);
    return FAIL(SWE_INVALID,
                "the line runs more than a cell (%.3g m) inside the model at (%.10g, %.10g), so "
                "the edge would stay a wall there, at its lowest point. Draw it along the edge",
                lowest->breadth, at.x, at.y);
}

static swe_status choose(const swe_mesh *mesh, const polyline *line, found_faces *found) {
    SCOPED_BY(swi_edge_list_free) edge_list list = {0};
    TRY(swi_list_edge(mesh, line->boxes[1], &list));
    SCRATCH(bearing, bearings, list.count);
    SCRATCH(bool, members, list.count);
    SCRATCH(size_t, order, list.count);
    for (size_t k = 0; k < list.count; k++) bearings[k] = bearing_of(line, &list.faces[k]);
    choice c = {&list, bearings, 1};
    for (int pass = 0; pass < 4; pass++) {
        c.sign = pass % 2 ? -1 : 1;
        for (size_t k = 0; k < list.count; k++) members[k] = is_candidate(&c, k);
        for (size_t k = 0; k < list.count; k++) {
            if (!members[k]) continue;
            TRY(try_chain(&c, swi_take_chain(&list, members, k, order), pass >= 2, found));
        }
    }
    return found->count > 0 ? check_takes_lowest(line, c) : take_nearest(line, &c, found);
}

/* A line across a channel touches its banks, so the edge that is meant is that abreast of it. */
static swe_status refuse(const swe_mesh *mesh, const polyline *line) {
    SCOPED_BY(swi_edge_list_free) edge_list list = {0};
    TRY(swi_list_edge(mesh, EVERYWHERE, &list));
    const line_point *start = line->points.items;
    while (start == &line->points.items[start->last]) start++;
    const double half = 0.5 * line->points.items[start->last].along;
    const plane_xy middle = place_along(line, start, half),
                   along =
                       left_of(normal_at(line, (foot){.segment = start, .along = half}, half / 2));
    foot nearest = {.distance = INFINITY};
    const edge_face *face = list.faces;
    double abreast = INFINITY;
    for (const edge_face *at = list.faces; at < list.faces + list.count; at++) {
        const double before = nearest.distance;
        find_foot(line, 1, at->middle, &nearest);
        if (nearest.distance < before) face = at;
        const plane_xy way = way_to(middle, at->middle);
        if (fabs(dot_of(way, along)) <= 0.5 * at->length * fabs(dot_of(left_of(at->normal), along)))
            abreast = lesser(abreast, fabs(dot_of(way, left_of(along))));
    }
    const plane_xy at = place_on_map(&mesh->frame, face->middle.x, face->middle.y);
    if (nearest.distance <= face->breadth && isfinite(abreast) && abreast > face->breadth)
        return FAIL(SWE_INVALID,
                    "the line touches the model's edge at (%.10g, %.10g), but runs along none of "
                    "it: the nearest edge abreast of its middle is %.10g m away. Draw it along the "
                    "edge, within one cell",
                    at.x, at.y, round(100 * abreast) / 100);
    return FAIL(SWE_INVALID,
                "the line runs along no edge of the model: the nearest is %.10g m away, at (%.10g, "
                "%.10g). Draw it along the edge, within one cell (%.3g m), in the model's "
                "coordinates; a layer with no .prj file is taken to be in those",
                round(100 * nearest.distance) / 100, at.x, at.y, face->breadth);
}

swe_status swi_faces_along_line(const swe_mesh *mesh, const double *line, size_t count,
                                found_faces *found) {
    SCOPED_BY(free_line) polyline drawn = {0};
    TRY(take_points(mesh, line, count, &drawn));
    TRY(index_line(&drawn));
    TRY(choose(mesh, &drawn, found));
    swi_sort_found_faces(found);
    return found->count > 0 ? SWE_OK : refuse(mesh, &drawn);
}
