/** @file
 *  Sub-grid terrain: coarse cells that know the fine terrain beneath them.
 *
 *  Such a mesh is a raster whose cells are computed, over the *pixels* of its terrain. A cell's
 *  "bed" is its lowest pixel, and its "depth" is counted from there. The pixels are read by
 *  windows. Those of a large terrain are never all in memory, and are read again for each map. */
#ifndef SWE_SUBGRID_H
#define SWE_SUBGRID_H

#include <swe/format.h>
#include <swe/team.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Some whole rows of a terrain's pixels, for a host to fill in or edit. */
typedef struct swe_pixel_window {
    size_t size;         /**< The size of this struct. */
    swe_status status;   /**< Set it to ::SWE_OK when done. */
    const char *message; /**< Out: the cause of a failure, or NULL. */
    size_t first_row;    /**< Counted from the south. */
    size_t rows;         /**< How many there are. */
    size_t count;        /**< The length of each array. */
    /** These rows as a band of the terrain, on which to select shapes and sample fields. It cannot
     *  be stepped or written. NULL for swe_pixel_source::read. */
    const swe_mesh *pixels;
    double *bed;       /**< In and out: the bed (m), with NaN for no data. */
    double *roughness; /**< Out: each pixel's Manning value. NULL if it is not wanted. */
    double *depth;     /**< Out, when water is set: it comes as zeros (m). Otherwise NULL. */
} swe_pixel_window;

/** Fills in or edits a window. It must give a pixel the same values in any window, for as long as
 *  the mesh lives. It is called on the thread of the call that needs the pixels, one call at a
 *  time, and must not ask the same mesh for its pixels. */
typedef void (*swe_pixel_callback)(void *data, swe_pixel_window *window);

/** How cells are made from pixels. The members after `cell_size` may be left as zero. */
typedef struct swe_subgrid {
    size_t size;           /**< `sizeof(swe_subgrid)`. */
    double cell_size;      /**< Of the computed cells (m). It is at least that of the pixels. */
    int32_t is_plain;      /**< With 1, each cell gets its mean bed and nothing more. */
    int32_t has_roughness; /**< With 1, `edit` gives the pixels' roughness; otherwise it is even. */
    swe_pixel_callback edit;     /**< Or NULL. */
    void *data;                  /**< For `edit` and `release`. */
    void (*release)(void *data); /**< Or NULL. It is called once, even if no mesh is made. */
} swe_subgrid;

/** Makes coarse cells over the cells of a raster, which become its pixels. It holds that raster.
 *  For a terrain in files, see swe_terrain::subgrid.
 *
 *  The mesh has the fields "roughness", each cell's mean Manning value or else zero, and
 *  "mean_bed"; and the properties "pixel_columns", "pixel_rows", "pixel_dx", "pixel_dy",
 *  "pixel_own_row", "pixel_own_rows" and "is_plain". A stepper takes that roughness by default. If
 *  it is given another, that of each cell's pixels is scaled to match. */
SWE_API swe_status swe_mesh_create_subgrid(const swe_mesh *terrain, const swe_subgrid *cells,
                                           swe_mesh **mesh);

/** A terrain that a host gives by windows. The members after `read` may be left as zero. */
typedef struct swe_pixel_source {
    size_t size;                 /**< `sizeof(swe_pixel_source)`. */
    size_t columns;              /**< Of pixels, from west to east. */
    size_t rows;                 /**< From south to north. */
    double dx;                   /**< A pixel's width (m). */
    double dy;                   /**< Its height (m). */
    double west;                 /**< The x of the outer south-west corner (m). */
    double south;                /**< Its y. */
    swe_pixel_callback read;     /**< Fills in a window's bed. */
    void *data;                  /**< For `read` and `release`. */
    void (*release)(void *data); /**< Or NULL. It is called once, even if no mesh is made. */
    double rotation;             /**< As for swe_mesh_copy_rotated(). */
    const char *crs;             /**< As for swe_mesh_copy_with_crs(). */
    swe_team *team; /**< The processes that are to share the cells. Each can read any window. */
} swe_pixel_source;

/** As swe_mesh_create_subgrid(), over such a terrain. A map fails if its pixels have changed. */
SWE_API swe_status swe_mesh_create_subgrid_from_source(const swe_pixel_source *source,
                                                       const swe_subgrid *cells, swe_mesh **mesh);

/** Copies out a field on some rows of a mesh's pixels.
 *  @param mesh The mesh.
 *  @param field "bed"; "roughness", or zero if it is even; "cell", the number in the whole mesh of
 *         the one that holds the pixel's water; or "crest", the level of each embankment that was
 *         found, with NaN elsewhere.
 *  @param first_row,rows The rows, counted from the south. A process of a team has only the
 *         "pixel_own_rows" rows from the property "pixel_own_row" on.
 *  @param[out] values,count The field, with NaN where there is no data. */
SWE_API swe_status swe_mesh_sample_pixels(const swe_mesh *mesh, const char *field, size_t first_row,
                                          size_t rows, double *values, size_t count);

/** Gives each cell the water that `fill` puts on its pixels. A lake keeps its level, and any other
 *  water its volume. */
SWE_API swe_status swe_state_set_pixels(swe_state *state, swe_pixel_callback fill, void *data);

/** The same for a stepper's state. Water that is given on one side of a levee stays there. */
SWE_API swe_status swe_stepper_set_pixels(swe_stepper *stepper, swe_pixel_callback fill,
                                          void *data);

/** Copies out a field of a run on some rows of the pixels.
 *  Ground that the water cannot reach stays dry.
 *  @param stepper The stepper.
 *  @param time As for swe_stepper_sample().
 *  @param field A field of the state, a record such as "peak_depth", or one of
 *         swe_mesh_sample_pixels().
 *  @param first_row,rows The rows.
 *  @param[out] values,count The field, with NaN where there is no data. */
SWE_API swe_status swe_stepper_sample_pixels(const swe_stepper *stepper, double time,
                                             const char *field, size_t first_row, size_t rows,
                                             double *values, size_t count);

/** Writes such a field on all the pixels, window by window, as swe_raster_write() would. */
SWE_API swe_status swe_stepper_write_pixels(const swe_stepper *stepper, const swe_formats *formats,
                                            double time, const char *field, const char *path);

#ifdef __cplusplus
}
#endif

#endif
