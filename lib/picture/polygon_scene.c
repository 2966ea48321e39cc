/* Polygons as a smooth surface. Each is a fan of triangles round its centre, over which the values
 * at the centre and at the nodes are interpolated. */
#include "core/maths.h"
#include "core/memory.h"
#include "formats/view.h"
#include "picture/scene.h"

#include <stdio.h>

/* A shore is zero, between 1 in the water and −1 on land. What is shown is PEAK_WATER / PEAK_WET,
 * so that dry cells do not thin it. */
enum { BED, SLOPE_X, SLOPE_Y, FIRST_SHORE, PEAK_SHORE, PEAK_WET, PEAK_WATER, VALUES };

typedef struct {
    double x, y, of[VALUES];
    double area; /* of a cell; or at a node, of all the cells round it */
} vertex;

typedef struct {
    vertex centre;
    size_t count;
    vertex *corner[MOST_CORNERS];
} polygon;

enum { TILES = 256 }; /* each way */

/* The nodes follow the cells in its allocation. */
typedef struct {
    scene view;
    const swe_mesh *mesh;
    size_t cell_count, node_count;
    size_t last_cell;              /* the next place is often in the same one */
    bool is_covered[TILES][TILES]; /* a cell may reach into that tile, so a search is worthwhile */
    vertex *nodes;
    polygon cells[];
} polygon_scene;

static size_t tile_at(double share) { return (size_t)clamp(share * TILES, 0, TILES - 1); }

/* Returns whether the cell holds the point. The values are good for one just outside it too. */
static bool interpolate(const polygon *cell, double x, double y, vertex *found) {
    const vertex *centre = &cell->centre;
    x -= centre->x;
    y -= centre->y;
    for (size_t k = 0; k < cell->count; k++) {
        const vertex *a = cell->corner[k], *b = cell->corner[k + 1 < cell->count ? k + 1 : 0];
        const double ax = a->x - centre->x, ay = a->y - centre->y;
        const double bx = b->x - centre->x, by = b->y - centre->y;
        double of_a = x * by - y * bx, of_b = ax * y - ay * x;
        if (of_a < 0 || of_b < 0) continue;
        of_a /= ax * by - ay * bx;
        of_b /= ax * by - ay * bx;
        for (size_t n = 0; n < VALUES; n++)
            found->of[n] = (1 - of_a - of_b) * centre->of[n] + of_a * a->of[n] + of_b * b->of[n];
        return of_a + of_b <= 1;
    }
    return false;
}

static bool look(const scene *view, double east, double north, spot *seen) {
    polygon_scene *s = (polygon_scene *)view; /* only `last_cell` changes */
    const double x = view->west + east * view->width, y = view->south + north * view->height;
    vertex v = {0};
    if (!interpolate(&s->cells[s->last_cell], x, y, &v)) {
        const size_t cell =
            s->is_covered[tile_at(north)][tile_at(east)] ? cell_at(s->mesh, x, y) : NO_CELL;
        if (cell == NO_CELL) return false;
        (void)interpolate(&s->cells[s->last_cell = cell], x, y, &v);
    }
    *seen = (spot){.bed = v.of[BED],
                   .slope_x = v.of[SLOPE_X],
                   .slope_y = v.of[SLOPE_Y],
                   .is_wet = v.of[PEAK_SHORE] > 0,
                   .shown = v.of[PEAK_SHORE] > 0 ? v.of[PEAK_WATER] / v.of[PEAK_WET] : 0,
                   .first_shore = v.of[FIRST_SHORE]};
    return true;
}

/* Gives each node the mean of a value over its cells. */
static void spread_to_nodes(polygon_scene *s, size_t value) {
    for (size_t k = 0; k < s->node_count; k++) s->nodes[k].of[value] = 0;
    for (const polygon *cell = s->cells; cell < s->cells + s->cell_count; cell++)
        for (size_t k = 0; k < cell->count; k++)
            cell->corner[k]->of[value] += cell->centre.area * cell->centre.of[value];
    for (size_t k = 0; k < s->node_count; k++)
        s->nodes[k].of[value] /= greater(s->nodes[k].area, TINY);
}

static double mean_of_corners(const polygon *cell, size_t value) {
    double sum = 0;
    for (size_t k = 0; k < cell->count; k++) sum += cell->corner[k]->of[value];
    return sum / (double)cell->count;
}

/* The layers and then the mesh's fields, while the scene is made. */
enum { X = LAYERS, Y, AREA, NODE_BED, FIELDS };

static void take_mesh(polygon_scene *s, const polygon_arrays *m, double *const *fields) {
    for (size_t k = 0; k < s->node_count; k++) s->nodes[k] = (vertex){m->x[k], .y = m->y[k]};
    for (size_t k = 0, taken = 0; k < s->cell_count; k++) {
        polygon *cell = &s->cells[k];
        cell->centre = (vertex){fields[X][k], fields[Y][k], .area = fields[AREA][k]};
        while (cell->count < m->counts[k])
            (cell->corner[cell->count++] = &s->nodes[m->corners[taken++]])->area +=
                cell->centre.area;
    }
}

/* The ground is the nodes' surface, moved by as much as the cells' beds differ from it. */
static void fill_ground(polygon_scene *s, const polygon_arrays *m, double *const *fields) {
    for (size_t k = 0; k < s->cell_count; k++)
        s->cells[k].centre.of[BED] = fields[BED_LAYER][k] - fields[NODE_BED][k];
    spread_to_nodes(s, BED);
    for (size_t k = 0; k < s->node_count; k++) s->nodes[k].of[BED] += m->z[k];

    double slopes = 0, area = 0;
    for (polygon *cell = s->cells; cell < s->cells + s->cell_count; cell++) {
        double *of = cell->centre.of;
        of[BED] = fields[BED_LAYER][cell - s->cells];
        for (size_t k = 0; k < cell->count; k++) { /* Green's theorem */
            const vertex *a = cell->corner[k], *b = cell->corner[(k + 1) % cell->count];
            const double height = (a->of[BED] + b->of[BED]) / 2 - of[BED];
            of[SLOPE_X] += height * (b->y - a->y) / cell->centre.area;
            of[SLOPE_Y] += height * (a->x - b->x) / cell->centre.area;
        }
        slopes += cell->centre.area * hypot(of[SLOPE_X], of[SLOPE_Y]);
        area += cell->centre.area;
    }
    s->view.mean_slope = slopes / area;
    for (size_t value = SLOPE_X; value <= SLOPE_Y; value++) {
        spread_to_nodes(s, value);
        for (polygon *cell = s->cells; cell < s->cells + s->cell_count; cell++)
            cell->centre.of[value] = mean_of_corners(cell, value);
    }
}

static void fill_water(polygon_scene *s, double *const *fields) {
    for (size_t k = 0; k < s->cell_count; k++) {
        double *of = s->cells[k].centre.of;
        of[FIRST_SHORE] = fields[START_LAYER][k] >= s->view.scales.shallowest ? 1 : -1;
        of[PEAK_WET] = fields[PEAK_LAYER][k] >= s->view.scales.shallowest;
        of[PEAK_SHORE] = 2 * of[PEAK_WET] - 1;
        of[PEAK_WATER] = of[PEAK_WET] * fields[SHOWN_LAYER][k];
    }
    for (size_t value = FIRST_SHORE; value < VALUES; value++) spread_to_nodes(s, value);

    /* The nodes smooth the shore, but each centre stays wet or dry, so that thin streams show. */
    const double least = 0.1;
    for (size_t value = FIRST_SHORE; value <= PEAK_SHORE; value++)
        for (polygon *cell = s->cells; cell < s->cells + s->cell_count; cell++) {
            double *side = &cell->centre.of[value];
            *side *= greater(least, *side * mean_of_corners(cell, value));
        }
}

static scene frame_scene(const polygon_scene *s, map_theme theme, double *const *fields) {
    double area = 0, west = INFINITY, south = INFINITY, east = -INFINITY, north = -INFINITY;
    size_t triangles = 0, count = s->cell_count;
    for (const polygon *cell = s->cells; cell < s->cells + count; cell++) {
        area += cell->centre.area;
        triangles += cell->count == 3;
        /* The margin keeps a regular mesh's edges from passing exactly through pixels' samples. */
        const double margin = 1e-6 * sqrt(cell->centre.area);
        for (size_t k = 0; k < cell->count; k++) {
            west = lesser(west, cell->corner[k]->x - margin);
            east = greater(east, cell->corner[k]->x + margin);
            south = lesser(south, cell->corner[k]->y - margin);
            north = greater(north, cell->corner[k]->y + margin);
        }
    }
    const double width = east - west, height = north - south;
    const double detail =
        greater(sqrt(area / (double)count), greater(width, height) / MOST_DETAILS);
    scene view = {west,
                  south,
                  width,
                  height,
                  detail,
                  detail,
                  .scales = swi_fit_palette(theme, fields[BED_LAYER], fields[PEAK_LAYER],
                                            fields[SHOWN_LAYER], count),
                  .look = look};
    view.scales.has_no_data = area < 0.999 * width * height;
    const char *noun = triangles == count ? "triangle" : triangles ? "cell" : "quadrilateral";
    (void)snprintf(view.cells.text, sizeof view.cells.text, "%zu %s%s", count, noun,
                   count == 1 ? "" : "s");
    return view;
}

static void cover_tiles(polygon_scene *s, const polygon *cell) {
    double west = 1, east = 0, south = 1, north = 0;
    for (size_t k = 0; k < cell->count; k++) {
        const double x = (cell->corner[k]->x - s->view.west) / s->view.width;
        const double y = (cell->corner[k]->y - s->view.south) / s->view.height;
        west = lesser(west, x);
        east = greater(east, x);
        south = lesser(south, y);
        north = greater(north, y);
    }
    for (size_t row = tile_at(south); row <= tile_at(north); row++)
        memset(&s->is_covered[row][tile_at(west)], true, tile_at(east) - tile_at(west) + 1);
}

typedef struct {
    double *const *fields;
    size_t cell;
} collector;

static void collect(void *context, const double *values) {
    collector *c = context;
    for (size_t k = 0; k < LAYERS; k++) c->fields[k][c->cell] = values[k];
    c->cell++;
}

swe_status swi_polygon_scene(const swe_stepper *stepper, map_theme theme, scene **view) {
    static const char *const names[FIELDS] = {[X] = "x", "y", "size", "node_bed"};
    const swe_mesh *mesh = mesh_of(stepper);
    const size_t cells = swe_mesh_cell_count(mesh);
    SCOPED_BY(free_polygon_arrays) polygon_arrays m = {0};
    double *fields[FIELDS];
    for (size_t k = 0; k < LAYERS; k++) OWN_ITEMS(&m.owned, fields[k], cells);
    for (size_t k = LAYERS; k < FIELDS; k++)
        fields[k] = own_array(&m.owned, swi_view_field(mesh, names[k]));
    TRY(swi_view_polygons(mesh, &m));
    (void)swi_visit_layers(stepper, theme, collect, &(collector){fields, 0});
    const size_t nodes = m.node_count;
    polygon_scene *s =
        swi_allocate(1, sizeof *s + cells * sizeof(polygon) + nodes * sizeof(vertex));
    if (!s) return SWE_NO_MEMORY;
    s->mesh = mesh;
    s->cell_count = cells;
    s->node_count = nodes;
    s->nodes = (vertex *)(s->cells + cells);
    take_mesh(s, &m, fields);
    s->view = frame_scene(s, theme, fields);
    for (size_t k = 0; k < cells; k++) cover_tiles(s, &s->cells[k]);
    fill_ground(s, &m, fields);
    fill_water(s, fields);
    *view = &s->view;
    return SWE_OK;
}
