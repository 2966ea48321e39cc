/* Body-fitted and polar grids, as lists of cells and named edges. */
#include <swe/polygons.h>

#include "core/error.h"
#include "core/fpmode.h"
#include "core/owned.h"
#include "core/portable.h"

#include <math.h>

typedef struct {
    size_t *corners, *edge_nodes;
    uint8_t *corner_counts;
    const char **edge_names;
    size_t corner_count, cell_count, edge_count;
    owned_arrays owned;
} grid_lists;

static swe_status allocate_lists(grid_lists *lists, size_t cells, size_t edges) {
    OWN_ITEMS(&lists->owned, lists->corners, 4 * cells);
    OWN_ITEMS(&lists->owned, lists->corner_counts, cells);
    OWN_ITEMS(&lists->owned, lists->edge_nodes, 2 * edges);
    OWN_ITEMS(&lists->owned, lists->edge_names, edges);
    return lists->owned.status;
}

static void free_lists(grid_lists *lists) { free_owned(&lists->owned); }

/* A triangle if the last corner is the first. */
static void add_cell(grid_lists *lists, size_t a, size_t b, size_t c, size_t d) {
    const size_t corners[] = {a, b, c, d};
    const uint8_t count = lists->corner_counts[lists->cell_count++] = d == a ? 3 : 4;
    for (size_t k = 0; k < count; k++) lists->corners[lists->corner_count++] = corners[k];
}

static void add_edge(grid_lists *lists, const char *name, size_t a, size_t b) {
    lists->edge_nodes[2 * lists->edge_count] = a;
    lists->edge_nodes[2 * lists->edge_count + 1] = b;
    lists->edge_names[lists->edge_count++] = name;
}

static swe_status create(const grid_lists *lists, const double *x, const double *y, const double *z,
                         size_t nodes, swe_mesh **mesh) {
    return swe_mesh_create_polygons(x, y, z, nodes, lists->corners, lists->corner_counts,
                                    lists->cell_count, lists->edge_nodes, lists->edge_names,
                                    lists->edge_count, mesh);
}

static void list_body_fitted(grid_lists *lists, size_t columns, size_t rows) {
    const size_t up = columns + 1;
    for (size_t row = 0; row < rows; row++)
        for (size_t node = row * up; node < row * up + columns; node++)
            add_cell(lists, node, node + 1, node + 1 + up, node + up);
    for (size_t row = 0; row < rows; row++) {
        add_edge(lists, "west", row * up, row * up + up);
        add_edge(lists, "east", row * up + columns, row * up + up + columns);
    }
    for (size_t column = 0; column < columns; column++) {
        add_edge(lists, "south", column, column + 1);
        add_edge(lists, "north", rows * up + column, rows * up + column + 1);
    }
}

swe_status swe_mesh_create_body_fitted(size_t columns, size_t rows, const double *x,
                                       const double *y, const double *z, size_t nodes,
                                       swe_mesh **mesh) {
    REQUIRE(x);
    REQUIRE(y);
    REQUIRE(z);
    REQUIRE(mesh);
    if (columns == 0 || rows == 0)
        return FAIL(SWE_INVALID, "a grid needs at least one column and row, not %zu by %zu",
                    columns, rows);
    if (columns >= nodes || rows >= nodes || nodes % (columns + 1) ||
        nodes / (columns + 1) != rows + 1)
        return FAIL(SWE_INVALID,
                    "there are %zu nodes, but %zu by %zu cells need one more than that each way",
                    nodes, columns, rows);
    SCOPED_BY(free_lists) grid_lists lists = {0};
    TRY(allocate_lists(&lists, columns * rows, 2 * (columns + rows)));
    list_body_fitted(&lists, columns, rows);
    return create(&lists, x, y, z, nodes, mesh);
}

typedef struct {
    double x, y, inner_radius, outer_radius;
    size_t rings, sectors;
} polar_grid;

/* Without a hole, the innermost circle is one node. */
static size_t polar_node(const polar_grid *grid, size_t circle, size_t spoke) {
    if (grid->inner_radius > 0) return circle * grid->sectors + spoke % grid->sectors;
    return circle == 0 ? 0 : 1 + (circle - 1) * grid->sectors + spoke % grid->sectors;
}

static void place_polar_nodes(const polar_grid *grid, double *x, double *y) {
    const double quarter_turn = HALF_TURN / 2;
    for (size_t spoke = 0; spoke < grid->sectors; spoke++) {
        /* Every quadrant is made from the first, so that the grid mirrors itself to the bit. */
        const size_t quadrant = 4 * spoke / grid->sectors, part = 4 * spoke % grid->sectors;
        const double sine = swi_sine(quarter_turn * ((double)part / (double)grid->sectors));
        const double cosine =
            swi_sine(quarter_turn * ((double)(grid->sectors - part) / (double)grid->sectors));
        const double east[] = {cosine, -sine, -cosine, sine};
        for (size_t circle = 0; circle <= grid->rings; circle++) {
            const double radius = grid->inner_radius + (grid->outer_radius - grid->inner_radius) *
                                                           ((double)circle / (double)grid->rings);
            x[polar_node(grid, circle, spoke)] = grid->x + radius * east[quadrant];
            y[polar_node(grid, circle, spoke)] = grid->y + radius * east[(quadrant + 3) % 4];
        }
    }
}

static void list_polar(grid_lists *lists, const polar_grid *grid) {
    for (size_t ring = 0; ring < grid->rings; ring++)
        for (size_t k = 0; k < grid->sectors; k++)
            add_cell(lists, polar_node(grid, ring, k), polar_node(grid, ring + 1, k),
                     polar_node(grid, ring + 1, k + 1), polar_node(grid, ring, k + 1));
    for (size_t k = 0; k < grid->sectors; k++) {
        add_edge(lists, "outer", polar_node(grid, grid->rings, k),
                 polar_node(grid, grid->rings, k + 1));
        if (grid->inner_radius > 0)
            add_edge(lists, "inner", polar_node(grid, 0, k), polar_node(grid, 0, k + 1));
    }
}

static swe_status check_polar(const polar_grid *grid) {
    if (!isfinite(grid->x) || !isfinite(grid->y))
        return FAIL(SWE_INVALID, "the centre (%g, %g) is not finite", grid->x, grid->y);
    if (!(grid->inner_radius >= 0 && grid->outer_radius > grid->inner_radius) ||
        isinf(grid->outer_radius))
        return FAIL(SWE_INVALID, "the radii must be finite, with 0 <= inner < outer, not %g and %g",
                    grid->inner_radius, grid->outer_radius);
    if (grid->rings < 1 || grid->sectors < 3)
        return FAIL(SWE_INVALID,
                    "a polar grid needs at least 1 ring and 3 sectors, not %zu and %zu",
                    grid->rings, grid->sectors);
    if (grid->rings >= SIZE_MAX / 8 / grid->sectors)
        return FAIL(SWE_INVALID, "%zu rings of %zu sectors are too many cells", grid->rings,
                    grid->sectors);
    return SWE_OK;
}

swe_status swe_mesh_create_polar(double centre_x, double centre_y, double inner_radius,
                                 double outer_radius, size_t rings, size_t sectors,
                                 swe_mesh **mesh) {
    STANDARD_FP_MODE;
    REQUIRE(mesh);
    const polar_grid grid = {centre_x, centre_y, inner_radius, outer_radius, rings, sectors};
    TRY(check_polar(&grid));
    const size_t nodes = polar_node(&grid, rings, sectors - 1) + 1;
    SCRATCH(double, places, 3 * nodes);
    SCOPED_BY(free_lists) grid_lists lists = {0};
    TRY(allocate_lists(&lists, rings * sectors, 2 * sectors));
    place_polar_nodes(&grid, places, places + nodes);
    list_polar(&lists, &grid);
    return create(&lists, places, places + nodes, places + 2 * nodes, nodes, mesh);
}
