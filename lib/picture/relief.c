/* Painting a scene: water over hill-shaded ground, and the shore at the start. */
#include "core/maths.h"
#include "picture/scene.h"

/* Slopes are scaled so that their mean is this, and a floodplain has as much relief as a gorge. */
#define SHOWN_SLOPE 0.46
#define MOST_EXAGGERATION 50

/* The light on a slope less that on the flat, under a sun in the north-west and 45° high. */
static double light_on(const spot *seen, double exaggeration) {
    double x = exaggeration * seen->slope_x, y = exaggeration * seen->slope_y;
    return (0.5 * (x - y) + sqrt(0.5)) / sqrt(1 + x * x + y * y) - sqrt(0.5);
}

static colour shade(colour surface, double light) {
    const colour sunlit = {255, 253, 240}, shadow = {62, 66, 72};
    return light > 0 ? mix_colours(surface, sunlit, 2.1 * light)
                     : mix_colours(surface, shadow, -1.15 * light / (1 - 0.6 * light));
}

static colour colour_of(const scene *view, const spot *seen) {
    double light = light_on(seen, lesser(SHOWN_SLOPE / view->mean_slope, MOST_EXAGGERATION));
    if (!seen->is_wet)
        return shade(swi_ground_colour(&view->scales, swi_bed_share(&view->scales, seen->bed)),
                     light);
    /* The bed shows through shallow water, but only faintly, so that the legend holds. */
    double share = swi_water_share(&view->scales, seen->shown);
    colour water = swi_water_colour(&view->scales, share);
    return mix_colours(water, (colour){0, 0, 40}, -0.25 * (1 - share) * light);
}

/* Enough to smooth the shore, and to meet every cell where several share a pixel. */
static int samples_across(double cells, int pixels) {
    return (int)greater(2, ceil(cells / pixels));
}

typedef struct {
    colour sum;
    double weight;
} blend;

static void add_colour(blend *mixture, colour paint, double weight) {
    mixture->sum.red += weight * paint.red;
    mixture->sum.green += weight * paint.green;
    mixture->sum.blue += weight * paint.blue;
    mixture->weight += weight;
}

static colour blended(blend mixture) {
    return (colour){mixture.sum.red / mixture.weight, mixture.sum.green / mixture.weight,
                    mixture.sum.blue / mixture.weight};
}

void swi_paint_relief(canvas *page, box area, const scene *view) {
    int width = area.right - area.left, height = area.bottom - area.top;
    int across = samples_across(view->width / view->cell_width, width);
    int down = samples_across(view->height / view->cell_height, height);
    /* A river that is narrower than a pixel counts for more than its share, so that it shows. */
    double water_weight = greater(across, down) - 1;

    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            blend pixel = {0};
            for (int j = 0; j < down; j++)
                for (int i = 0; i < across; i++) {
                    double east = (x + (i + 0.5) / across) / width;
                    double north = 1 - (y + (j + 0.5) / down) / height;
                    spot seen;
                    if (!view->look(view, east, north, &seen))
                        add_colour(&pixel, NO_DATA_COLOUR, 1);
                    else add_colour(&pixel, colour_of(view, &seen), seen.is_wet ? water_weight : 1);
                }
            swi_canvas_set(page, area.left + x, area.top + y, blended(pixel));
        }
}

/* The shore at the start, as a contour found by marching squares. */

enum { SQUARE = 2, CORNERS = 4 }; /* a square's side is in pixels */

/* Returns how many of the square's edges the shore crosses; none if a corner has no data. */
static int find_crossings(box area, const scene *view, int left, int top, double inland,
                          point *crossings) {
    const point corners[CORNERS] = {
        {left, top}, {left + SQUARE, top}, {left + SQUARE, top + SQUARE}, {left, top + SQUARE}};
    spot seen[CORNERS];
    for (int k = 0; k < CORNERS; k++)
        if (!view->look(view, (corners[k].x - area.left) / (area.right - area.left),
                        (area.bottom - corners[k].y) / (area.bottom - area.top), &seen[k]))
            return 0;

    int count = 0;
    for (int k = 0; k < CORNERS; k++) {
        point from = corners[k], to = corners[(k + 1) % CORNERS];
        double here = seen[k].first_shore, there = seen[(k + 1) % CORNERS].first_shore;
        if ((here > 0) == (there > 0)) continue;
        double along = here / (here - there) + (here > 0 ? inland : -inland) / SQUARE;
        crossings[count++] =
            (point){from.x + along * (to.x - from.x), from.y + along * (to.y - from.y)};
    }
    return count;
}

bool swi_trace_first_shore(canvas *page, box area, const scene *view, double width) {
    bool found = false;
    for (int top = area.top; top + SQUARE <= area.bottom; top += SQUARE)
        for (int left = area.left; left + SQUARE <= area.right; left += SQUARE) {
            point crossings[CORNERS];
            /* The line lies on the landward side, so that it hides no narrow river. */
            int count = find_crossings(area, view, left, top, width * 0.6, crossings);
            for (int k = 0; k + 1 < count; k += 2)
                swi_canvas_trace(page, crossings[k], crossings[k + 1], width);
            found |= count > 0;
        }
    return found;
}
