/* The water on one pixel, for a gauge: that of its owner's surface, without blending. */
#ifndef SWI_RECORDS_PIXELS_SPOT_H
#define SWI_RECORDS_PIXELS_SPOT_H

#include "records/pixels/lines.h"
#include "records/pixels/surface.h"

/* Its ground's pixels are to be freed. */
typedef struct {
    size_t owner;    /* the cell of the whole whose water it shows */
    plane_xy centre; /* on the map */
    ground_pixel pixel;
    cell_ground ground; /* the owner's */
} pixel_spot;

/* Finds the pixel at a place on the map. It is an error if none with data is there. */
swe_status swi_find_spot(const swe_mesh *mesh, const structure_set *structures, double x, double y,
                         pixel_spot *spot);

/* Its depth and its discharge per metre, on the process that owns its owner. With `is_alone`, only
 * that cell's water is read. */
cell_fields swi_water_on_spot(const swe_mesh *mesh, const pixel_spot *spot, const water *w,
                              bool has_rained, bool is_alone);

#endif
