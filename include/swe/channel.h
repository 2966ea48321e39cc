/** @file
 *  Meshes of rivers and canals: a reach, or a network of them.
 *
 *  A cell's `x` is its chainage, its `y` is the index of its reach, and its `size` is its length.
 *  Cells are numbered by rising chainage, reach after reach. The bed is a section's lowest point,
 *  and depths are measured from it. A single reach has the boundaries "upstream" and "downstream".
 *
 *  A reach is cut into `cells` cells: between the `cells` + 1 rising chainages in `faces`, or if
 *  `faces` is NULL into equal lengths from its first chainage to its last. */
#ifndef SWE_CHANNEL_H
#define SWE_CHANNEL_H

#include <swe/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Makes a reach of wide, rectangular or trapezoidal section, linear between its rows. A repeated
 *  `x` marks a jump.
 *  @param x,bed The chainage and bed of each row (m).
 *  @param width The bottom width (m), or NULL for one metre of an infinitely wide channel.
 *  @param side_slope The sides' run for each unit of rise, or NULL for vertical sides.
 *  @param count The number of rows: two or more.
 *  @param faces,cells How the reach is cut into cells.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_channel(const double *x, const double *bed, const double *width,
                                           const double *side_slope, size_t count,
                                           const double *faces, size_t cells, swe_mesh **mesh);

/** Makes a reach from two or more surveyed cross-sections.
 *
 *  The points of a section share a chainage, and run across it by stations that do not fall. A
 *  point's `manning` and `floodplain` hold as far as the next point. A Manning value of zero
 *  marks a wall, at least as steep as 1:1, as artificial: it has no friction. Water above a
 *  section's ends is held by such walls.
 *  @param chainage,station,elevation The points (m), by rising chainage.
 *  @param manning Each point's Manning value, or NULL for one roughness across each section. NaN
 *         for all but the artificial walls means the same as NULL. The main channel's value
 *         becomes the mesh's "roughness", which a stepper uses unless it is given another. The rest
 *         of the section keeps its ratio to it.
 *  @param floodplain Not zero for each point of a floodplain, or NULL if all is channel.
 *  @param count The number of points.
 *  @param conveyance "divided" sums the channel's and each floodplain's, and "debord" lets them
 *         exchange momentum by Debord's law.
 *  @param faces,cells How the reach is cut into cells.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_sections(const double *chainage, const double *station,
                                            const double *elevation, const double *manning,
                                            const uint8_t *floodplain, size_t count,
                                            const char *conveyance, const double *faces,
                                            size_t cells, swe_mesh **mesh);

/** Joins reaches into one connected network, which may have loops. A node that two or more ends
 *  share is a junction, where the level is common and no water is stored. Any other node is a
 *  boundary of that name.
 *  @param reaches Meshes of one reach each. They are copied.
 *  @param names The reaches' names.
 *  @param from,to The nodes at each reach's first and last chainage.
 *  @param count The number of reaches.
 *  @param[out] mesh The new mesh. */
SWE_API swe_status swe_mesh_create_network(const swe_mesh *const *reaches, const char *const *names,
                                           const char *const *from, const char *const *to,
                                           size_t count, swe_mesh **mesh);

/** The name of the `index`th reach, or NULL after the last. A lone reach is called "channel". */
SWE_API const char *swe_mesh_reach_name(const swe_mesh *mesh, size_t index);

/** Reads what a cell's section holds at a depth: "area" (m²), "width" of the surface (m), or
 *  "conveyance" times the main channel's Manning value (m^(8/3)). */
SWE_API swe_status swe_mesh_get_section(const swe_mesh *mesh, size_t cell, double depth,
                                        const char *quantity, double *value);

#ifdef __cplusplus
}
#endif

#endif
