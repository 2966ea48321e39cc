/* The pixels beside levees and the other structures along lines.
 *
 * The solver puts a whole cell on the side of its centre. A map shows the line itself: a pixel that
 * it parts from its owner's centre gets the water of a cell on the pixel's own side. */
#ifndef SWI_RECORDS_PIXELS_LINES_H
#define SWI_RECORDS_PIXELS_LINES_H

#include "hydraulics/structures.h"
#include "mesh/subgrid/windows.h"

/* It starts as zeros. Free it even after a failure. */
typedef struct {
    pixel_window shown; /* the window, with those pixels' owners and passes changed */
    size_t first_cell;  /* of the whole */
    uint8_t *cuts; /* from that cell on: a bit for each side with a line before the next centre */
    owned_arrays owned;
} parted_window;

/* The result is right for a pixel if `cell_rows` has those within this of the cell over it. */
enum { PARTING_REACH = 2 };

/* The window must have every pixel of the cells of these rows. */
swe_status swi_part_window(const raster *grid, const structure_set *structures,
                           const pixel_window *window, row_range cell_rows, parted_window *parted);

static inline void free_parted_window(parted_window *parted) { free_owned(&parted->owned); }

static inline unsigned cuts_of(const parted_window *parted, size_t cell_of_whole) {
    return parted->cuts ? parted->cuts[cell_of_whole - parted->first_cell] : 0;
}

#endif
