#include "picture/markers.h"

#include "core/memory.h"
#include "picture/text.h"

#include <limits.h>
#include <math.h>

enum { DOT_RADIUS = 6, LABEL_HEIGHT = 12, LONGEST_LABEL = 200, MOST_LABELLED = 64 };

/* The boxes that dots and labels have taken. */
typedef struct {
    box boxes[2 * MOST_LABELLED];
    size_t count;
} crowd;

static point place_of(marker mark, box area, const scene *view) {
    return (point){area.left + (mark.x - view->west) / view->width * (area.right - area.left),
                   area.bottom - (mark.y - view->south) / view->height * (area.bottom - area.top)};
}

static box box_around(point centre, double half_width, double half_height) {
    return (box){(int)floor(centre.x - half_width), (int)floor(centre.y - half_height),
                 (int)ceil(centre.x + half_width), (int)ceil(centre.y + half_height)};
}

static bool has_room(const crowd *taken, box area, box label) {
    if (label.left < area.left || label.right > area.right || label.top < area.top ||
        label.bottom > area.bottom)
        return false;
    for (const box *other = taken->boxes; other < taken->boxes + taken->count; other++)
        if (label.left < other->right && other->left < label.right && label.top < other->bottom &&
            other->top < label.bottom)
            return false;
    return true;
}

static void draw_dot(canvas *page, point at) {
    swi_canvas_trace(page, at, at, 2 * DOT_RADIUS);
    swi_canvas_paint(page, PAPER, 1);
    swi_canvas_trace(page, at, at, 2 * DOT_RADIUS - 3.5);
    swi_canvas_paint(page, (colour){214, 64, 36}, 1);
}

/* How many of some points along a label's middle lie on water. */
static int water_under(box label, box area, const scene *view) {
    enum { PROBES = 8 };
    double north = (area.bottom - (label.top + label.bottom) / 2.0) / (area.bottom - area.top);
    int wet = 0;
    for (int k = 0; k < PROBES; k++) {
        double x = label.left + (k + 0.5) / PROBES * (label.right - label.left);
        spot seen;
        wet += view->look(view, (x - area.left) / (area.right - area.left), north, &seen) &&
               seen.depth > 0;
    }
    return wet;
}

/* It goes on the free side of its dot where it hides the least water. */
static void draw_label(canvas *page, box area, const scene *view, crowd *taken, marker mark) {
    static const point sides[] = {{1, 0}, {-1, 0}, {0, -1}, {0, 1}};
    const text_style style = {
        .height = LABEL_HEIGHT, .ink = INK, .align = ALIGN_CENTRE, .halo = true};
    char text[128];
    swi_shorten_text(mark.name, style, LONGEST_LABEL, text, sizeof text);
    double half_width = swi_text_width(text, style) / 2 + 2, half_height = LABEL_HEIGHT / 2.0 + 3;
    point dot = place_of(mark, area, view), best = {0};
    int least_water = INT_MAX;
    for (size_t k = 0; k < COUNT_OF(sides); k++) {
        point centre = {dot.x + sides[k].x * (half_width + DOT_RADIUS + 2),
                        dot.y + sides[k].y * (half_height + DOT_RADIUS + 2)};
        box label = box_around(centre, half_width, half_height);
        int water = has_room(taken, area, label) ? water_under(label, area, view) : INT_MAX;
        if (water >= least_water) continue;
        least_water = water;
        best = centre;
    }
    if (least_water == INT_MAX) return;
    taken->boxes[taken->count++] = box_around(best, half_width, half_height);
    swi_draw_text(page, (point){best.x, best.y + LABEL_HEIGHT / 2.0}, text, style);
}

void swi_draw_markers(canvas *page, box area, const scene *view, const marker *markers,
                      size_t count) {
    for (size_t k = 0; k < count; k++) draw_dot(page, place_of(markers[k], area, view));
    if (count > MOST_LABELLED) return; /* the names would hide the flood */

    crowd taken = {.count = count};
    for (size_t k = 0; k < count; k++)
        taken.boxes[k] = box_around(place_of(markers[k], area, view), DOT_RADIUS, DOT_RADIUS);
    for (size_t k = 0; k < count; k++) draw_label(page, area, view, &taken, markers[k]);
}
