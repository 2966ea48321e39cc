/** @file
 *  Terrain, fields and features from GIS files, and results for a GIS, through any providers.
 *
 *  A shape is a list of `x, y` pairs. A pair of NaN parts one line or ring from the next. A file
 *  that has no coordinate system is taken to be in the model's. */
#ifndef SWE_GIS_H
#define SWE_GIS_H

#include <swe/format.h>
#include <swe/subgrid.h>
#include <swe/team.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @name Features
 *  @{ */

/** The features of one layer of a vector file. They never change. */
typedef struct swe_features swe_features;

/** Reads features.
 *  @param formats,path The providers and the file.
 *  @param layer The layer, or NULL if the file has only one.
 *  @param where A condition on the attributes, such as "Type = 'QT'", or NULL.
 *  @param crs The system to bring them into, such as swe_mesh_crs(); NULL keeps the file's.
 *  @param[out] features The features. It is an error if there are none. */
SWE_API swe_status swe_features_read(const swe_formats *formats, const char *path,
                                     const char *layer, const char *where, const char *crs,
                                     swe_features **features);

/** Frees features. NULL is allowed. */
SWE_API void swe_features_release(swe_features *features);

/** How many features there are. Zero for NULL. */
SWE_API size_t swe_features_count(const swe_features *features);

/** Their coordinate system, or NULL if they have none. */
SWE_API const char *swe_features_crs(const swe_features *features);

/** Lends a feature's geometry, for as long as the features live. Any output may be NULL.
 *  @param features,index The feature.
 *  @param[out] geometry A ::swe_geometry.
 *  @param[out] shape,count The shape, and how many numbers it has.
 *  @param[out] heights One for each pair, as the file has them; NULL if it has none. */
SWE_API swe_status swe_features_get_shape(const swe_features *features, size_t index,
                                          int32_t *geometry, const double **shape, size_t *count,
                                          const double **heights);

/** Lends the text of a feature's attribute, or NULL if this feature has no value. Letter case does
 *  not matter in the name. It is an error if the layer lacks the attribute. */
SWE_API swe_status swe_features_get_attribute(const swe_features *features, size_t index,
                                              const char *attribute, const char **text);

/** The name of the `index`th attribute, or NULL after the last. */
SWE_API const char *swe_features_attribute_name(const swe_features *features, size_t index);

/** @}
 *  @name Terrain and fields
 *  @{ */

/** What a mesh is made from. The members after `path_count` may be left as zero. */
typedef struct swe_terrain {
    size_t size; /**< `sizeof(swe_terrain)`. */
    /** Rasters, each laid over those before it; or one file of polygons: Gmsh, SMS or UGRID. */
    const char *const *paths;
    size_t path_count; /**< How many there are. */
    /** The model's coordinate system, in metres. Without it, that of the terrain; or its UTM zone,
     *  if the terrain is in degrees, in feet, or in a projection that stretches the ground by over
     *  1%. */
    const char *crs;
    const char *height_unit; /**< "m", "ft" or "us-ft", where the files do not state it. */
    /** For rasters, a polygon of swe_mesh_select(). Cells whose centres lie outside it are
     *  inactive. */
    const double *domain;
    size_t domain_count;    /**< How many numbers it has. */
    const char *domain_crs; /**< Its coordinate system, if that is not the model's. */
    swe_team *team;         /**< The processes that are to share a raster. */
    /** For a raster: coarse cells over its pixels. The mesh then holds the providers, and may read
     *  the files again for its maps. */
    const swe_subgrid *subgrid;
} swe_terrain;

/** Reads a mesh in 2D. Rasters are read by windows, on to the grid of the finest. */
SWE_API swe_status swe_terrain_read(const swe_formats *formats, const swe_terrain *terrain,
                                    swe_mesh **mesh);

/** Reads any raster on to the cells of a mesh in 2D, in the file's own unit. If a team shares the
 *  mesh, all its processes call this together.
 *  @param formats,path The providers and the file.
 *  @param mesh The mesh.
 *  @param sampling "mean", for the mean over each cell; "class", for the value that covers most of
 *         it; or "centre", for the value under its centre.
 *  @param[out] values,count The field, whose length must be the cell count. A cell gets NaN if it
 *         is inactive, or if the data cover less than half of it (for "centre", not its centre). It
 *         is an error if they all do. */
SWE_API swe_status swe_raster_sample(const swe_formats *formats, const char *path,
                                     const swe_mesh *mesh, const char *sampling, double *values,
                                     size_t count);

/** Reads a field in SI units, as a case reads its key `quantity`, such as "level", "depth",
 *  "roughness" or "infiltration": in 2D from any raster, on any grid. Without a `quantity` it is
 *  swe_field_read() through the providers. */
SWE_API swe_status swe_field_sample(const swe_formats *formats, const char *path,
                                    const swe_mesh *mesh, const char *quantity, double *values,
                                    size_t count);

/** Makes a stepper's rain come from a NetCDF file, on any grid, in place of any field or even
 *  series. Each frame is read when the run reaches it, so the stepper holds the providers.
 *  @param stepper,formats,path A stepper in 2D, the providers and the file. Its dates are counted
 *         from the option `start_date`, which if it is NaN becomes that at which its rain begins.
 *         Outside its times no rain falls, and the total "rain_gap" grows.
 *  @param variable The name of the rain's variable, or NULL if the file leaves no doubt.
 *  @param unit Such as "mm/h", "mm" or "cumulative mm", in place of the file's; or NULL. */
SWE_API swe_status swe_stepper_set_rain_file(swe_stepper *stepper, const swe_formats *formats,
                                             const char *path, const char *variable,
                                             const char *unit);

/** Gives a case the providers with which swe_case_build() reads its files. It holds them. */
SWE_API swe_status swe_case_set_formats(swe_case *settings, const swe_formats *formats);

/** @}
 *  @name Land cover
 *  @{ */

/** Land cover, and the table of what each of its classes is like. */
typedef struct swe_land_cover {
    size_t size;           /**< `sizeof(swe_land_cover)`. */
    const char *path;      /**< A raster of classes, or polygons. */
    const char *attribute; /**< That of the polygons which holds the class; NULL for a raster. */
    const char *layer;     /**< As for swe_features_read(). */
    const char *where;     /**< As for swe_features_read(). */
    const char *default_class; /**< For the gaps, or NULL if there may be none. */
    const char *materials;     /**< A CSV file with a column `class`. */
} swe_land_cover;

/** Makes a field, in SI units, from a column of the materials, such as "roughness". It is an error
 *  if the table lacks a class that a cell has. Inactive cells get zero. `count` must be the cell
 *  count. If a team shares the mesh, all its processes call this together. */
SWE_API swe_status swe_land_cover_read(const swe_formats *formats, const swe_land_cover *cover,
                                       const swe_mesh *mesh, const char *column, double *values,
                                       size_t count);

/** @}
 *  @name Results
 *  @{ */

/** Writes a raster's field in the format of the path's extension, such as `.tif`, with the mesh's
 *  coordinate system. Inactive cells and NaN become no-data. `unit` may be NULL. An earlier `.tif`
 *  or `.asc` stays whole unless this succeeds. */
SWE_API swe_status swe_raster_write(const swe_formats *formats, const char *path,
                                    const swe_mesh *mesh, const double *values, size_t count,
                                    const char *unit);

/** Creates a NetCDF file for a stepper in 2D, by the CF conventions and for polygons by UGRID. It
 *  has the mesh and its bed, and room for the water at these rising `times` (s). */
SWE_API swe_status swe_netcdf_create(const swe_formats *formats, const char *path,
                                     const swe_stepper *stepper, const double *times, size_t count);

/** The same for a run that goes on, or has ended early. The file starts with the water that the
 *  file `earlier` has from before both the stepper's time and these `times`. The paths may be the
 *  same. */
SWE_API swe_status swe_netcdf_continue(const swe_formats *formats, const char *path,
                                       const char *earlier, const swe_stepper *stepper,
                                       const double *times, size_t count);

/** Writes the water at one of that file's times, which lies within the step just taken. */
SWE_API swe_status swe_netcdf_write_water(const swe_formats *formats, const char *path,
                                          const swe_stepper *stepper, double time);

/** Writes the run's peaks and arrival times so far to that file. */
SWE_API swe_status swe_netcdf_write_peaks(const swe_formats *formats, const char *path,
                                          const swe_stepper *stepper);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
