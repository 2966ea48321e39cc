/** @file
 *  Meshes of triangles and quadrilaterals.
 *
 *  Cells and nodes keep the host's numbers in every call, though the library orders them anew
 *  within. A cell's centre is its centroid, and its bed is the mean of the nodes' surface over
 *  it. */
#ifndef SWE_POLYGONS_H
#define SWE_POLYGONS_H

#include <swe/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Makes a mesh from nodes and cells. Edges of the boundary that are given no name form the
 * boundary "rest". A quadrilateral need not be convex, if its centre sees every side from inside.
 * Any other such cell is an error, as are a degenerate cell, a missing node, an edge with three
 * cells, cells that overlap, and a named edge that is not on the boundary. So are edges that touch
 * without sharing their nodes, unless one is named, or they are a slit of doubled nodes within one
 * piece.
 *  @param x,y,z,nodes The nodes' places and bed (m), and how many there are.
 *  @param corners The nodes round each cell, clockwise or not, cell after cell.
 *  @param corner_counts,cells How many corners each cell has, 3 or 4, and how many cells there are.
 *  @param edge_nodes The two nodes of each named edge of the boundary.
 *  @param edge_names,edges The boundary of each such edge, and how many there are. There may be
 *         none, and then both arrays may be NULL.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_polygons(const double *x, const double *y, const double *z,
                                            size_t nodes, const size_t *corners,
                                            const uint8_t *corner_counts, size_t cells,
                                            const size_t *edge_nodes, const char *const *edge_names,
                                            size_t edges, swe_mesh **mesh);

/** A mesh as a file gives it. The members from `x` to `edge_count` are the arguments of
 *  swe_mesh_create_polygons(). The later ones may be left as zero. */
typedef struct swe_polygon_import {
    size_t size;                   /**< `sizeof(swe_polygon_import)`. */
    const double *x;               /**< Of each node (m). */
    const double *y;               /**< Of each node (m). */
    const double *z;               /**< Of each node (m). */
    size_t node_count;             /**< The length of those three. */
    const size_t *corners;         /**< The nodes round each cell, counted from zero. */
    const uint8_t *corner_counts;  /**< Of each cell. */
    size_t cell_count;             /**< The number of cells. */
    const size_t *edge_nodes;      /**< The two nodes of each named edge. */
    const char *const *edge_names; /**< The boundary of each. */
    size_t edge_count;             /**< The number of named edges. */
    const double *bed;             /**< Of each cell, in place of the mean of its nodes' (m). */
    const size_t *node_numbers;    /**< The file's own number of each node, for messages. */
    const size_t *cell_numbers;    /**< The same for each cell, which messages call an element. */
    /** The part of the geometry that each cell fills. Cells of two parts that touch must share
     *  their nodes, unless the edge between them is named. */
    const size_t *surfaces;
    /** Not zero to pass over named edges that are not on the boundary, and to give an edge that has
     *  several names to the boundary with the fewest edges. */
    int32_t is_lenient;
    /** Out: the cell that a failure is about, counted from zero; or else `SIZE_MAX`. */
    size_t blamed_cell;
} swe_polygon_import;

/** As swe_mesh_create_polygons(), for a reader that wants to tell faults in its file's own terms.
 */
SWE_API swe_status swe_mesh_import_polygons(swe_polygon_import *source, swe_mesh **mesh);

/** Makes a body-fitted grid of quadrilaterals, numbered as a raster is. Its boundaries are "west"
 *  and "east" at the first and last column, and "south" and "north" at the first and last row.
 *  @param columns,rows The number of cells each way.
 *  @param x,y,z The nodes' places and bed (m), row after row.
 *  @param nodes Their length: `(columns + 1) * (rows + 1)`.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_body_fitted(size_t columns, size_t rows, const double *x,
                                               const double *y, const double *z, size_t nodes,
                                               swe_mesh **mesh);

/** Makes a polar grid with a bed of zero; swe_mesh_copy_with_bed() gives it another. The cell
 *  `ring * sectors + sector` counts rings outwards, and sectors anticlockwise from the east. The
 *  boundaries are "outer" and, if there is a hole, "inner". Without one the first ring is of
 *  triangles.
 *  @param centre_x,centre_y The centre (m).
 *  @param inner_radius,outer_radius The radii (m), between which the rings are evenly spaced.
 *  @param rings,sectors The number of cells each way.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_polar(double centre_x, double centre_y, double inner_radius,
                                         double outer_radius, size_t rings, size_t sectors,
                                         swe_mesh **mesh);

/** Copies out the nodes of a mesh of polygons. `count` must be its property "nodes". Any of the
 *  arrays may be NULL. The nodes keep their `z` when swe_mesh_copy_with_bed() changes the
 *  cells'. */
SWE_API swe_status swe_mesh_get_nodes(const swe_mesh *mesh, double *x, double *y, double *z,
                                      size_t count);

/** Copies out the nodes round each polygon, anticlockwise, as swe_mesh_create_polygons() takes
 *  them.
 *  @param mesh The mesh.
 *  @param[out] corners,capacity Takes the first `capacity` corners. NULL and zero only count them.
 *  @param[out] found How many corners there are in all.
 *  @param[out] corner_counts,cells Takes each cell's count of corners, unless it is NULL. */
SWE_API swe_status swe_mesh_get_corners(const swe_mesh *mesh, size_t *corners, size_t capacity,
                                        size_t *found, uint8_t *corner_counts, size_t cells);

#ifdef __cplusplus
}
#endif

#endif
