/* The shape that a `line`, `polygon` or `domain` key gives: coordinates, or a vector file. */
#ifndef SWI_FORMATS_CASE_SHAPES_H
#define SWI_FORMATS_CASE_SHAPES_H

#include "formats/case/build.h"
#include "formats/read/crs.h"

typedef struct {
    /* `x, y` pairs. A pair of NaN parts one line or ring from the next. Two such pairs part the
     * polygons of two features, whose union is meant, as in swe_mesh_select(). */
    double *numbers;
    size_t count;        /* of numbers */
    double *heights;     /* one for each pair, NaN where a feature has none; NULL if none has */
    char *crs;           /* of a `domain` whose file has a system; otherwise NULL */
    map_crs stated;      /* by its file, if it has one */
    bool is_one_of_many; /* its layer has several features, after `where` */
} case_shape;

void swi_case_shape_free(case_shape *shape);
#define SCOPED_SHAPE(name) SCOPED_BY(swi_case_shape_free) case_shape name = {0}

/* The key's name says what is wanted. A `line` takes lines, or the closed outlines of polygons. The
 * others take polygons. A file is read with the `layer` and `where` of the key's section, into the
 * mesh's system; but a `domain` needs no mesh, and stays in its file's. A message names the key.
 * The shape starts as zeros. Free it even after a failure. */
swe_status swi_case_shape(const case_builder *builder, const case_entry *entry, case_shape *shape);

/* regions.c: refuses a wall or a ditch that is too thin for the cells. `field` holds the bed. */
swe_status swi_case_check_width(const case_builder *builder, cell_centres *centres,
                                const case_region *region, const case_entry *polygon,
                                const case_shape *shape);

/* Tells a vector file from coordinates. */
bool swi_entry_names_layer(const case_entry *entry);

/* Reads a key's vector file with the `layer` and `where` of its section, into `crs` if not NULL. */
swe_status swi_entry_features(const swe_formats *formats, const case_entry *entry, const char *crs,
                              swe_features **features);

/* For a mesh that has no system. A layer in feet, of the system `crs`, shows that it is in feet
 * too. */
swe_status swi_check_layer_in_metres(const case_entry *layer, const char *crs);

#endif
