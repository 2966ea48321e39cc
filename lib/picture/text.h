/* A line of UTF-8 text on a canvas. */
#ifndef SWI_PICTURE_TEXT_H
#define SWI_PICTURE_TEXT_H

#include "picture/canvas.h"

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } alignment;

typedef struct {
    double height; /* of a capital, in pixels */
    colour ink;
    alignment align;
    bool bold;
    bool halo; /* of paper, for text over a map */
} text_style;

double swi_text_width(const char *text, text_style style);

/* `anchor` is on the baseline. */
void swi_draw_text(canvas *page, point anchor, const char *text, text_style style);

/* Copies as much of a text as fits in a width and in `capacity` bytes, with "..." if not all. */
void swi_shorten_text(const char *text, text_style style, double width, char *shortened,
                      size_t capacity);

enum { MARGIN = 32, HEADER_HEIGHT = 66 };

/* A picture's title and its line of details. One that is too long is made smaller, and then cut. */
void swi_draw_header(canvas *page, box area, const char *title, const char *details);

/* The name of a gauge or a reach, above its charts. */
void swi_draw_heading(canvas *page, point anchor, const char *name, double width);

/* font.c tells how the strokes are written. */
enum { CAPITAL_HEIGHT = 28, SMALL_HEIGHT = 20 };

typedef struct {
    const char *strokes;
    const char *accent; /* from the middle of the letter's baseline; "" if it has none */
    int accent_rise;
} glyph;

/* An empty box stands for a character that the font lacks. */
glyph swi_find_glyph(uint32_t character);

#endif
