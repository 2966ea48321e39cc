/* The true edge that a staircase of faces stands for. Round each face a straight line is fitted to
 * the faces near it, by least squares. An edge that is no staircase stands for itself. */
#include "mesh/edge.h"
#include "mesh/raster.h"
#include "mesh/valley.h"

#include <stddef.h>

/* In a staircase, one of every two runs of faces is at most so long. Elsewhere there is a corner.
 */
enum { LONGEST_RISER = 2 };

/* In cells: no face of a fit lies further than this from its chord. */
#define MOST_BOW 1.5

/* Of its length, a face that lies along the true normal still has this share as its width. */
#define LEAST_WIDTH 0.01

/* A side wall takes at most this share of a face's width. */
#define MOST_NARROWED 0.7

/* A stretch ends where the normal has turned by the angle of this cosine. */
#define STRETCH_TURN 0.5

/* NULL beyond the ends of a chain that has them. */
static const edge_face *face_at(const edge_chain *chain, ptrdiff_t place) {
    const ptrdiff_t count = (ptrdiff_t)chain->count;
    if (place >= 0 && place < count) return face_in(chain, (size_t)place);
    return chain->is_closed ? face_in(chain, (size_t)((place % count + count) % count)) : NULL;
}

static bool are_alike(const edge_face *a, const edge_face *b) {
    return dot_of(a->normal, b->normal) > 1 - 1e-9;
}

static bool are_square(const edge_face *a, const edge_face *b) {
    return fabs(dot_of(a->normal, b->normal)) < 1e-4;
}

/* Whether the run that starts at this face is short, and the edge then goes on as it came. */
static bool is_riser(const edge_chain *chain, ptrdiff_t place, ptrdiff_t way) {
    for (ptrdiff_t n = 1; n <= LONGEST_RISER; n++) {
        const edge_face *next = face_at(chain, place + n * way);
        if (!next) return true;
        if (!are_alike(next, face_at(chain, place)))
            return are_alike(next, face_at(chain, place - way));
    }
    return false;
}

/* From a face to the next. */
static bool goes_on(const edge_chain *chain, ptrdiff_t place) {
    const edge_face *a = face_at(chain, place), *b = face_at(chain, place + 1);
    if (!a || !b) return false;
    return are_alike(a, b) ||
           (are_square(a, b) && (is_riser(chain, place + 1, 1) || is_riser(chain, place, -1)));
}

/* Some faces of a chain, from the first to the last. */
typedef struct {
    const edge_chain *chain;
    ptrdiff_t first, last;
} window;

static bool is_straight(window w) {
    const edge_face *first = face_at(w.chain, w.first);
    const plane_xy chord = way_to(first->middle, face_at(w.chain, w.last)->middle);
    const double length = sqrt(dot_of(chord, chord));
    const plane_xy across = left_of((plane_xy){chord.x / length, chord.y / length});
    const double most = MOST_BOW * size_along(first, across);
    for (ptrdiff_t k = w.first + 1; k < w.last; k++)
        if (fabs(dot_of(way_to(first->middle, face_at(w.chain, k)->middle), across)) > most)
            return false;
    return true;
}

/* It stays centred on a bend, and ends at corners. */
static window window_round(const edge_chain *chain, ptrdiff_t place) {
    window w = {chain, place, place};
    for (size_t n = 1; n <= FITTED_FACES && (!chain->is_closed || 8 * n <= chain->count); n++) {
        const window wider = {chain, w.first - goes_on(chain, w.first - 1),
                              w.last + goes_on(chain, w.last)};
        if (wider.last - wider.first == w.last - w.first || !is_straight(wider)) break;
        w = wider;
    }
    return w;
}

/* The slope of least squares is the mean of the steps, with the weights of a parabola. */
static double weighted_length(window w, ptrdiff_t place) {
    return (double)((place - w.first + 1) * (w.last - place + 1)) * face_at(w.chain, place)->length;
}

typedef struct {
    plane_xy through, normal;
    bool is_stepped;
    double scale; /* below 1 where the edge overhangs, so that some faces hide others */
} fitted_line;

static fitted_line fit_line(window w, const edge_face *own) {
    fitted_line line = {own->middle, own->normal, false, 1};
    plane_xy sum = {0}, arm = {0};
    double weights = 0, facing = 0;
    for (ptrdiff_t k = w.first; k <= w.last; k++) {
        const edge_face *face = face_at(w.chain, k);
        const double weight = weighted_length(w, k);
        const plane_xy to = way_to(own->middle, face->middle);
        sum = (plane_xy){sum.x + weight * face->normal.x, sum.y + weight * face->normal.y};
        arm = (plane_xy){arm.x + weight * to.x, arm.y + weight * to.y};
        weights += weight;
        line.is_stepped |= !are_alike(face, own);
    }
    const double size = sqrt(dot_of(sum, sum));
    line.is_stepped &= size > 0.1 * weights;
    if (!line.is_stepped) return line;
    line.normal = (plane_xy){sum.x / size, sum.y / size};
    line.through = (plane_xy){own->middle.x + arm.x / weights, own->middle.y + arm.y / weights};
    for (ptrdiff_t k = w.first; k <= w.last; k++)
        facing +=
            weighted_length(w, k) * greater(0, dot_of(face_at(w.chain, k)->normal, line.normal));
    line.scale = size / facing;
    return line;
}

/* The median, so that a bank beside the edge does not count. */
static double slope_along(window w, plane_xy normal) {
    double slopes[2 * FITTED_FACES + 1];
    for (ptrdiff_t k = w.first; k <= w.last; k++)
        slopes[k - w.first] = -dot_of(face_at(w.chain, k)->gradient, normal);
    return swi_median(slopes, (size_t)(w.last - w.first + 1));
}

static boundary_face plain_face(const swe_mesh *mesh, const edge_face *own) {
    if (own->index != NO_CELL) return mesh->boundary_faces[own->index];
    const size_t cell = own->key / MOST_SIDES, columns = swi_as_raster(mesh)->columns;
    const size_t inwards[MOST_SIDES] = {cell - 1, cell - columns, cell + 1, cell + columns},
                 next = inwards[own->key % MOST_SIDES];
    return (boundary_face){.key = own->key,
                           .cell = held_cell(mesh, cell),
                           .inner = {own->behind > 1 ? held_cell(mesh, next) : NO_CELL,
                                     own->behind > 2 ? held_cell(mesh, 2 * next - cell) : NO_CELL},
                           .opposite = NO_CELL,
                           .shape = &swi_unit_section,
                           .normal_x = own->normal.x,
                           .normal_y = own->normal.y,
                           .width = own->length,
                           .spacing = own->breadth,
                           .stride = own->breadth,
                           .bed = own->bed,
                           .position = NAN};
}

/* The cells' centres lie at uneven distances from the true edge, so on a slope their beds would
 * make a false cross-section. They are all read on that edge. */
static void make_stepped(boundary_face *face, const edge_face *own, window w) {
    const fitted_line line = fit_line(w, own);
    const double cosine = dot_of(own->normal, line.normal);
    face->is_stepped = true;
    face->step.length = own->length;
    face->step.cosine = cosine;
    face->step.sine = line.is_stepped ? dot_of(own->normal, left_of(line.normal)) : 0;
    face->step.offset = dot_of(way_to(line.through, own->middle), line.normal);
    face->step.slope = slope_along(w, line.normal);
    face->normal_x = line.normal.x;
    face->normal_y = line.normal.y;
    face->width = own->length * greater(LEAST_WIDTH, line.scale * cosine);
    face->spacing = own->breadth * greater(LEAST_WIDTH, cosine);
    face->stride = size_along(own, line.normal);
    face->bed = own->bed + face->step.slope * (face->step.offset - 0.5 * own->breadth * cosine);
    face->opposite = NO_CELL;
}

static side_wall wall_at(const edge_chain *chain, int end) {
    const edge_list *list = chain->list;
    const ptrdiff_t place = end == END ? (ptrdiff_t)chain->count - 1 : 0;
    size_t order[FITTED_FACES + 1 + LONGEST_RISER];
    edge_chain wall = {list, order, 0, false};
    const edge_face *other = NULL;
    for (size_t at = list->beside[chain->order[place]][end];
         at != NO_CELL && wall.count < COUNT_OF(order); at = list->beside[at][end]) {
        const edge_face *face = &list->faces[at], *first = wall.count ? face_in(&wall, 0) : face;
        if (!other && are_square(face, first)) other = face;
        order[wall.count++] = at;
        if (!are_alike(face, first) && !(other && are_alike(face, other))) break;
    }
    if (!other) return (side_wall){0};
    window w = window_round(&wall, 0);
    w.last -= w.last + 1 == (ptrdiff_t)wall.count; /* it may be of the next edge */
    if (w.last < FITTED_FACES / 4) return (side_wall){0};
    const edge_face *own = face_at(chain, place);
    const fitted_line line = fit_line(w, face_in(&wall, 0));
    const plane_xy along = left_of(fit_line(window_round(chain, place), own).normal);
    const double gap =
        dot_of(way_to(swi_end_of_side(list->mesh, own->key, end).at, line.through), line.normal);
    const bool is_side_wall = (end == END ? 1 : -1) * dot_of(line.normal, along) > STRETCH_TURN;
    return line.is_stepped && is_side_wall && fabs(gap) < size_along(own, line.normal)
               ? (side_wall){line.normal, gap}
               : (side_wall){0};
}

/* The last face takes up the gap to the wall, so that the chain is as wide as its channel. If that
 * would all but shut it, the next face gives the rest. */
static void meet_wall(found_face *faces, size_t count, int end, side_wall wall) {
    faces[end == END ? count - 1 : 0].face.step.walls[end] = wall;
    for (size_t k = 0; k < count && wall.gap != 0; k++) {
        double *width = &faces[end == END ? count - 1 - k : k].face.width;
        const double taken = greater(wall.gap, -MOST_NARROWED * *width);
        *width += taken;
        wall.gap -= taken;
    }
}

/* The true edge may lie half a cell from the fit, so beds that differ by less than the fall over
 * that distance cannot be told apart. The lowest are made level, or a thin inflow would seek them.
 */
static void level_lowest(found_face *faces, size_t count) {
    double top = INFINITY, sum = 0, width = 0;
    for (const found_face *f = faces; f < faces + count; f++)
        top = lesser(top, f->face.bed + 0.5 * f->face.stride * fabs(f->face.step.slope));
    for (const found_face *f = faces; f < faces + count; f++)
        if (f->face.bed <= top) sum += f->face.width * (f->face.bed - top), width += f->face.width;
    for (found_face *f = faces; f < faces + count; f++)
        if (f->face.bed <= top) f->face.bed = top + sum / width;
}

swe_status swi_fit_chain(const edge_chain *chain, found_faces *found) {
    const swe_mesh *mesh = chain->list->mesh;
    bool has_steps = false, is_beside_gaps = false;
    for (ptrdiff_t k = 0; k < (ptrdiff_t)chain->count; k++) {
        has_steps |= goes_on(chain, k) && !are_alike(face_at(chain, k), face_at(chain, k + 1));
        is_beside_gaps |= face_at(chain, k)->index == NO_CELL;
    }
    side_wall walls[FACE_ENDS] = {0};
    for (int end = START; end < FACE_ENDS && !chain->is_closed && (has_steps || is_beside_gaps);
         end++)
        walls[end] = wall_at(chain, end);
    has_steps |= walls[START].gap != 0 || walls[END].gap != 0;

    boundary_face leader = {0};
    for (size_t k = 0; k < chain->count; k++) {
        const edge_face *own = face_in(chain, k);
        boundary_face face = plain_face(mesh, own);
        if (has_steps) make_stepped(&face, own, window_round(chain, (ptrdiff_t)k));
        if (face.normal_x * leader.normal_x + face.normal_y * leader.normal_y < STRETCH_TURN)
            leader = face;
        face.side = SIDES + leader.key;
        APPEND(*found, ((found_face){face, own->index}));
    }
    if (!has_steps) return SWE_OK;
    found_face *added = found->items + found->count - chain->count;
    for (int end = START; end < FACE_ENDS; end++) meet_wall(added, chain->count, end, walls[end]);
    level_lowest(added, chain->count);
    return SWE_OK;
}
