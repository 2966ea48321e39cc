/* The value that a cell takes from the pixels under it. */
#ifndef SWI_FORMATS_RASTER_SAMPLE_H
#define SWI_FORMATS_RASTER_SAMPLE_H

#include "core/memory.h"
#include "formats/raster/file.h"

typedef enum {
    BY_MEAN,   /* over the cell's area */
    BY_CLASS,  /* the value that covers most of it */
    BY_CENTRE, /* that of the pixel under its centre */
    AS_SURFACE /* bilinear on coarser pixels, and the mean of finer ones; exact for a plane */
} sampling;

typedef struct {
    double value, share;
} class_share;

/* Free `values.items` and `classes.items`. */
typedef struct {
    sampling rule;
    bool takes_slivers; /* any data under a cell serves; otherwise it must cover half */
    gap_codes codes;
    cell_box box;
    LIST_OF(double) values; /* of the pixels in the box; those beyond it have no data */
    LIST_OF(class_share) classes;
} sampler;

/* The pixels that a rule may read beyond a cell's outline. */
enum { SAMPLING_MARGIN = 2 };

/* A cell's outline and centre, in columns and rows of pixels. */
typedef struct {
    plane_xy corners[MOST_CORNERS], centre;
    size_t count;
} footprint;

/* Leaves `value` alone if the pixels do not cover the cell. */
swe_status swi_sample(sampler *s, footprint cell, double *value);

#endif
