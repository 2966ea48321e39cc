/* The shape of one cell. All of it comes from differences between the cell's own corners. */
#include "mesh/polygons/polygons.h"

#include <float.h>

static mesh_node offset(const mesh_node *nodes, const polygon *cell, size_t from, size_t to) {
    const mesh_node a = nodes[cell->corner[from]], b = nodes[cell->corner[to]];
    return (mesh_node){b.x - a.x, b.y - a.y, b.z - a.z};
}

static double half_cross(mesh_node a, mesh_node b) { return (a.x * b.y - a.y * b.x) / 2; }

/* Half the cross product of the diagonals, which for a triangle are two of its sides. */
static double signed_area(const mesh_node *nodes, const polygon *cell) {
    return half_cross(offset(nodes, cell, 0, 2), offset(nodes, cell, 1, 3 % cell->count));
}

/* The mean of x, y and z over the cell, from corner 0. A bilinear map of area A weighs a corner by
 * (A + T) / 6A, where T is the area of the triangle that the corner makes with its neighbours. On
 * a triangle T = A, and that is a third. */
static mesh_node mean_offset(const mesh_node *nodes, const polygon *cell) {
    mesh_node sum = {0};
    for (size_t k = 1; k < cell->count; k++) {
        double corner = cell->count == 3 ? cell->area
                                         : half_cross(offset(nodes, cell, k, next_corner(cell, k)),
                                                      offset(nodes, cell, k, k - 1));
        double weight = 1 + corner / cell->area;
        mesh_node to = offset(nodes, cell, 0, k);
        sum = (mesh_node){sum.x + weight * to.x, sum.y + weight * to.y, sum.z + weight * to.z};
    }
    return (mesh_node){sum.x / 6, sum.y / 6, sum.z / 6};
}

double swi_polygon_mean_height(const mesh_node *nodes, const polygon *cell) {
    return nodes[cell->corner[0]].z + mean_offset(nodes, cell).z;
}

cell_side swi_polygon_side(const mesh_node *nodes, const polygon *cell, size_t k) {
    /* Both cells of an edge measure it from its lower node, and so get the same bits. */
    const size_t next = next_corner(cell, k);
    const bool rises = cell->corner[k] < cell->corner[next];
    const mesh_node along = rises ? offset(nodes, cell, k, next) : offset(nodes, cell, next, k);
    const mesh_node from = offset(nodes, cell, 0, k), to = offset(nodes, cell, 0, next);
    const double length = sqrt(along.x * along.x + along.y * along.y), sign = rises ? 1 : -1;
    return (cell_side){.normal_x = sign * (along.y / length),
                       .normal_y = -sign * (along.x / length),
                       .length = length,
                       .to_x = (from.x + to.x) / 2 - cell->centre_x,
                       .to_y = (from.y + to.y) / 2 - cell->centre_y};
}

const char *swi_polygon_measure(const mesh_node *nodes, polygon *cell) {
    if (signed_area(nodes, cell) < 0) {
        size_t second = cell->corner[1];
        cell->corner[1] = cell->corner[cell->count - 1];
        cell->corner[cell->count - 1] = second;
    }
    cell->area = signed_area(nodes, cell);

    double shortest = INFINITY, longest = 0;
    for (size_t k = 0; k < cell->count; k++) {
        mesh_node side = offset(nodes, cell, k, next_corner(cell, k));
        double length = sqrt(side.x * side.x + side.y * side.y);
        shortest = lesser(shortest, length);
        longest = greater(longest, length);
    }
    /* A distance that the rounding of the coordinates could have made. */
    const mesh_node first = nodes[cell->corner[0]];
    const double blur = 1e-12 * longest + 2 * DBL_EPSILON * (fabs(first.x) + fabs(first.y));
    if (shortest <= blur) return "is degenerate: two of its corners are at the same place";
    if (!isnormal(cell->area) || cell->area <= blur * longest)
        return cell->count == 3 ? "is degenerate: its corners lie in a line"
                                : "is degenerate: its corners lie in a line, or its sides cross";

    const mesh_node centre = mean_offset(nodes, cell);
    cell->centre_x = centre.x;
    cell->centre_y = centre.y;
    for (size_t k = 0; k < cell->count; k++) {
        cell_side side = swi_polygon_side(nodes, cell, k);
        if (!(side.to_x * side.normal_x + side.to_y * side.normal_y > blur / 2))
            return "is twisted, or far from convex: its centre lies outside one of its sides";
    }
    return NULL;
}
