/* The geometry of the multislope reconstruction (Buffard and Clain 2010; Le Touze, Murrone and
 * Guillard 2015). Each side has its own line through the cell, along which a limiter works as in
 * one dimension. The values on that line come from the two neighbours between which it runs. */
#include "operator/polygons/layout.h"

/* Beyond this sum of weights, the two neighbours lie too nearly opposite to tell what is between.
 */
#define HEAVIEST_BLEND 8.0

/* What rounding may leave of a weight of zero. */
#define ROUNDING 1e-9

typedef struct {
    double x, y;
} offset;

static double cross(offset a, offset b) { return a.x * b.y - a.y * b.x; }

/* From a cell's centre to its sides' middles, and to the neighbours or mirror images beyond. */
typedef struct {
    size_t count;
    const side_link *links;
    offset middle[MOST_SIDES], beyond[MOST_SIDES];
} surroundings;

static surroundings surroundings_of(const layout *cells, size_t cell) {
    const swe_mesh *mesh = cells->mesh;
    cell_side sides[MOST_SIDES], others[MOST_SIDES];
    surroundings s = {.count = mesh->kind->sides(mesh, cell, sides),
                      .links = cells->links + cells->first_side[cell]};
    for (size_t k = 0; k < s.count; k++) {
        const side_link *link = &s.links[k];
        s.middle[k] = (offset){sides[k].to_x, sides[k].to_y};
        s.beyond[k] = (offset){2 * link->reach * link->normal_x, 2 * link->reach * link->normal_y};
        if (link->neighbour == NONE) continue;
        mesh->kind->sides(mesh, link->neighbour, others);
        const cell_side *twin = &others[link->twin - cells->first_side[link->neighbour]];
        s.beyond[k] = (offset){sides[k].to_x - twin->to_x, sides[k].to_y - twin->to_y};
    }
    return s;
}

/* No weight is negative, so a cell that is higher or lower than all its neighbours gets no slope.
 * Nor does a side whose line runs between no two. */
static blend blend_towards(const surroundings *s, offset point, double sign) {
    for (uint8_t k = 0; k < s->count; k++) {
        const uint8_t next = (uint8_t)((k + 1U) % s->count);
        const double spanned = cross(s->beyond[k], s->beyond[next]);
        if (spanned <= 0) continue;
        const double a = cross(point, s->beyond[next]) / spanned,
                     b = cross(s->beyond[k], point) / spanned;
        if (a > -ROUNDING && b > -ROUNDING && a + b < HEAVIEST_BLEND)
            return (blend){{a > ROUNDING ? sign * a : 0, b > ROUNDING ? sign * b : 0}, {k, next}};
    }
    return (blend){{0}, {0}};
}

/* By least squares over the real neighbours; along their line alone, if they lie on one. */
static void weigh_gradient(const surroundings *s, offset along, double *weights) {
    double xx = 0, xy = 0, yy = 0;
    for (size_t k = 0; k < s->count; k++) {
        if (s->links[k].neighbour == NONE) continue;
        xx += s->beyond[k].x * s->beyond[k].x;
        xy += s->beyond[k].x * s->beyond[k].y;
        yy += s->beyond[k].y * s->beyond[k].y;
    }
    const double trace = greater(TINY, xx + yy), determinant = xx * yy - xy * xy;
    offset solved = {along.x / trace, along.y / trace};
    if (determinant > 1e-6 * trace * trace)
        solved = (offset){(yy * along.x - xy * along.y) / determinant,
                          (xx * along.y - xy * along.x) / determinant};
    for (size_t k = 0; k < s->count; k++)
        weights[k] = s->links[k].neighbour == NONE
                         ? 0
                         : solved.x * s->beyond[k].x + solved.y * s->beyond[k].y;
}

void swi_layout_weigh(layout *cells, size_t cell) {
    const surroundings s = surroundings_of(cells, cell);
    for (size_t k = 0; k < s.count; k++) {
        const offset ahead = {2 * s.middle[k].x, 2 * s.middle[k].y};
        cells->lines[cells->first_side[cell] + k] = (side_line){
            blend_towards(&s, (offset){-ahead.x, -ahead.y}, -1), blend_towards(&s, ahead, 1)};

        const uint32_t rim = s.links[k].twin;
        if (s.links[k].neighbour != NONE || rim == NONE) continue;
        weigh_gradient(&s, s.beyond[k], cells->rim[rim].own);
        const size_t inner = cells->mesh->rim[rim].inner[0];
        if (inner == NO_CELL) continue;
        const surroundings next = surroundings_of(cells, inner);
        weigh_gradient(&next, s.beyond[k], cells->rim[rim].inner);
    }
}
