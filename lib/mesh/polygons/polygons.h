/* A mesh of triangles and quadrilaterals. Nodes keep the host's order; cells have the inner one. */
#ifndef SWI_MESH_POLYGONS_POLYGONS_H
#define SWI_MESH_POLYGONS_POLYGONS_H

#include "mesh/mesh.h"

typedef struct {
    double x, y, z;
} mesh_node;

/* Side k runs anticlockwise from corner k to the next. */
typedef struct {
    size_t count;
    size_t corner[MOST_SIDES];
    size_t beyond[MOST_SIDES]; /* a cell; or on the boundary, the cell count plus the face */
    double centre_x, centre_y; /* from corner 0, so that map coordinates cost no digits */
    double area;
} polygon;

typedef struct {
    double west, south, east, north;
} extent;

static inline extent enclose(extent a, extent b) {
    return (extent){lesser(a.west, b.west), lesser(a.south, b.south), greater(a.east, b.east),
                    greater(a.north, b.north)};
}

typedef struct {
    swe_mesh mesh;
    mesh_node *nodes;
    size_t node_count;
    polygon *cells;
    /* A binary tree of boxes round runs of cells: box 1 is the root, and k holds 2k and 2k + 1. */
    extent *boxes;
    size_t leaf_count;
} polygon_mesh;

/* A mesh with nothing in it yet, or NULL. */
polygon_mesh *swi_polygons_allocate(void);

/* NULL if the mesh is of another kind. */
const polygon_mesh *swi_as_polygons(const swe_mesh *mesh);

static inline size_t next_corner(const polygon *cell, size_t k) {
    return k + 1 < cell->count ? k + 1 : 0;
}

/* Turns a cell's corners anticlockwise, and finds its area and centre. Returns NULL, or what is
 * wrong with its shape. */
const char *swi_polygon_measure(const mesh_node *nodes, polygon *cell);

/* The mean of the nodes' linear or bilinear surface over a measured cell. */
double swi_polygon_mean_height(const mesh_node *nodes, const polygon *cell);

/* A side's geometry, without what lies beyond it. */
cell_side swi_polygon_side(const mesh_node *nodes, const polygon *cell, size_t k);

/* Sorts the cells along a Hilbert curve, and fills in the mesh's two maps. */
swe_status swi_polygons_order(polygon_mesh *m);

/* Gives the boundary faces, whose cells and names are known, their geometry and bed. */
swe_status swi_polygons_measure_boundary(polygon_mesh *m);

swe_status swi_polygons_index(polygon_mesh *m);
size_t swi_polygons_locate(const swe_mesh *mesh, double x, double y);

/* Goes through the cells that may reach into a box, and a few more. Start with zeros but for the
 * box. Gives NO_CELL after the last. */
typedef struct {
    extent within;
    bool (*meets)(const void *context, const extent *box); /* if not NULL, in place of the box */
    const void *context;
    size_t node, taken; /* the leaf in hand, and how many of its cells have been given */
} cell_search;
size_t swi_polygons_next_near(const polygon_mesh *m, cell_search *search);

bool swi_polygon_holds(const polygon_mesh *m, const polygon *cell, double x, double y);

#endif
