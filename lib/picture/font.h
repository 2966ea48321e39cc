/* A sans-serif font of single strokes, for printable ASCII and most of Latin-1's letters.
 *
 * A glyph is a list of points "x,y", from its left edge and up from the baseline. A semicolon lifts
 * the pen. A point after a tilde is a corner that the pen rounds off, and between two such corners
 * the pen passes through the midpoint. */
#ifndef SWI_PICTURE_FONT_H
#define SWI_PICTURE_FONT_H

#include <stdint.h>

enum { CAPITAL_HEIGHT = 28, SMALL_HEIGHT = 20 };

typedef struct {
    const char *strokes;
    const char *accent; /* from the middle of the letter's baseline; "" if it has none */
    int accent_rise;
} glyph;

/* An empty box stands for a character that the font lacks. */
glyph swi_find_glyph(uint32_t character);

#endif
