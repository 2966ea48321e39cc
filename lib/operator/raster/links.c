/* The flows round the vertices of oblique banks, which banks.h explains. */
#include "operator/raster/sides.h"

#include <limits.h>

/* A vertex is at a bank if its depths differ, and one of its faces steps, by this share of its
 * greatest depth. */
#define BANK_STEP 0.2
#define SHALLOWEST_BANK 1e-3 /* m */

/* A layer counts from this share of the depth. */
#define THINNEST_LAYER 0.05

/* A link takes at most this share of a cell's water in a step, so a cell's eight cannot empty it.
 */
#define MOST_TAKEN 0.1

/* Index i is the vertex to the south-west of cell i of the northern row. A layer needs two cells
 * that are at least as deep as it is thick. */
KERNEL(find_vertices,
       (const double *south, const double *north, size_t first, size_t count, uint16_t *list,
        size_t *found),
       (south, north, first, count, list, found)) {
    strip margin;
    FOR_EACH (k, count) {
        const size_t i = first + k;
        const double a = south[i - 1], b = south[i], c = north[i - 1], d = north[i];
        const double most = greater(greater(a, b), greater(c, d)),
                     least = lesser(lesser(a, b), lesser(c, d));
        const double second =
            greater(lesser(greater(a, b), greater(c, d)), greater(lesser(a, b), lesser(c, d)));
        margin[k] = lesser(lesser(most - SHALLOWEST_BANK, (1 - BANK_STEP) * most - least),
                           second - 0.5 * THINNEST_LAYER * most);
    }
    list_positive(margin, first, count, list, found);
}

/* The cells round a vertex, by corner. A face has the number of the corner before it. */
typedef struct {
    size_t cell[CORNERS];
    double bed[CORNERS], depth[CORNERS], velocity[CORNERS][AXES];
    double step[CORNERS]; /* up to the next corner, as it is reconstructed */
    double deepest;
} vertex;

static int next(int corner) { return (corner + 1) % CORNERS; }
static int previous(int corner) { return (corner + CORNERS - 1) % CORNERS; }

/* The sides of a row of vertices: the faces to their south, east or west, and north. */
typedef struct {
    side_cells south[2], between[2], north[2];
} vertex_row;

static bool read_vertex(const pipeline *p, const vertex_row *r, int column, int j, vertex *v) {
    const size_t i = index_of(p, column) - 1;
    const double steps[CORNERS] = {step_at(r->south, i), step_at(r->between, i),
                                   -step_at(r->north, i), -step_at(r->between, i - 1)};
    const block_of_cells around = block_around(p, column, j);
    v->deepest = 0;
    UNROLLED for (int k = 0; k < CORNERS; k++) {
        const side_cells *c = &r->between[is_north(k)];
        const size_t at = i - !is_east(k);
        v->cell[k] = cell_near(&around, -!is_east(k), -!is_north(k));
        v->bed[k] = v->cell[k] == NO_CELL ? INFINITY : c->bed[at];
        v->depth[k] = v->cell[k] == NO_CELL ? 0 : c->depth[at];
        v->velocity[k][X] = c->tangential[at];
        v->velocity[k][Y] = c->normal[at];
        v->deepest = greater(v->deepest, v->depth[k]);
    }
    bool has_step = false;
    UNROLLED for (int k = 0; k < CORNERS; k++) {
        const bool is_wall = v->cell[k] == NO_CELL || v->cell[next(k)] == NO_CELL;
        v->step[k] = steps[k];
        has_step |= is_wall || fabs(steps[k]) > BANK_STEP * v->deepest;
    }
    return has_step;
}

/* The share of a bank that is a step at the face. A slope that is resolved needs no link. */
static double share_stepped(const vertex *v, int low, int high, double step) {
    return v->cell[high] == NO_CELL ? 1 : clamp(step / (v->bed[high] - v->bed[low]), 0, 1);
}

/* Of the water in a layer, whose cells run anticlockwise from `first` to `last`. */
static double thickness(const vertex *v, bank_pattern pattern, int first, int last) {
    double bottom = -INFINITY;
    UNROLLED for (int k = 0; k < CORNERS; k++) if (is_in_layer(pattern, k)) bottom =
        greater(bottom, v->bed[k]);
    double thick = INFINITY;
    UNROLLED for (int k = 0; k < CORNERS; k++) thick =
        lesser(thick, (v->bed[k] - bottom) + (is_in_layer(pattern, k) ? v->depth[k] : 0));
    if (thick < THINNEST_LAYER * v->deepest) return 0;
    return thick * 0.5 *
           (share_stepped(v, first, previous(first), -v->step[previous(first)]) +
            share_stepped(v, last, next(last), v->step[last]));
}

/* A layer of thickness T, whose pattern marks n cells, lacks the area S = T Δx (n − 8) / 4 ·
 * max(|t_x|, |t_y|) t, where t runs along the bank from cell a to cell b. From a to b flows
 *
 *     Q = S·(u_a + u_b) / 2 − |S| √(g / h) (η_b − η_a) / 2,
 *
 * and each cell gets the force −g S (η_b − η_a) / 2. That pairs with Q, and so makes no energy. */
static bool link_layer(const pipeline *p, const vertex *v, bank_pattern pattern, bank_link *link) {
    int a = 0, b = 0;
    UNROLLED for (int k = 0; k < CORNERS; k++) {
        if (is_in_layer(pattern, k) && !is_in_layer(pattern, previous(k))) a = k;
        if (is_in_layer(pattern, k) && !is_in_layer(pattern, next(k))) b = k;
    }
    const double thick = thickness(v, pattern, a, b);
    if (thick == 0) return false;

    const bank_shape shape = shape_of(pattern);
    const double t[] = {-shape.normal[Y], shape.normal[X]}, g = p->job->numerics->gravity;
    const double scale = 0.25 * thick * (shape.count - 8) * greater(fabs(t[X]), fabs(t[Y])) /
                         (t[X] * t[X] + t[Y] * t[Y]);
    /* Per area of a cell. */
    const double area[] = {scale * t[X] * p->per_length[X], scale * t[Y] * p->per_length[Y]};
    const double rise = (v->depth[b] - v->depth[a]) + (v->bed[b] - v->bed[a]);
    const double flow = 0.5 * (area[X] * (v->velocity[a][X] + v->velocity[b][X]) +
                               area[Y] * (v->velocity[a][Y] + v->velocity[b][Y]) -
                               rise * sqrt((area[X] * area[X] + area[Y] * area[Y]) * g /
                                           greater(v->depth[a], v->depth[b])));

    const int giver = flow > 0 ? a : b;
    const double most = MOST_TAKEN * p->job->base->water.of[MASS][v->cell[giver]];
    double duration = p->job->dt;
    if (p->job->mode != SWEEP_RATE && duration * fabs(flow) > most) duration = most / fabs(flow);
    link->giver = (uint8_t)giver;
    link->taker = (uint8_t)(a + b - giver);
    link->depth = duration * fabs(flow);
    UNROLLED for (int axis = X; axis < AXES; axis++) {
        link->carried[axis] = link->depth * v->velocity[giver][axis];
        link->impulse[axis] = -0.5 * g * duration * rise * area[axis];
    }
    return true;
}

void swi_link_banks(const pipeline *p, int j, span window) {
    const int source = wrapped(j, p->tiles->rows, p->edges->wraps[Y]);
    if (!p->banks || source < 0 || !(links_at(p, j)->is_rough || links_at(p, j - 1)->is_rough))
        return;
    uint16_t listed[WIDEST_WINDOW];
    size_t count = 0;
    find_vertices(p->isa, midway(p, row_at(p, j - 1))->depth, midway(p, row_at(p, j))->depth,
                  index_of(p, window.from), span_length(window), listed, &count);

    const vertex_row sides = {
        {cells_beside(p, X, j - 1, LEFT, 1), cells_beside(p, X, j - 1, RIGHT, 1)},
        {cells_beside(p, Y, j, LEFT, 1), cells_beside(p, Y, j, RIGHT, 1)},
        {cells_beside(p, X, j, LEFT, 1), cells_beside(p, X, j, RIGHT, 1)}};
    const span drained = widened(window, 1 - COLUMN_HALO);
    link_row *found = links_at(p, j);
    for (size_t k = 0; k < count; k++) {
        const int column = window.from + (int)(listed[k] - index_of(p, window.from));
        const int within = wrapped(column, p->tiles->columns, p->edges->wraps[X]);
        if (within < 0 || column < drained.from || column > drained.to) continue;
        const bank_pattern *patterns = p->banks[cell_index(p->tiles, source, within)];
        vertex v;
        if (!(patterns[0] | patterns[1]) || !read_vertex(p, &sides, column, j, &v)) continue;
        for (int layer = 0; layer < LAYERS; layer++) {
            bank_link *link = &found->all[found->count];
            link->column = column;
            found->count += patterns[layer] && link_layer(p, &v, patterns[layer], link);
        }
    }
}

/* The column of one of a link's cells if that lies among `cells` in row j, and otherwise NOWHERE.
 */
enum { NOWHERE = INT_MIN };
static int column_of(const bank_link *link, int corner, bool is_above, span cells) {
    const int column = link->column - !is_east(corner);
    return is_north(corner) == is_above && cells.from <= column && column < cells.to ? column
                                                                                     : NOWHERE;
}

void swi_deduct_links(const pipeline *p, int j, span cells, double *depth) {
    const double with_roundings = 1 + 0x1p-40;
    for (int line = j; line <= j + 1; line++) {
        const link_row *links = links_at(p, line);
        for (const bank_link *link = links->all; link < links->all + links->count; link++) {
            const int column = column_of(link, link->giver, line == j, cells);
            if (column != NOWHERE) depth[index_of(p, column)] -= with_roundings * link->depth;
        }
    }
}

void swi_apply_links(const pipeline *p, int j, span cells, double *const *stored) {
    for (int line = j; line <= j + 1; line++) {
        const link_row *links = links_at(p, line);
        for (const bank_link *link = links->all; link < links->all + links->count; link++)
            for (int gain = -1; gain <= 1; gain += 2) {
                const int column =
                    column_of(link, gain > 0 ? link->taker : link->giver, line == j, cells);
                if (column == NOWHERE) continue;
                const int i = column - cells.from;
                stored[MASS][i] += gain * link->depth;
                for (int axis = X; axis < AXES; axis++)
                    stored[MOMENTUM_X + axis][i] +=
                        gain * link->carried[axis] + link->impulse[axis];
            }
    }
}
