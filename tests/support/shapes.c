#include "shapes.h"

typedef struct {
    const plan *p;
    size_t rows, cells, filled, edges;
    double dy, *x, *y, *spare_bed;
    size_t *corners, *edge_nodes;
    uint8_t *counts;
    const char **names;
} draft;

static double chance(size_t i, size_t j, int draw) {
    return noise((double)i + 0.125 * draw, (double)j);
}

/* Cells in the middle are a ninth as wide as those at the ends. */
static double graded(size_t i, size_t count) {
    return 0.8 * (double)count / (2 * PI) * sin(2 * PI * (double)i / (double)count);
}

/* How far a node moves, in cells. */
static void find_shift(const draft *d, size_t i, size_t j, double *x, double *y) {
    const cell_shape shape = d->p->shape;
    *x = *y = 0;
    if (shape == GRADED) {
        *x = graded(i, d->p->columns);
        *y = graded(j, d->rows);
    } else if (shape == SLIVERS) {
        if (i % 2 || j % 2 || chance(i, j, 1) < 0.5) return;
        const bool is_needle = chance(i, j, 2) < 0.5;
        *x = is_needle ? 0.9 : -0.45;
        *y = is_needle ? 0 : 0.45;
    } else if (shape != RECTANGLES && shape != REGULAR_TRIANGLES) {
        *x = 0.5 * (chance(i, j, 1) - 0.5);
        *y = 0.5 * (chance(i, j, 2) - 0.5);
    }
}

static void place_nodes(draft *d) {
    const plan *p = d->p;
    for (size_t j = 0, n = 0; j <= d->rows; j++)
        for (size_t i = 0; i <= p->columns; i++, n++) {
            double x = 0, y = 0;
            find_shift(d, i, j, &x, &y);
            d->x[n] = p->west + ((double)i + (i % p->columns ? x : 0)) * p->dx;
            d->y[n] = p->south + ((double)j + (j % d->rows ? y : 0)) * d->dy;
            if (p->eastward_shift) d->x[n] += p->eastward_shift(d->x[n], d->y[n]);
        }
}

static void add_cell(draft *d, const size_t *corners, uint8_t count, double spare_bed) {
    for (size_t k = 0; k < count; k++) d->corners[d->filled++] = corners[k];
    d->spare_bed[d->cells] = spare_bed;
    d->counts[d->cells++] = count;
}

static void add_square(draft *d, size_t i, size_t j) {
    const plan *p = d->p;
    const size_t up = p->columns + 1, n = j * up + i;
    const size_t round[] = {n, n + 1, n + up + 1, n + up, n, n + 1};
    const double bed =
        p->bed ? p->bed(p->west + ((double)i + 0.5) * p->dx, p->south + ((double)j + 0.5) * d->dy)
               : 0;
    if (isnan(bed)) return;
    if (p->shape <= JITTERED_QUADS || (p->shape == MIXED && chance(i, j, 3) < 0.5)) {
        add_cell(d, round, 4, bed);
    } else {
        const bool is_flipped =
            p->shape != REGULAR_TRIANGLES && p->shape != SLIVERS && chance(i, j, 4) < 0.5;
        add_cell(d, round + is_flipped, 3, bed);
        add_cell(d, round + is_flipped + 2, 3, bed);
    }
    const char *names[] = {"south", "east", "north", "west"};
    const bool is_on_boundary[] = {j == 0, i + 1 == p->columns, j + 1 == d->rows, i == 0};
    for (size_t k = 0; k < 4; k++) {
        if (!is_on_boundary[k]) continue;
        d->edge_nodes[2 * d->edges] = round[k];
        d->edge_nodes[2 * d->edges + 1] = round[k + 1];
        d->names[d->edges++] = names[k];
    }
}

static swe_mesh *with_bed(const draft *d, swe_mesh *flat) {
    double *x = make_array(d->cells), *y = make_array(d->cells), *bed = d->spare_bed;
    OK(swe_mesh_get(flat, "x", x, d->cells));
    OK(swe_mesh_get(flat, "y", y, d->cells));
    for (size_t k = 0; d->p->bed && k < d->cells; k++)
        if (!isnan(d->p->bed(x[k], y[k]))) bed[k] = d->p->bed(x[k], y[k]);
    swe_mesh *mesh = NULL;
    OK(swe_mesh_copy_with_bed(flat, bed, d->cells, &mesh));
    swe_mesh_release(flat);
    return mesh;
}

swe_mesh *make_polygons(const plan *p) {
    const size_t rows = p->rows ? p->rows : 1, nodes = (p->columns + 1) * (rows + 1);
    draft d = {.p = p,
               .rows = rows,
               .dy = p->dy > 0 ? p->dy : p->dx,
               .x = make_array(nodes),
               .y = make_array(nodes),
               .spare_bed = make_array(2 * nodes),
               .corners = (size_t *)make_array(6 * nodes),
               .edge_nodes = (size_t *)make_array(2 * nodes),
               .counts = (uint8_t *)make_array(nodes),
               .names = (const char **)make_array(nodes)};
    place_nodes(&d);
    for (size_t j = 0; j < rows; j++)
        for (size_t i = 0; i < p->columns; i++) add_square(&d, i, j);
    swe_mesh *flat = NULL;
    OK(swe_mesh_create_polygons(d.x, d.y, make_array(nodes), nodes, d.corners, d.counts, d.cells,
                                d.edge_nodes, d.names, d.edges, &flat));
    return with_bed(&d, flat);
}
