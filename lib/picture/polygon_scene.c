/* Polygons as a smooth surface. Each is a fan of triangles round its centre, over which the values
 * at the centre and at the nodes are interpolated. */
#include "core/memory.h"
#include "mesh/polygons/polygons.h"
#include "picture/scene.h"

#include <stdio.h>

/* A shore is zero, between 1 in the water and −1 on land. The peak depth is PEAK_WATER / PEAK_WET,
 * so that dry cells do not thin it. */
enum { BED, SLOPE_X, SLOPE_Y, FIRST_SHORE, PEAK_SHORE, PEAK_WET, PEAK_WATER, VALUES };

typedef struct {
    double of[VALUES];
} vertex;

typedef struct {
    scene view;
    const polygon_mesh *m;
    size_t last_cell; /* the next place is often in the same one */
    vertex *centres;
    vertex nodes[];
} polygon_scene;

/* Returns whether the cell holds the point. The values are good for one just outside it too. */
static bool interpolate(const polygon_scene *s, size_t index, double x, double y, vertex *found) {
    const polygon *cell = &s->m->cells[index];
    const mesh_node *nodes = s->m->nodes, first = nodes[cell->corner[0]];
    const double centre_x = first.x + cell->centre_x, centre_y = first.y + cell->centre_y;
    x -= centre_x;
    y -= centre_y;
    for (size_t k = 0; k < cell->count; k++) {
        const size_t a = cell->corner[k], b = cell->corner[next_corner(cell, k)];
        const double ax = nodes[a].x - centre_x, ay = nodes[a].y - centre_y;
        const double bx = nodes[b].x - centre_x, by = nodes[b].y - centre_y;
        double of_a = x * by - y * bx, of_b = ax * y - ay * x;
        if (of_a < 0 || of_b < 0) continue;
        of_a /= ax * by - ay * bx;
        of_b /= ax * by - ay * bx;
        for (size_t n = 0; n < VALUES; n++)
            found->of[n] = (1 - of_a - of_b) * s->centres[index].of[n] + of_a * s->nodes[a].of[n] +
                           of_b * s->nodes[b].of[n];
        return of_a + of_b <= 1;
    }
    return false;
}

static bool look(const scene *view, double east, double north, spot *seen) {
    polygon_scene *s = (polygon_scene *)view; /* only `last_cell` changes */
    const double x = view->west + east * view->width, y = view->south + north * view->height;
    vertex v = {0};
    if (!interpolate(s, s->last_cell, x, y, &v)) {
        const size_t cell = swi_polygons_locate(&s->m->mesh, x, y);
        if (cell == NO_CELL) return false;
        (void)interpolate(s, s->last_cell = cell, x, y, &v);
    }
    *seen = (spot){.bed = v.of[BED],
                   .slope_x = v.of[SLOPE_X],
                   .slope_y = v.of[SLOPE_Y],
                   .depth = v.of[PEAK_SHORE] > 0 ? v.of[PEAK_WATER] / v.of[PEAK_WET] : 0,
                   .first_shore = v.of[FIRST_SHORE]};
    return true;
}

/* Gives the nodes the mean of a value over their cells. `areas` has room for each node. */
static void spread_to_nodes(polygon_scene *s, size_t value, double *areas) {
    const polygon_mesh *m = s->m;
    memset(areas, 0, m->node_count * sizeof *areas);
    for (size_t index = 0; index < m->mesh.cell_count; index++) {
        const polygon *cell = &m->cells[index];
        for (size_t k = 0; k < cell->count; k++) {
            s->nodes[cell->corner[k]].of[value] += cell->area * s->centres[index].of[value];
            areas[cell->corner[k]] += cell->area;
        }
    }
    for (size_t k = 0; k < m->node_count; k++) s->nodes[k].of[value] /= greater(areas[k], TINY);
}

static double mean_of_corners(const polygon_scene *s, const polygon *cell, size_t value) {
    double sum = 0;
    for (size_t k = 0; k < cell->count; k++) sum += s->nodes[cell->corner[k]].of[value];
    return sum / (double)cell->count;
}

/* The ground is the nodes' surface, moved by as much as the cells' bed has been set apart from it.
 */
static void fill_ground(polygon_scene *s, double *areas) {
    const polygon_mesh *m = s->m;
    for (size_t k = 0; k < m->mesh.cell_count; k++)
        s->centres[k].of[BED] = m->mesh.bed[k] - swi_polygon_mean_height(m->nodes, &m->cells[k]);
    spread_to_nodes(s, BED, areas);
    for (size_t k = 0; k < m->node_count; k++) s->nodes[k].of[BED] += m->nodes[k].z;

    double slopes = 0, area = 0;
    for (size_t index = 0; index < m->mesh.cell_count; index++) {
        const polygon *cell = &m->cells[index];
        double *of = s->centres[index].of;
        of[BED] = m->mesh.bed[index];
        for (size_t k = 0; k < cell->count; k++) { /* Green's theorem */
            const cell_side side = swi_polygon_side(m->nodes, cell, k);
            const double rise = (s->nodes[cell->corner[k]].of[BED] +
                                 s->nodes[cell->corner[next_corner(cell, k)]].of[BED]) /
                                    2 -
                                of[BED];
            of[SLOPE_X] += rise * side.normal_x * side.length / cell->area;
            of[SLOPE_Y] += rise * side.normal_y * side.length / cell->area;
        }
        slopes += cell->area * hypot(of[SLOPE_X], of[SLOPE_Y]);
        area += cell->area;
    }
    s->view.mean_slope = slopes / area;
    for (size_t value = SLOPE_X; value <= SLOPE_Y; value++) {
        spread_to_nodes(s, value, areas);
        for (size_t k = 0; k < m->mesh.cell_count; k++)
            s->centres[k].of[value] = mean_of_corners(s, &m->cells[k], value);
    }
}

static void fill_water(polygon_scene *s, const double *start_depth, const double *peak_depth,
                       double *areas) {
    const swe_mesh *mesh = &s->m->mesh;
    for (size_t k = 0; k < mesh->cell_count; k++) {
        double *of = s->centres[k].of;
        const double shallowest = s->view.scales.shallowest, peak = peak_depth[host_cell(mesh, k)];
        of[FIRST_SHORE] = start_depth[host_cell(mesh, k)] >= shallowest ? 1 : -1;
        of[PEAK_WET] = peak >= shallowest;
        of[PEAK_SHORE] = 2 * of[PEAK_WET] - 1;
        of[PEAK_WATER] = of[PEAK_WET] * peak;
    }
    for (size_t value = FIRST_SHORE; value < VALUES; value++) spread_to_nodes(s, value, areas);
    /* The nodes smooth the shore, but no cell's centre may change sides, lest thin streams vanish.
     */
    const double least = 0.1;
    for (size_t value = FIRST_SHORE; value <= PEAK_SHORE; value++)
        for (size_t k = 0; k < mesh->cell_count; k++) {
            double *side = &s->centres[k].of[value];
            *side *= greater(least, *side * mean_of_corners(s, &s->m->cells[k], value));
        }
}

static scene frame_scene(const polygon_mesh *m, const double *peak_depth) {
    const double most_details = 4000; /* across the picture, which bounds the time to paint it */
    const extent all = extent_of_polygons(m);
    const double width = all.east - all.west, height = all.north - all.south;
    double area = 0;
    size_t triangles = 0, count = m->mesh.cell_count;
    for (size_t k = 0; k < count; k++) {
        area += m->cells[k].area;
        triangles += m->cells[k].count == 3;
    }
    const double size = sqrt(area / (double)count);
    const double detail = greater(size, greater(width, height) / most_details);
    scene view = {.west = all.west,
                  .south = all.south,
                  .width = width,
                  .height = height,
                  .cell_width = detail,
                  .cell_height = detail,
                  .scales = swi_fit_palette(m->mesh.bed, peak_depth, count),
                  .look = look};
    view.scales.has_no_data = area < 0.999 * width * height;
    const char *noun = triangles == count ? "triangle" : triangles ? "cell" : "quadrilateral";
    (void)snprintf(view.cells.text, sizeof view.cells.text, "%zu %s%s", count, noun,
                   count == 1 ? "" : "s");
    return view;
}

swe_status swi_polygon_scene(const swe_mesh *mesh, const double *start_depth,
                             const double *peak_depth, scene **view) {
    const polygon_mesh *m = swi_as_polygons(mesh);
    double *areas = swi_allocate_doubles(m->node_count);
    if (!areas) return SWE_NO_MEMORY;
    polygon_scene *s =
        swi_allocate(1, sizeof *s + (m->node_count + mesh->cell_count) * sizeof(vertex));
    if (s) {
        s->view = frame_scene(m, peak_depth);
        s->m = m;
        s->centres = s->nodes + m->node_count;
        fill_ground(s, areas);
        fill_water(s, start_depth, peak_depth, areas);
        *view = &s->view;
    }
    free(areas);
    return s ? SWE_OK : SWE_NO_MEMORY;
}
