/** @file
 *  The mesh: geometry and bed. */
#ifndef SWE_MESH_H
#define SWE_MESH_H

#include <swe/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Geometry and bed. A mesh never changes, so states and threads may share it.
 *
 *  A field is an array with one value for each cell. A raster's cell (column, row) has the index
 *  `row * columns + column`, from the south-west corner, and no-data cells are counted. */
typedef struct swe_mesh swe_mesh;

/** Makes a raster of rectangular cells.
 *  @param columns,rows The number of cells from west to east, and from south to north.
 *  @param dx,dy The size of a cell (m).
 *  @param west,south The coordinates of the raster's outer south-west corner (m).
 *  @param bed The elevation of each cell (m). It is not read where a cell is inactive.
 *  @param active Zero for each cell that is outside, behind walls; or NULL if none is.
 *  @param count The length of `bed` and `active`: `columns * rows`.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_raster(size_t columns, size_t rows, double dx, double dy,
                                          double west, double south, const double *bed,
                                          const uint8_t *active, size_t count, swe_mesh **mesh);

/** Makes a mesh with the cells of `mesh` and another bed, as for a levee or a building. */
SWE_API swe_status swe_mesh_copy_with_bed(const swe_mesh *mesh, const double *bed, size_t count,
                                          swe_mesh **copy);

/** Makes a copy of `mesh` that has the coordinate system `crs`, or none if that is NULL. The text
 *  is only kept, for swe_mesh_crs() and the writers: no coordinate changes. */
SWE_API swe_status swe_mesh_copy_with_crs(const swe_mesh *mesh, const char *crs, swe_mesh **copy);

/** Makes a copy of a raster that is turned by `degrees` more, anticlockwise about its corner
 *  ("west", "south"). It is solved on its own grid, but every place and vector that is given or
 * read is in the map's x and y. Its cells keep their numbers, and its sides their names: "west" is
 * that of the first column. If a team shares it, all the processes call this together, and the
 * corner is ("west", "whole_south"). */
SWE_API swe_status swe_mesh_copy_rotated(const swe_mesh *mesh, double degrees, swe_mesh **copy);

/** Takes a hold on a mesh, such as one that was lent, and returns it. NULL is allowed. */
SWE_API swe_mesh *swe_mesh_hold(const swe_mesh *mesh);

/** Gives up the caller's hold on a mesh, which lives on while a state uses it. NULL is allowed. */
SWE_API void swe_mesh_release(swe_mesh *mesh);

/** The kind of mesh: "raster", "polygons" or "channel". NULL for a null mesh. */
SWE_API const char *swe_mesh_kind(const swe_mesh *mesh);

/** The coordinate system: the text of the `.prj` file beside a mesh that was read, or that given to
 *  swe_mesh_copy_with_crs(). NULL if it has none, and for a null mesh. */
SWE_API const char *swe_mesh_crs(const swe_mesh *mesh);

/** The length of a field on this mesh. Zero for a null mesh. */
SWE_API size_t swe_mesh_cell_count(const swe_mesh *mesh);

/** Copies out a field: "x" and "y" of the centres, "size" (m², or for a channel m), "bed" (NaN
 *  where inactive), or "active" (1 or 0). A channel also has "top", the level above which water is
 *  held by walls that were not surveyed (infinite if there is none), and "roughness", the main
 *  channel's Manning value (zero if none was surveyed). Polygons also have "node_bed", the mean of
 *  the nodes' z over each cell, which is its bed unless it was given another. `count` must be the
 *  cell count. */
SWE_API swe_status swe_mesh_get(const swe_mesh *mesh, const char *field, double *values,
                                size_t count);

/** The name of the `index`th field of swe_mesh_get(), or NULL after the last. */
SWE_API const char *swe_mesh_field_name(const swe_mesh *mesh, size_t index);

/** Reads a property: "active_cells"; for a raster "columns", "rows", "dx", "dy", "west", "south",
 *  "rotation" (degrees, above −180 and up to 180), and those of swe_team_create_raster(); for
 *  polygons "nodes"; for a channel "reaches", and "varied_roughness", which is 1 if Manning's value
 *  varies across any section. */
SWE_API swe_status swe_mesh_get_property(const swe_mesh *mesh, const char *property, double *value);

/** The name of the `index`th property of swe_mesh_get_property(), or NULL after the last. */
SWE_API const char *swe_mesh_property_name(const swe_mesh *mesh, size_t index);

/** The name of the mesh's `index`th boundary, or NULL after the last. A raster has "west", "east",
 *  "south" and "north". */
SWE_API const char *swe_mesh_boundary_name(const swe_mesh *mesh, size_t index);

/** Copies out a field of the faces of one of the mesh's boundaries.
 *  @param mesh The mesh. If a team shares it, each process gets the faces of the whole.
 *  @param name The boundary.
 *  @param field "bed" at the face (m); "cell", the one within (NaN if this process does not hold
 *         it); "position", the x or y of its centre by which swe_stepper_add_boundary() chooses it
 *         (NaN beside a no-data cell); or in 2D "x0", "y0", "x1" and "y1", its two ends, with the
 *         model on the left.
 *  @param[out] values,capacity Takes the first `capacity` values. NULL and zero only count them.
 *  @param[out] found How many faces there are. */
SWE_API swe_status swe_mesh_get_boundary(const swe_mesh *mesh, const char *name, const char *field,
                                         double *values, size_t capacity, size_t *found);

/** Copies out the sides of a cell in 2D, anticlockwise. Any of the arrays may be NULL.
 *  @param mesh,cell The cell.
 *  @param[out] neighbours The active cell beyond each side, or `SIZE_MAX` if there is none.
 *  @param[out] x,y The corner at which each side starts (m).
 *  @param capacity The room in each array, which takes that many of the sides.
 *  @param[out] found How many sides the cell has: 3 or 4. */
SWE_API swe_status swe_mesh_get_sides(const swe_mesh *mesh, size_t cell, size_t *neighbours,
                                      double *x, double *y, size_t capacity, size_t *found);

/** Finds the active cell that holds a point. It is an error if none does. */
SWE_API swe_status swe_mesh_locate(const swe_mesh *mesh, double x, double y, size_t *cell);

/** Finds the active cells whose centres lie in a shape, by rising index. Only the cells near the
 *  shape are looked at.
 *  @param mesh The mesh.
 *  @param shape "circle" (x, y, radius), "polygon" (x, y of three or more corners),
 *         "range" (from x, to x, and optionally the index of a reach), or "point" (x, y), which
 *         finds the cell that holds it, if there is one. In a polygon, a pair of NaN starts another
 *         ring: a place is inside if it is in an odd number of them, so a ring in a ring is a hole.
 *         Two such pairs start another polygon, and the shape is their union.
 *  @param numbers,count The shape's numbers.
 *  @param[out] cells,capacity Takes the first `capacity` cells. NULL and zero only count them.
 *  @param[out] found How many cells the shape holds, which may be none. */
SWE_API swe_status swe_mesh_select(const swe_mesh *mesh, const char *shape, const double *numbers,
                                   size_t count, size_t *cells, size_t capacity, size_t *found);

#ifdef __cplusplus
}
#endif

#endif
