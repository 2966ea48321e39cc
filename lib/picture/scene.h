/* What a map shows, on whatever kind of mesh: ground and water as functions of place. */
#ifndef SWI_PICTURE_SCENE_H
#define SWI_PICTURE_SCENE_H

#include "formats/view.h"
#include "picture/measure.h"
#include "picture/palette.h"

#include <swe/stepper.h>

typedef struct {
    double bed, slope_x, slope_y;
    bool is_wet;        /* at the peak */
    double shown;       /* there: the peak depth or speed, or the class of hazard */
    double first_shore; /* from 1 in the water at the start, through zero at its shore, to −1 */
} spot;

enum { WIDEST_SCENE = 1216, TALLEST_SCENE = 1000 }; /* in pixels */
enum { MOST_DETAILS = 4000 }; /* across the picture, which bounds the time to paint it */

typedef struct scene scene;
struct scene {
    double west, south, width, height; /* m */
    double cell_width, cell_height;    /* the size of the finest detail (m) */
    double mean_slope;
    caption cells; /* their count and size */
    palette scales;

    /* The place is in shares of the width and height, from the south-west corner. Returns false
     * where there is no data. */
    bool (*look)(const scene *view, double east, double north, spot *seen);
};

/* What a map needs of each cell. */
enum { START_LAYER, PEAK_LAYER, BED_LAYER, SHOWN_LAYER, LAYERS };

/* Calls `visit` with those of each of the process's own cells, or pixels if it has any. */
swe_status swi_visit_layers(const swe_stepper *stepper, map_theme theme, cell_visitor visit,
                            void *context);

/* The scene of a run on a raster. Release it with free(). In a team, only rank zero gets one. */
swe_status swi_raster_scene(const swe_stepper *stepper, map_theme theme, scene **view);

/* The same for polygons. The mesh must outlive the scene, which one thread at a time may look at.
 */
swe_status swi_polygon_scene(const swe_stepper *stepper, map_theme theme, scene **view);

/* Paints the water over shaded ground, so that the scene fills an area. */
void swi_paint_relief(canvas *page, box area, const scene *view);

/* Traces the shore as it was at the start, for swi_canvas_paint(). Returns whether it has one. */
bool swi_trace_first_shore(canvas *page, box area, const scene *view, double width);

/* What a channel has in place of a map. */
swe_status swi_write_long_profile(const swe_stepper *stepper, const char *path, const char *title);

#endif
