#include "picture/canvas.h"

#include "core/maths.h"
#include "core/memory.h"

enum { FULL = 255 };

static box nothing(const canvas *page) { return (box){page->width, page->height, 0, 0}; }

static size_t index_of(const canvas *page, int x, int y) {
    return (size_t)y * (size_t)page->width + (size_t)x;
}

swe_status swi_canvas_create(int width, int height, canvas *page) {
    size_t count = (size_t)width * (size_t)height;
    uint8_t *bytes = swi_allocate(count, CHANNELS + 1);
    if (!bytes) return SWE_NO_MEMORY;
    *page = (canvas){width, height, bytes, bytes + CHANNELS * count, {0}};
    page->traced = nothing(page);
    swi_canvas_fill(page, (box){0, 0, width, height}, PAPER);
    return SWE_OK;
}

void swi_canvas_destroy(canvas *page) { free(page->pixels); }

static uint8_t to_byte(double value) { return (uint8_t)(greater(lesser(value, FULL), 0) + 0.5); }

void swi_canvas_set(canvas *page, int x, int y, colour paint) {
    if (x < 0 || x >= page->width || y < 0 || y >= page->height) return;
    uint8_t *pixel = page->pixels + CHANNELS * index_of(page, x, y);
    pixel[0] = to_byte(paint.red);
    pixel[1] = to_byte(paint.green);
    pixel[2] = to_byte(paint.blue);
}

void swi_canvas_fill(canvas *page, box area, colour paint) {
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++) swi_canvas_set(page, x, y, paint);
}

void swi_canvas_frame(canvas *page, box area, colour paint) {
    swi_canvas_fill(page, (box){area.left - 1, area.top - 1, area.right + 1, area.top}, paint);
    swi_canvas_fill(page, (box){area.left - 1, area.top, area.left, area.bottom + 1}, paint);
    swi_canvas_fill(page, (box){area.right, area.top, area.right + 1, area.bottom + 1}, paint);
    swi_canvas_fill(page, (box){area.left, area.bottom, area.right, area.bottom + 1}, paint);
}

static double distance_to_line(point at, point from, point to) {
    double run = to.x - from.x, fall = to.y - from.y, x = at.x - from.x, y = at.y - from.y;
    double along = clamp((x * run + y * fall) / (run * run + fall * fall + TINY), 0, 1);
    x -= along * run;
    y -= along * fall;
    return sqrt(x * x + y * y);
}

static int within(double coordinate, int size) { return (int)greater(lesser(coordinate, size), 0); }

void swi_canvas_trace(canvas *page, point from, point to, double width) {
    double reach = width / 2 + 0.5;
    box near = {within(lesser(from.x, to.x) - reach, page->width),
                within(lesser(from.y, to.y) - reach, page->height),
                within(greater(from.x, to.x) + reach + 1, page->width),
                within(greater(from.y, to.y) + reach + 1, page->height)};
    for (int y = near.top; y < near.bottom; y++)
        for (int x = near.left; x < near.right; x++) {
            double inside = reach - distance_to_line((point){x + 0.5, y + 0.5}, from, to);
            uint8_t *cover = &page->cover[index_of(page, x, y)], share = to_byte(FULL * inside);
            if (share > *cover) *cover = share;
        }
    box *traced = &page->traced;
    if (near.left < traced->left) traced->left = near.left;
    if (near.top < traced->top) traced->top = near.top;
    if (near.right > traced->right) traced->right = near.right;
    if (near.bottom > traced->bottom) traced->bottom = near.bottom;
}

void swi_canvas_paint(canvas *page, colour paint, double opacity) {
    for (int y = page->traced.top; y < page->traced.bottom; y++)
        for (int x = page->traced.left; x < page->traced.right; x++) {
            size_t index = index_of(page, x, y);
            const uint8_t *pixel = page->pixels + CHANNELS * index;
            colour below = {pixel[0], pixel[1], pixel[2]};
            swi_canvas_set(page, x, y,
                           mix_colours(below, paint, opacity * page->cover[index] / FULL));
            page->cover[index] = 0;
        }
    page->traced = nothing(page);
}

void swi_draw_dot(canvas *page, point at, double width) {
    swi_canvas_trace(page, at, at, width + 3.5);
    swi_canvas_paint(page, PAPER, 1);
    swi_canvas_trace(page, at, at, width);
    swi_canvas_paint(page, GAUGE_COLOUR, 1);
}
