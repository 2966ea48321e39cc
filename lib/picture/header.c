#include "picture/header.h"

#include "core/maths.h"
#include "picture/text.h"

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
