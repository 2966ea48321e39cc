/* The head of a picture: its title, and a line of details. */
#ifndef SWI_PICTURE_HEADER_H
#define SWI_PICTURE_HEADER_H

#include "picture/canvas.h"

enum { MARGIN = 32, HEADER_HEIGHT = 66 };

/* A text that is too long for the area is made smaller, and then cut short. */
void swi_draw_header(canvas *page, box area, const char *title, const char *details);

#endif
