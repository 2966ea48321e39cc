#include "picture/text.h"

#include "core/letters.h"
#include "core/maths.h"

#include <stdio.h>
#include <stdlib.h>

/* In the font's units. */
#define LETTER_GAP 4.2
#define SPACE_WIDTH 4.5

#define HALO_WIDTH 4.0 /* pixels */

typedef struct {
    point at;
    bool lifted;  /* the pen comes here without drawing */
    bool rounded; /* a corner that the pen only bends towards */
} glyph_point;

/* Returns false after the last. */
static bool next_point(const char **strokes, glyph_point *next) {
    const char *text = *strokes;
    *next = (glyph_point){0};
    for (; *text == ' ' || *text == ';' || *text == '~'; text++) {
        next->lifted |= *text == ';';
        next->rounded |= *text == '~';
    }
    if (!*text) return false;
    char *end = NULL;
    next->at.x = (double)strtol(text, &end, 10);
    next->at.y = (double)strtol(end + 1, &end, 10);
    *strokes = end;
    return true;
}

static double glyph_width(glyph shape) {
    double width = *shape.strokes ? 0 : SPACE_WIDTH;
    for (glyph_point next; next_point(&shape.strokes, &next);) width = greater(width, next.at.x);
    return width;
}

typedef struct {
    canvas *page;
    point origin;
    double scale; /* pixels to a unit of the font */
    double width;
} pen;

static point midpoint(point a, point b) { return (point){(a.x + b.x) / 2, (a.y + b.y) / 2}; }

/* A conic, which is a little squarer than a quarter of an ellipse. */
static void trace_bend(const pen *nib, point from, point corner, point to) {
    enum { PIECES = 8 };
    const double pull = 0.78;
    point last = from;
    for (int piece = 1; piece <= PIECES; piece++) {
        double t = (double)piece / PIECES;
        double a = (1 - t) * (1 - t), b = 2 * pull * t * (1 - t), c = t * t;
        point next = {(a * from.x + b * corner.x + c * to.x) / (a + b + c),
                      (a * from.y + b * corner.y + c * to.y) / (a + b + c)};
        swi_canvas_trace(nib->page, last, next, nib->width);
        last = next;
    }
}

static void trace_strokes(const pen *nib, const char *strokes) {
    point reached = {0};
    glyph_point last = {0}, next;
    for (bool first = true; next_point(&strokes, &next); first = false, last = next) {
        next.at =
            (point){nib->origin.x + nib->scale * next.at.x, nib->origin.y - nib->scale * next.at.y};
        if (next.rounded && !last.rounded) continue;
        point end = next.rounded ? midpoint(last.at, next.at) : next.at;
        if (last.rounded) trace_bend(nib, reached, last.at, end);
        else if (!first && !next.lifted) swi_canvas_trace(nib->page, reached, end, nib->width);
        reached = end;
    }
}

static double stroke_width(text_style style) { return style.height * (style.bold ? 0.15 : 0.115); }

static double font_scale(text_style style) {
    return (style.height - stroke_width(style)) / CAPITAL_HEIGHT;
}

static double advance(glyph shape, text_style style) {
    return (glyph_width(shape) + LETTER_GAP) * font_scale(style) + stroke_width(style);
}

double swi_text_width(const char *text, text_style style) {
    double width = 0;
    while (*text) width += advance(swi_find_glyph(take_character(&text)), style);
    return greater(width - LETTER_GAP * font_scale(style), 0);
}

static void trace_text(canvas *page, point start, const char *text, text_style style,
                       double extra_width) {
    double stroke = stroke_width(style);
    pen nib = {page,
               {start.x + stroke / 2, start.y - stroke / 2},
               font_scale(style),
               stroke + extra_width};
    while (*text) {
        glyph shape = swi_find_glyph(take_character(&text));
        trace_strokes(&nib, shape.strokes);
        pen accent = nib;
        accent.origin.x += nib.scale * glyph_width(shape) / 2;
        accent.origin.y -= nib.scale * shape.accent_rise;
        trace_strokes(&accent, shape.accent);
        nib.origin.x += advance(shape, style);
    }
}

void swi_draw_text(canvas *page, point anchor, const char *text, text_style style) {
    /* Whole pixels keep the baseline crisp. */
    point start = {round(anchor.x - swi_text_width(text, style) * style.align / ALIGN_RIGHT),
                   round(anchor.y)};
    if (style.halo) {
        trace_text(page, start, text, style, HALO_WIDTH);
        swi_canvas_paint(page, PAPER, 0.85);
    }
    trace_text(page, start, text, style, 0);
    swi_canvas_paint(page, style.ink, 1);
}

void swi_shorten_text(const char *text, text_style style, double width, char *shortened,
                      size_t capacity) {
    if (strlen(text) < capacity && swi_text_width(text, style) <= width) {
        (void)snprintf(shortened, capacity, "%s", text);
        return;
    }
    const char *kept = text;
    width -= swi_text_width("...", style);
    for (const char *next = text; *next; kept = next) {
        width -= advance(swi_find_glyph(take_character(&next)), style);
        if (width < 0 || (size_t)(next - text) + sizeof "..." > capacity) break;
    }
    (void)snprintf(shortened, capacity, "%.*s...", (int)(kept - text), text);
}

static void draw_line_of_header(canvas *page, box header, int baseline, const char *text,
                                text_style style) {
    const double smallest = 0.7;
    double room = header.right - header.left;
    style.height *= clamp(0.999 * room / swi_text_width(text, style), smallest, 1);
    char shown[512];
    swi_shorten_text(text, style, room, shown, sizeof shown);
    swi_draw_text(page, (point){header.left - 1, header.top + baseline}, shown, style);
}

void swi_draw_header(canvas *page, box area, const char *title, const char *details) {
    draw_line_of_header(page, area, 20, title,
                        (text_style){.height = 21, .ink = INK, .bold = true});
    draw_line_of_header(page, area, 48, details, (text_style){.height = 13, .ink = PALE_INK});
}

void swi_draw_heading(canvas *page, point anchor, const char *name, double width) {
    const text_style style = {.height = 14, .ink = INK, .bold = true};
    char shown[256];
    swi_shorten_text(name, style, width, shown, sizeof shown);
    swi_draw_text(page, anchor, shown, style);
}
