/** @file
 *  Reading meshes, fields and series, and writing results.
 *
 *  A writer leaves any earlier file of the same name as it was unless it succeeds. */
#ifndef SWE_IO_H
#define SWE_IO_H

#include <swe/stepper.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Reads a mesh in 2D: a raster from an ESRI ASCII grid (`.asc`), whose no-data cells are inactive;
 *  or polygons from Gmsh (`.msh`, versions 2.2 and 4.1) or SMS (`.2dm`), with the bed in z.
 *  swe_terrain_read() reads other formats. */
SWE_API swe_status swe_mesh_read(const char *path, swe_mesh **mesh);

/** Reads a field. `count` must be the cell count.
 *
 *  In 2D the file is an ESRI ASCII grid with a value in every active cell. It must line up with a
 *  raster, whose inactive cells get zero; a polygon takes the value at its centre.
 *  swe_raster_sample() reads any raster.
 *
 *  For a channel it is a CSV of `x` and one column of values, which are converted to SI and are
 *  linear between rows. A repeated `x` marks a jump, and a network needs a `reach` column. */
SWE_API swe_status swe_field_read(const char *path, const swe_mesh *mesh, double *values,
                                  size_t count);

/** Writes a field as an ESRI ASCII grid that lines up with the mesh. Inactive cells and NaN become
 *  no-data, and the other numbers read back to the same bits. If the mesh has a swe_mesh_crs(),
 *  that goes beside the grid, in a file with `.prj` in place of the path's extension. The format
 *  cannot hold a rotated raster. */
SWE_API swe_status swe_field_write(const char *path, const swe_mesh *mesh, const double *values,
                                   size_t count);

/** Reads a series from a CSV file, in SI units.
 *  @param path The file, with a `time` column.
 *  @param quantity "level", "depth", "head", "discharge", "inflow", "rain", "wind_x" or "wind_y".
 *         Its column has that name, or is the only other one. Depths of rain, whether for each
 *         interval or cumulative, come as rates, with a pair of rows at each jump.
 *  @param[out] times,values,capacity Take the first `capacity` rows. NULL and zero only count them.
 *  @param[out] found How many rows there are. */
SWE_API swe_status swe_series_read(const char *path, const char *quantity, double *times,
                                   double *values, size_t capacity, size_t *found);

/** Writes the totals of swe_stepper_get_total(), the ledger's accounts and the structures' flows
 *  as JSON. */
SWE_API swe_status swe_stepper_write_summary(const swe_stepper *stepper, const char *path);

/** Writes a CSV row for each active cell, with its place, water, peak depth and arrival time. */
SWE_API swe_status swe_stepper_write_cells(const swe_stepper *stepper, const char *path);

/** Writes a CSV row for each gauge and time, one gauge after another. */
SWE_API swe_status swe_stepper_write_gauges(const swe_stepper *stepper, const char *path);

/** The same for the flows, with their discharges and volumes. */
SWE_API swe_status swe_stepper_write_flows(const swe_stepper *stepper, const char *path);

/** Writes a 2D mesh and its water as a VTK unstructured grid (`.vtu`). `time` is the state's, or
 *  one within the step just taken, as for swe_stepper_sample(). */
SWE_API swe_status swe_stepper_write_vtk(const swe_stepper *stepper, double time, const char *path);

/** Writes the index (`.pvd`) by which ParaView opens VTK files as a time series. The `files` are
 *  named as from the index's folder. */
SWE_API swe_status swe_vtk_series_write(const char *path, const char *const *files,
                                        const double *times, size_t count);

/** Draws each gauge's level and discharge against time as a PNG. `title` may be NULL. */
SWE_API swe_status swe_stepper_write_hydrographs(const swe_stepper *stepper, const char *path,
                                                 const char *title);

/** The same, from a table of the stepper's gauges, as a host keeps one while it discards their
 *  records. `table` is a file with the columns of swe_stepper_write_gauges(), in which each gauge's
 *  rows come by rising time. Memory does not grow with its length, and every peak is drawn. */
SWE_API swe_status swe_stepper_write_hydrographs_from(const swe_stepper *stepper, const char *table,
                                                      const char *path, const char *title);

/** Draws a map of a run in 2D as a PNG, over shaded terrain and with north up. It shows the gauges,
 *  the flow lines and the boundaries that are no walls.
 *  @param stepper The stepper.
 *  @param field "peak_depth"; or with the option `peak_flow`, "peak_speed" or "peak_hazard". The
 *         last is drawn in the classes H1 to H6, which go by depth and speed too.
 *  @param path,title The file, and its title or NULL. */
SWE_API swe_status swe_stepper_write_map(const swe_stepper *stepper, const char *field,
                                         const char *path, const char *title);

/** Draws each flow's discharge and volume against time as a PNG. They come from the stepper's own
 *  records if `table` is NULL, and otherwise from a file with the columns of
 *  swe_stepper_write_flows(), as above. `title` may be NULL. */
SWE_API swe_status swe_stepper_write_flow_hydrographs(const swe_stepper *stepper, const char *table,
                                                      const char *path, const char *title);

/** Draws a PNG with a legend: the peak depth over shaded terrain, or for a channel the long profile
 *  of bed, level and peak level. `title` may be NULL. */
SWE_API swe_status swe_stepper_write_picture(const swe_stepper *stepper, const char *path,
                                             const char *title);

#ifdef __cplusplus
}
#endif

#endif
