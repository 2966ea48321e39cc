/* The geometry of the multislope reconstruction (Buffard and Clain 2010; Le Touze, Murrone and
 * Guillard 2015). Each side has its own line through the cell, along which a limiter works as in
 * one dimension. The values on that line come from the two neighbours between which it runs. */
#include "operator/polygons/layout.h"

/* Beyond this sum of weights, the two neighbours lie too nearly opposite to be blended. */
#define HEAVIEST_BLEND 8.0

/* Beyond this one, a cell of the boundary does better with shifted images. */
#define MIRRORS_BLEND 6.5

/* Beyond these a triangle fits a plane. A regular one has sums of two and one. */
#define HEAVY_BEHIND 6.5
#define HEAVY_AHEAD 3.3

/* Beyond this one ahead, it is a sliver. At two, a side's middle lies between the neighbours. */
#define SLIVERS_BLEND 2.25

/* In a ring of like cells, the squares of lengths differ by less than this share. */
#define LIKENESS 1e-3

/* More than rounded coordinates could move a side's middle off the path through the cells. */
#define CLEARLY_ASIDE 1e-6

/* More than any slope. */
#define AMPLE_SLACK 1e30

/* What rounding may leave of a weight of zero. */
#define ROUNDING 1e-9

static double cross(vector2 a, vector2 b) { return a.x * b.y - a.y * b.x; }

static double dot(vector2 a, vector2 b) { return a.x * b.x + a.y * b.y; }

static double square(vector2 a) { return dot(a, a); }

/* From a cell's centre to its sides' middles, and to the neighbours or mirror images beyond. */
typedef struct {
    size_t count, boundary_index[MOST_SIDES];
    bool has_neighbour[MOST_SIDES];
    vector2 middle[MOST_SIDES], beyond[MOST_SIDES];
} surroundings;

static surroundings surroundings_of(const layout *cells, size_t cell, bool is_shifted) {
    const swe_mesh *mesh = cells->mesh;
    cell_side sides[MOST_SIDES], others[MOST_SIDES];
    surroundings s = {.count = swi_layout_sides(cells, cell, sides)};
    for (size_t k = 0; k < s.count; k++) {
        const edge_geometry edge = edge_at(cells, side_of(cells, cell, k));
        s.boundary_index[k] = sides[k].boundary_index;
        s.has_neighbour[k] = edge.twin != NONE;
        s.middle[k] = (vector2){sides[k].to_x, sides[k].to_y};
        s.beyond[k] =
            (vector2){2 * edge.distance * edge.normal.x, 2 * edge.distance * edge.normal.y};
        if (is_shifted) s.beyond[k] = (vector2){2 * sides[k].to_x, 2 * sides[k].to_y};
        if (edge.twin == NONE) continue;
        mesh->kind->sides(mesh, edge.neighbour, others);
        const cell_side *twin = &others[edge.twin / LANES % cells->slots_in_pack];
        s.beyond[k] = (vector2){sides[k].to_x - twin->to_x, sides[k].to_y - twin->to_y};
    }
    return s;
}

/* No weight is negative, so a cell that is higher or lower than all its neighbours gets no slope.
 * Nor does a side whose line runs between no two. Returns the sum of the weights, or infinity. */
static double weigh_point(const surroundings *s, vector2 point, double *weights) {
    for (size_t k = 0; k < s->count; k++) {
        const size_t next = (k + 1) % s->count;
        const double spanned = cross(s->beyond[k], s->beyond[next]);
        if (spanned <= 0) continue;
        const double a = cross(point, s->beyond[next]) / spanned,
                     b = cross(s->beyond[k], point) / spanned;
        if (a < -ROUNDING || b < -ROUNDING || a + b > HEAVIEST_BLEND + ROUNDING) continue;
        weights[k] = a > ROUNDING ? a : 0;
        weights[next] = b > ROUNDING ? b : 0;
        return a + b;
    }
    return INFINITY;
}

/* By least squares over the real neighbours; along their line alone, if they lie on one. */
static void weigh_gradient(const surroundings *s, vector2 along, double *weights) {
    double xx = 0, xy = 0, yy = 0;
    for (size_t k = 0; k < s->count; k++) {
        if (!s->has_neighbour[k]) continue;
        xx += s->beyond[k].x * s->beyond[k].x;
        xy += s->beyond[k].x * s->beyond[k].y;
        yy += s->beyond[k].y * s->beyond[k].y;
    }
    const double trace = greater(TINY, xx + yy), determinant = xx * yy - xy * xy;
    vector2 solved = {along.x / trace, along.y / trace};
    if (determinant > 1e-6 * trace * trace)
        solved = (vector2){(yy * along.x - xy * along.y) / determinant,
                           (xx * along.y - xy * along.x) / determinant};
    for (size_t k = 0; k < s->count; k++)
        weights[k] =
            !s->has_neighbour[k] ? 0 : solved.x * s->beyond[k].x + solved.y * s->beyond[k].y;
}

/* A heavy blend magnifies noise. A triangle then fits a plane
 * to all that surrounds it, which is safe as its three slopes must balance. */
static double weigh_line(const surroundings *s, vector2 point, double most, double *weights) {
    const double sum = weigh_point(s, point, weights);
    if (s->count != 3 || sum <= most) return sum;
    surroundings with_images = *s;
    for (size_t k = 0; k < s->count; k++) with_images.has_neighbour[k] = true;
    weigh_gradient(&with_images, point, weights);
    return sum;
}

static bool is_as_long(vector2 a, vector2 b) {
    return fabs(square(a) - square(b)) < LIKENESS * square(a);
}

/* Whether two sides lie between a cell and others of its shape in a ring, so near the ring's centre
 * that their middles lie inside the path through the cells. Lines to such sides would blend in a
 * little of the radial difference ahead, and more of it behind. A limiter then takes twice the
 * difference ahead, from both sides of each face. So the sides swap values, and the flux feeds a
 * ripple round the ring instead of damping it. */
static bool is_in_tight_ring(const surroundings *s, size_t side, size_t other) {
    const vector2 a = s->beyond[side], b = s->beyond[other], inwards = {a.x + b.x, a.y + b.y};
    const size_t both[] = {side, other};
    for (size_t k = 0; k < 2; k++) {
        const vector2 middle = s->middle[both[k]], next = s->beyond[both[k]];
        const vector2 from_next = {middle.x - next.x, middle.y - next.y},
                      aside = {middle.x + from_next.x, middle.y + from_next.y};
        if (!is_as_long(middle, from_next) || dot(aside, inwards) <= CLEARLY_ASIDE * square(a))
            return false;
    }
    return is_as_long(a, b);
}

/* A fan of triangles, as at the centre of a polar grid, would magnify noise, so it gets no slopes.
 * In an uneven fan, two neighbours of each lie nearly opposite, and much nearer than the third. */
static bool is_in_fan(const surroundings *s) {
    for (size_t k = 0; s->count == 3 && k < 3; k++) {
        const vector2 a = s->beyond[k], b = s->beyond[(k + 1) % 3], far = s->beyond[(k + 2) % 3];
        const vector2 bend = {a.x + b.x, a.y + b.y};
        if (square(bend) < 0.2 * square(a) && 4 * square(a) < square(far)) return true;
        if (is_in_tight_ring(s, k, (k + 1) % 3)) return true;
    }
    return false;
}

/* The line of a quadrilateral's side bends with the ring, and so blends nothing. */
static void follow_ring(size_t side, double *behind, double *ahead) {
    for (size_t k = 0; k < 4; k++) {
        behind[k] = k == (side + 2) % 4;
        ahead[k] = k == side;
    }
}

/* Returns the heaviest blend. */
static double weigh_lines(layout *cells, size_t cell, const surroundings *s) {
    double heaviest = 0;
    bool is_sliver = false;
    for (size_t k = 0; k < s->count; k++) {
        double behind[MOST_SIDES] = {0}, ahead[MOST_SIDES] = {0};
        heaviest =
            greater(heaviest, weigh_line(s, (vector2){-2 * s->middle[k].x, -2 * s->middle[k].y},
                                         HEAVY_BEHIND, behind));
        heaviest =
            greater(heaviest, weigh_line(s, (vector2){2 * s->middle[k].x, 2 * s->middle[k].y},
                                         HEAVY_AHEAD, ahead));
        line_weights *weights = weights_of(cells, cell, k);
        if (is_in_fan(s)) memset(behind, 0, sizeof behind);
        if (s->count == 4 && is_in_tight_ring(s, k, (k + 2) % 4)) follow_ring(k, behind, ahead);
        double sum = 0;
        for (size_t across = 0; across < cells->slots_in_pack; across++) {
            sum += fabs(ahead[across]);
            weights[across].way[BEHIND][cell % LANES] = (float)-behind[across];
            weights[across].way[AHEAD][cell % LANES] = (float)ahead[across];
        }
        is_sliver |= sum > SLIVERS_BLEND;
        const double aside = behind[(k + 1) % 4] + behind[(k + 3) % 4] + (sum - ahead[k]);
        cells->is_skewed |= s->count == 3 || aside > 1e-6;
    }
    is_sliver |= s->count == 3 && heaviest > HEAVY_BEHIND;
    cells->slack[cell] = is_sliver ? 0 : AMPLE_SLACK;
    return heaviest;
}

static void add_to_pack(layout *cells, size_t cell) {
    pack_shape *pack = &cells->packs[cell / LANES];
    pack->has_sliver |= cells->slack[cell] == 0;
    for (size_t k = 0; k < cells->slots_in_pack; k++)
        for (int way = BEHIND; way <= AHEAD; way++) {
            float sum = 0;
            for (size_t across = 0; across < cells->slots_in_pack; across++)
                sum += fabsf(weights_of(cells, cell, k)[across].way[way][cell % LANES]);
            pack->heaviest_blend = (float)greater(pack->heaviest_blend, greater(1, sum));
        }
}

static void weigh_trend(const surroundings *own, const surroundings *inner, vector2 along,
                        trend_weights *weights) {
    weigh_gradient(own, along, weights->own);
    weigh_gradient(inner, along, weights->inner);
}

void swi_layout_weigh(layout *cells, size_t cell) {
    const surroundings mirrored = surroundings_of(cells, cell, false);
    const bool is_shifted = weigh_lines(cells, cell, &mirrored) > MIRRORS_BLEND;
    const surroundings s = is_shifted ? surroundings_of(cells, cell, true) : mirrored;
    if (is_shifted) weigh_lines(cells, cell, &s);
    add_to_pack(cells, cell);

    size_t neighbours = 0;
    for (size_t k = 0; k < s.count; k++) neighbours += s.has_neighbour[k];
    for (size_t k = 0; k < s.count; k++) {
        if (s.has_neighbour[k] || s.boundary_index[k] == NO_CELL) continue;
        const boundary_face *face = &cells->boundary.faces[s.boundary_index[k]];
        if (face->inner[0] == NO_CELL) continue;
        const surroundings inner = surroundings_of(cells, face->inner[0], false);
        const vector2 image = s.beyond[k], mirror = mirrored.beyond[k];
        ghost_geometry *ghost = &cells->ghosts[s.boundary_index[k]];
        ghost->is_shifted = is_shifted;
        ghost->is_in_corner = neighbours == 1 && face->is_skewed;
        weigh_trend(&s, &inner, image, &ghost->to_ghost);
        weigh_trend(&s, &inner, (vector2){image.x - mirror.x, image.y - mirror.y}, &ghost->shift);
    }
}
