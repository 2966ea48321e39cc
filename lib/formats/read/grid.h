/* ESRI ASCII grids, as the slots of the library's own provider. They set the message themselves. */
#ifndef SWI_FORMATS_READ_GRID_H
#define SWI_FORMATS_READ_GRID_H

#include <swe/format.h>

#include <stdbool.h>

/* The handle of an open grid starts with this. A transform would round the southern edge. */
typedef struct {
    size_t columns, rows;
    double dx, dy, west, south;
    size_t first_line; /* of the values, if each row has one line; or else zero */
} esri_grid;

/* Whether the text provider would take it. */
swe_status swi_is_text_grid(const char *path, bool *is_text);

/* Takes any file that is named .asc, and any other that has the header. */
void swi_text_open_raster(void *data, swe_raster_request *request);
void swi_text_read_raster(void *data, swe_raster_request *request);
void swi_text_close_raster(void *data, swe_raster_request *request);

#endif
