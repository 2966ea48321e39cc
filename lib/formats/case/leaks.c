/* Finding where a wall or a ditch is too thin for the cells that it raises or lowers.
 *
 * A link joins the centres of two neighbouring cells that are both outside the region. Where one
 * passes right through the polygon, the region has a gap, unless the link only cuts off a corner.
 * Walking round the polygon finds all such links, in a time that grows with its length. */

#include "core/maths.h"
#include "core/memory.h"
#include "formats/case/build.h"

typedef struct {
    double x, y;
} point;

static point minus(point a, point b) { return (point){a.x - b.x, a.y - b.y}; }
static point towards(point a, point step, double t) {
    return (point){a.x + t * step.x, a.y + t * step.y};
}
static double cross(point a, point b) { return a.x * b.y - a.y * b.x; }
static double length_of(point a) { return sqrt(a.x * a.x + a.y * a.y); }

/* A place on the outline, measured from the first corner of its ring. */
typedef struct {
    point at;
    double arc, area; /* the length so far, and the area that it has swept about the origin */
} station;

typedef struct {
    size_t low, high; /* the link's cells */
    size_t ring, edge;
    double along; /* the link, from 0 to 1 */
    station place;
} crossing;

typedef struct {
    const cell_centres *centres;
    const case_region *region;
    bool is_ditch, is_one_of_many;
    point origin;
    size_t edge; /* the current one, which starts at `start` and runs by `step` */
    station start;
    point step;
    LIST_OF(station) rings; /* the end of each that has been walked */
    LIST_OF(crossing) crossings;
} outline_walk;

static void end_walk(outline_walk *w) {
    free(w->rings.items);
    free(w->crossings.items);
}

/* The square of the perimeter over the area, for a rectangle ten times as long as it is wide. */
static const double slender = 48.4;

static bool is_compact(station ring) { return ring.arc * ring.arc < slender * fabs(ring.area); }

static point centre_of(const outline_walk *w, size_t cell) {
    return minus((point){w->centres->of[0][cell], w->centres->of[1][cell]}, w->origin);
}

static station station_at(const outline_walk *w, double t) {
    return (station){towards(w->start.at, w->step, t), w->start.arc + t * length_of(w->step),
                     w->start.area + t * cross(w->start.at, w->step) / 2};
}

static bool is_outside(const outline_walk *w, size_t cell) {
    return cell != NO_CELL && !region_holds(w->region, cell);
}

static swe_status try_link(outline_walk *w, size_t a, size_t b) {
    if (!is_outside(w, b)) return SWE_OK;
    const size_t low = a < b ? a : b, high = a < b ? b : a;
    const point from = centre_of(w, low), link = minus(centre_of(w, high), from);
    const point offset = minus(w->start.at, from);
    const double before = cross(link, offset), after = before + cross(link, w->step);
    if ((before > 0) == (after > 0)) return SWE_OK;
    const double along = cross(offset, w->step) / (after - before);
    if (!(fabs(along - 0.5) <= 0.5 + 1e-9)) return SWE_OK;
    APPEND(w->crossings, ((crossing){low, high, w->rings.count, w->edge, along,
                                     station_at(w, before / (before - after))}));
    return SWE_OK;
}

/* The next cell round the corner at which a cell's side to `last` ends. */
static size_t next_round_corner(const swe_mesh *mesh, size_t last, size_t cell) {
    size_t beyond[MOST_CORNERS];
    const size_t count = list_neighbours(mesh, cell, beyond);
    for (size_t k = 0; k < count; k++)
        if (beyond[k] == last) return beyond[(k + 1) % count];
    return NO_CELL;
}

/* A ditch is also blocked by cells that only share a corner, so those are linked too. */
static swe_status try_links(outline_walk *w, size_t cell) {
    const int most_round_corner = 7;
    size_t beyond[MOST_CORNERS];
    for (size_t k = list_neighbours(w->centres->mesh, cell, beyond); k-- > 0;) {
        size_t last = cell, other = beyond[k];
        for (int n = w->is_ditch ? most_round_corner : 1; n > 0 && other != cell; n--) {
            if (other == NO_CELL) break;
            TRY(try_link(w, cell, other));
            const size_t next = next_round_corner(w->centres->mesh, last, other);
            last = other;
            other = next;
        }
    }
    return SWE_OK;
}

/* Narrows the part of the edge from t[0] to t[1] to that which lies between `least` and `most`. */
static void clip(double least, double most, double from, double step, double t[2]) {
    if (step == 0) {
        if (from < least || from > most) t[1] = -1;
        return;
    }
    const double a = (least - from) / step, b = (most - from) / step;
    t[0] = greater(t[0], lesser(a, b));
    t[1] = lesser(t[1], greater(a, b));
}

/* Tries a cell's links, and gives the distance from `at` to just beyond the cell. */
static swe_status pass_cell(outline_walk *w, size_t cell, point at, point heading,
                            double *distance) {
    size_t beyond[MOST_CORNERS], count = 0;
    double x[MOST_CORNERS], y[MOST_CORNERS], nearest = INFINITY, longest = 0, area = 0;
    TRY(swe_mesh_get_sides(w->centres->mesh, cell, beyond, x, y, MOST_CORNERS, &count));
    for (size_t k = 0; k < count; k++) {
        const point corner = {x[k], y[k]}, to_corner = minus(minus(corner, w->origin), at);
        const point side = minus((point){x[(k + 1) % count], y[(k + 1) % count]}, corner);
        if (cross(heading, side) > 0)
            nearest = lesser(nearest, cross(to_corner, side) / cross(heading, side));
        longest = greater(longest, length_of(side));
        area += cross(to_corner, side) / 2;
        /* The edge may only graze the cells of a link that it crosses. */
        if (is_outside(w, beyond[k])) TRY(try_links(w, beyond[k]));
    }
    *distance = greater(nearest, 0) + 0.01 * area / longest;
    return is_outside(w, cell) ? try_links(w, cell) : SWE_OK;
}

static swe_status walk_edge(outline_walk *w) {
    const swe_mesh *mesh = w->centres->mesh;
    const double *least = w->centres->least, *most = w->centres->most;
    const double length = length_of(w->step), cells = (double)swe_mesh_cell_count(mesh);
    const double width = most[0] - least[0], height = most[1] - least[1];
    const double stride = greater(sqrt(width * height / cells), (width + height) / cells) / 4;
    double t[2] = {0, 1};
    clip(least[0], most[0], w->origin.x + w->start.at.x, w->step.x, t);
    clip(least[1], most[1], w->origin.y + w->start.at.y, w->step.y, t);
    if (!(length > 0 && stride > 0 && t[0] <= t[1])) return SWE_OK;

    const point first = towards(w->start.at, w->step, t[0]);
    const point heading = {w->step.x / length, w->step.y / length};
    const double inside = lesser((t[1] - t[0]) * length, width + height);
    for (double gone = 0, next = 0; next <= inside && next >= gone;) {
        const point at = towards(first, heading, gone = next);
        const size_t cell = cell_at(mesh, w->origin.x + at.x, w->origin.y + at.y);
        double distance = stride;
        if (cell != NO_CELL) TRY(pass_cell(w, cell, at, heading, &distance));
        next = gone + greater(distance, 1e-4 * stride);
    }
    return SWE_OK;
}

static int by_link(const void *first, const void *second) {
    const crossing *a = first, *b = second;
    if (a->low != b->low) return a->low < b->low ? -1 : 1;
    if (a->high != b->high) return a->high < b->high ? -1 : 1;
    if (a->along != b->along) return a->along < b->along ? -1 : 1;
    return (a->edge > b->edge) - (a->edge < b->edge);
}

/* Whether the chord between two crossings of a link cuts off more than a corner: a stub that is
 * longer than one and a half links, or a tip that tapers for more than ten. */
static bool is_gap(const outline_walk *w, const crossing *a, const crossing *b) {
    const station *first = a->place.arc < b->place.arc ? &a->place : &b->place;
    const station *second = first == &a->place ? &b->place : &a->place;
    const double link = length_of(minus(centre_of(w, a->high), centre_of(w, a->low)));
    const point chord = minus(second->at, first->at);
    const station whole = w->rings.items[a->ring];
    /* Parts of one shape may touch, or be joined by a line that goes there and back. */
    if (length_of(chord) < 1e-6 * link) return false;
    /* It passes into a hole: that of a ring dike, or else a building's yard. */
    if (a->ring != b->ring)
        return !w->is_one_of_many ||
               greater(whole.arc, w->rings.items[b->ring].arc) > slender * length_of(chord);
    if (w->is_one_of_many && is_compact(whole)) return false;
    double arc = second->arc - first->arc;
    double area = second->area - first->area + cross(second->at, first->at) / 2;
    if (2 * arc > whole.arc) {
        arc = whole.arc - arc;
        area = whole.area - area;
    }
    if (arc <= 3 * link) return false;
    return arc > 20 * link || fabs(area) > 0.55 * length_of(chord) * arc / 2;
}

/* Both ends of a link are outside, so its crossings enter and leave the polygon in pairs. */
static const crossing *find_gap(outline_walk *w) {
    crossing *all = w->crossings.items;
    const size_t count = w->crossings.count;
    if (count == 0) return NULL;
    qsort(all, count, sizeof *all, by_link);
    size_t kept = 1;
    for (size_t k = 1; k < count; k++)
        if (by_link(&all[k], &all[kept - 1])) all[kept++] = all[k];
    for (const crossing *c = all, *end = c; c < all + kept; c = end) {
        while (end < all + kept && end->low == c->low && end->high == c->high) end++;
        for (; (end - c) % 2 == 0 && c < end; c += 2)
            if (is_gap(w, c, c + 1)) return c;
    }
    return NULL;
}

static swe_status find_centres(cell_centres *centres) {
    for (size_t axis = 0; axis < 2; axis++) {
        const double *at = centres->of[axis] = swi_view_field(centres->mesh, axis ? "y" : "x");
        if (!at) return SWE_NO_MEMORY;
        centres->least[axis] = centres->most[axis] = at[0];
        for (size_t cell = swe_mesh_cell_count(centres->mesh); cell-- > 0;) {
            centres->least[axis] = lesser(centres->least[axis], at[cell]);
            centres->most[axis] = greater(centres->most[axis], at[cell]);
        }
    }
    return SWE_OK;
}

/* Goes round a ring of `count` numbers, and if `seeks` finds the links that it crosses. */
static swe_status walk_ring(outline_walk *w, const double *ring, size_t count, bool seeks) {
    w->start = (station){.at = minus((point){ring[0], ring[1]}, w->origin)};
    for (size_t k = 2; k <= count; k += 2, w->edge++) {
        const double *next = ring + k % count;
        w->step = minus(minus((point){next[0], next[1]}, w->origin), w->start.at);
        if (seeks) TRY(walk_edge(w));
        w->start = station_at(w, 1);
    }
    return SWE_OK;
}

/* Checks the polygon that starts at number `*k`, and moves that to the end of it. */
static swe_status check_polygon(outline_walk *w, const double *corners, size_t count, size_t *k) {
    w->origin = (point){corners[*k], corners[*k + 1]};
    w->rings.count = w->crossings.count = 0;
    for (; *k < count && !isnan(corners[*k]); *k += 2) {
        const size_t first = *k;
        while (*k < count && !isnan(corners[*k])) *k += 2;
        const bool is_alone = w->rings.count == 0 && (*k + 2 >= count || isnan(corners[*k + 2]));
        TRY(walk_ring(w, corners + first, *k - first, false));
        if (!(w->is_one_of_many && is_alone && is_compact(w->start)))
            TRY(walk_ring(w, corners + first, *k - first, true));
        APPEND(w->rings, w->start);
    }
    const crossing *gap = find_gap(w);
    if (!gap) return SWE_OK;
    return FAIL(SWE_INVALID,
                "it is so thin that the cells that it %s leave a gap near (%.10g, %.10g); "
                "make it at least %.3g m wide, or use smaller cells",
                w->is_ditch ? "lowers" : "raises", w->origin.x + gap->place.at.x,
                w->origin.y + gap->place.at.y,
                1.5 * length_of(minus(centre_of(w, gap->high), centre_of(w, gap->low))));
}

swe_status swi_case_check_leaks(cell_centres *centres, const case_region *region,
                                const double *corners, size_t count, bool is_ditch,
                                bool is_one_of_many) {
    if (!centres->of[0]) TRY(find_centres(centres));
    SCOPED_BY(end_walk)
    outline_walk w = {centres, region, is_ditch, .is_one_of_many = is_one_of_many};
    for (size_t k = 0; k < count; k += 2) TRY(check_polygon(&w, corners, count, &k));
    return SWE_OK;
}
