/* Bringing files into a model's coordinate system, whose lengths are metres on the ground. */
#ifndef SWI_FORMATS_READ_PROJECTION_H
#define SWI_FORMATS_READ_PROJECTION_H

#include "core/letters.h"
#include "formats/raster/georeference.h"
#include "formats/read/field.h"
#include "formats/view.h"

/* A file of heights or of a field, and what it says of its lengths. */
typedef struct {
    const char *path;
    const char *noun, *cure; /* for messages: "grid" or "mesh", and how to get it into metres */
    char *crs;               /* NULL if it has none */
    bool is_text;            /* then a .prj file that says "metres" is taken at its word */
    short_word unit;         /* of its values */
    bounds extent;           /* the part of it that is used, in its own system */

    /* Set by swi_source_examine(). */
    char *plane_crs;     /* without the heights; NULL if `crs` serves */
    bool has_true_scale; /* its lengths are metres on the ground, to 1% */
    bool is_in_feet;     /* or in any other unit of length but the metre */
    double height;       /* the metres in its unit of height; zero if that is not stated */
} map_source;

static inline void free_source(map_source *source) {
    free(source->crs);
    free(source->plane_crs);
}

/* Refuses a file that is not in metres on the ground, unless a provider can project it. */
swe_status swi_source_examine(const swe_formats *formats, map_source *source);

/* The same for a file that cannot be projected, since the model has no system. */
swe_status swi_source_check_in_metres(const map_source *source);

/* Whether reprojecting it into a system, which may be NULL, changes its coordinates. */
swe_status swi_source_needs_warping(const swe_formats *formats, const map_source *source,
                                    const char *crs, bool *is_warped);

/* The well-known text of a system that is asked for, to be freed. It must be in metres. */
swe_status swi_crs_named(const swe_formats *formats, const char *asked, char **crs);

/* The model's system, to be freed: the one that is `asked` for, if any; or that of the first of
 * these examined files with true scale; or the UTM zone of their middle. NULL if none has a system.
 */
swe_status swi_choose_crs(const swe_formats *formats, const char *asked, const map_source *sources,
                          size_t count, char **crs);

/* The metres in "m", "ft" or "us-ft". */
swe_status swi_height_unit_named(const char *asked, double *metres);

/* Gives each examined file of a terrain its `height`, and finds the rule for the model's fields.
 * `asked` may be NULL. */
swe_status swi_choose_heights(const char *asked, map_source *sources, size_t count,
                              unstated_heights *in_fields);

/* These refuse a terrain that states no unit, if its numbers show that it is in degrees. */
swe_status swi_check_raster_numbers(const map_source *source, const swe_mesh *mesh,
                                    const double *bed);
swe_status swi_check_polygon_numbers(const map_source *source, const swe_mesh *mesh);

#endif
