/* A canvas as a PNG file. */
#ifndef SWI_PICTURE_PNG_H
#define SWI_PICTURE_PNG_H

#include "picture/canvas.h"

swe_status swi_write_png(const char *path, const canvas *page);

#endif
