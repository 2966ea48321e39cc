/* Pixels to draw on. x runs right and y down, pixel (0, 0) has its centre at (0.5, 0.5), and what
 * falls off the canvas is dropped. */
#ifndef SWI_PICTURE_CANVAS_H
#define SWI_PICTURE_CANVAS_H

#include "core/memory.h"

#include <swe/base.h>

#include <stdbool.h>

enum { CHANNELS = 3 };

/* Each from 0 to 255. */
typedef struct {
    double red, green, blue;
} colour;

#define PAPER ((colour){255, 255, 255})
#define INK ((colour){32, 38, 48})
#define GAUGE_COLOUR ((colour){214, 64, 36})
#define PALE_INK ((colour){92, 100, 112})

typedef struct {
    double x, y;
} point;

/* The pixels from the left and top, up to but not including the right and bottom. */
typedef struct {
    int left, top, right, bottom;
} box;

typedef struct {
    int width, height;
    uint8_t *pixels; /* red, green and blue, row by row from the top */
    uint8_t *cover;  /* how much of each pixel has been traced */
    box traced;
} canvas;

static inline colour mix_colours(colour from, colour to, double share) {
    return (colour){from.red + share * (to.red - from.red),
                    from.green + share * (to.green - from.green),
                    from.blue + share * (to.blue - from.blue)};
}

/* Makes a canvas of blank paper. */
swe_status swi_canvas_create(int width, int height, canvas *page);
void swi_canvas_destroy(canvas *page);
#define SCOPED_CANVAS(name) SCOPED_BY(swi_canvas_destroy) canvas name = {0}

void swi_canvas_set(canvas *page, int x, int y, colour paint);
void swi_canvas_fill(canvas *page, box area, colour paint);

/* Draws a line of one pixel just outside an area. */
void swi_canvas_frame(canvas *page, box area, colour paint);

/* Adds a smooth line with round ends to the shape that will be painted next. Lines that meet in
 * one shape show no seam. A line from a point to itself is a disc. */
void swi_canvas_trace(canvas *page, point from, point to, double width);

/* Paints the traced shape, and forgets it. */
void swi_canvas_paint(canvas *page, colour paint, double opacity);

/* A gauge's dot of this width, with a rim of paper. */
void swi_draw_dot(canvas *page, point at, double width);

swe_status swi_write_png(const char *path, const canvas *page);

/* The boxes that marks and labels have taken. */
typedef struct {
    box boxes[672];
    size_t count;
} crowd;

static inline bool is_free(const crowd *taken, box a) {
    for (const box *b = taken->boxes; b < taken->boxes + taken->count; b++)
        if (a.left < b->right && b->left < a.right && a.top < b->bottom && b->top < a.bottom)
            return false;
    return true;
}

#endif
