/* Finding the cell that holds a point. Cells that follow one another on the Hilbert curve lie close
 * together, so boxes round ever longer runs of them make a search tree, however the mesh is graded.
 */
#include "mesh/polygons/polygons.h"

enum { CELLS_IN_LEAF = 4 };

/* A point on the boundary, give or take this much of a cell's size, belongs to the cell within. */
#define SLACK 1e-6

static double slack_of(const polygon *cell) { return SLACK * sqrt(cell->area); }

swe_status swi_polygons_index(polygon_mesh *m) {
    for (m->leaf_count = 1; m->leaf_count * CELLS_IN_LEAF < m->mesh.cell_count;) m->leaf_count *= 2;
    if (!OWN_ITEMS(&m->mesh.owned, m->boxes, 2 * m->leaf_count)) return SWE_NO_MEMORY;
    extent *leaves = m->boxes + m->leaf_count;
    for (size_t k = 0; k < m->leaf_count; k++)
        leaves[k] = (extent){INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (size_t cell = 0; cell < m->mesh.cell_count; cell++) {
        const double slack = slack_of(&m->cells[cell]);
        extent *leaf = &leaves[cell / CELLS_IN_LEAF];
        for (size_t k = 0; k < m->cells[cell].count; k++) {
            const mesh_node at = m->nodes[m->cells[cell].corner[k]];
            *leaf =
                enclose(*leaf, (extent){at.x - slack, at.y - slack, at.x + slack, at.y + slack});
        }
    }
    for (size_t k = m->leaf_count - 1; k > 0; k--)
        m->boxes[k] = enclose(m->boxes[2 * k], m->boxes[2 * k + 1]);
    return SWE_OK;
}

/* Counts the sides that a ray to the east crosses. Each is taken from its southern end, so that
 * two neighbours agree on it, and a point on it goes to the cell to the east or north. */
bool swi_polygon_holds(const polygon_mesh *m, const polygon *cell, double x, double y) {
    bool inside = false;
    for (size_t k = 0; k < cell->count; k++) {
        const mesh_node *a = &m->nodes[cell->corner[k]];
        const mesh_node *b = &m->nodes[cell->corner[next_corner(cell, k)]];
        if ((a->y > y) == (b->y > y)) continue;
        const mesh_node *low = a->y < b->y ? a : b, *high = a->y < b->y ? b : a;
        inside ^= (x - low->x) * (high->y - low->y) < (y - low->y) * (high->x - low->x);
    }
    return inside;
}

static bool touches_boundary(const polygon_mesh *m, const polygon *cell, double x, double y) {
    for (size_t k = 0; k < cell->count; k++) {
        if (cell->beyond[k] < m->mesh.cell_count) continue;
        const mesh_node a = m->nodes[cell->corner[k]];
        const mesh_node b = m->nodes[cell->corner[next_corner(cell, k)]];
        const double dx = b.x - a.x, dy = b.y - a.y, slack = slack_of(cell);
        const double along = clamp(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy), 0, 1);
        const double off_x = x - a.x - along * dx, off_y = y - a.y - along * dy;
        if (off_x * off_x + off_y * off_y <= slack * slack) return true;
    }
    return false;
}

static bool is_sought(const cell_search *search, const extent *a) {
    if (search->meets) return search->meets(search->context, a);
    const extent *b = &search->within;
    return a->east >= b->west && a->west <= b->east && a->north >= b->south && a->south <= b->north;
}

/* The next box of a depth-first walk that skips those within box k, or zero if there is none. */
static size_t box_after(size_t k) {
    while (k % 2) k /= 2;
    return k + (k > 0);
}

size_t swi_polygons_next_near(const polygon_mesh *m, cell_search *search) {
    if (search->taken % CELLS_IN_LEAF == 0) {
        size_t k = search->taken > 0 ? box_after(search->node) : 1;
        for (; k > 0; k = is_sought(search, &m->boxes[k]) ? 2 * k : box_after(k))
            if (k >= m->leaf_count && is_sought(search, &m->boxes[k])) break;
        if (k == 0) return NO_CELL;
        search->node = k;
    }
    const size_t cell =
        (search->node - m->leaf_count) * CELLS_IN_LEAF + search->taken++ % CELLS_IN_LEAF;
    return cell < m->mesh.cell_count ? cell : NO_CELL;
}

size_t swi_polygons_locate(const swe_mesh *mesh, double x, double y) {
    const polygon_mesh *m = (const polygon_mesh *)mesh;
    cell_search search = {.within = {x, y, x, y}};
    size_t touched = NO_CELL;
    for (size_t cell = 0; (cell = swi_polygons_next_near(m, &search)) != NO_CELL;) {
        if (swi_polygon_holds(m, &m->cells[cell], x, y)) return cell;
        if (touches_boundary(m, &m->cells[cell], x, y)) touched = cell;
    }
    return touched;
}
