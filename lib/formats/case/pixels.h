/* A case whose cells lie over its terrain's pixels. Its regions, roughness and first water are laid
 * on each window of those by the builder's own stages, with the window for a mesh. */
#ifndef SWI_FORMATS_CASE_PIXELS_H
#define SWI_FORMATS_CASE_PIXELS_H

#include "formats/case/shapes.h"

typedef struct {
    const case_section *section;
    const case_entry *place;
    case_shape shape;          /* of a circle, its three numbers */
    double south, north;       /* of the shape, in rows of pixels */
    size_t first_row, end_row; /* of the pixels that have been found in it */
} pixel_region;

/* What the mesh keeps of the case, since it reads its pixels again for the results. */
struct case_pixels {
    swe_case *settings, *expanded;
    swe_scheme *scheme;
    terrain_notes terrain;
    pixel_region *regions; /* NULL until the first window */
    size_t region_count;
    bool has_roughness; /* that differs between pixels */
    bool is_checked;    /* the mesh has been made, and so every window has been seen */
    bool has_failed;    /* and the message names the key */
};

/* pixels.c: as swi_terrain_read(), with the cells of the key `cell_size`. */
swe_status swi_case_read_subgrid(case_builder *builder, const case_entry *file,
                                 swe_terrain terrain);

/* Sets the depth and the level of the first water. */
swe_status swi_case_fill_pixels(case_builder *builder);

/* pixel_regions.c: the settings and the regions of a builder whose mesh is a window. */
swe_status swi_case_find_window_regions(case_pixels *pixels, case_builder *window);

/* For a region that has just been given the cells whose centres lie in it: `held` becomes above
 * zero if it holds any pixel, and an inflow gets the cells that hold its pixels' water. */
swe_status swi_case_fit_region(const case_builder *builder, case_region *region, uint64_t *held);

#endif
