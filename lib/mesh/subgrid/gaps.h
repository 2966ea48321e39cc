/* Gaps and notches in thin banks. Through one that is narrower than a cell, the cell's water would
 * reach the whole width of its faces. So the survey closes it, and a link reopens it. */
#ifndef SWI_MESH_SUBGRID_GAPS_H
#define SWI_MESH_SUBGRID_GAPS_H

#include "mesh/subgrid/survey.h"

/* The most steps from one end to the other, since the search grows as their square. */
enum { LONGEST_GAP = 16 };

/* A straight line of pixels between two crests. Its own are those from 1 to `steps` − 1. */
typedef struct gap {
    pixel_place from; /* the southern end */
    ptrdiff_t span[2], steps;
    double level;  /* of the lower end */
    bool is_taken; /* no better line closes the same gap */
} gap;

typedef struct gap_list {
    gap *items; /* from west to east */
    size_t count, capacity;
} gap_list;

/* How many pixels from a bank its sides are looked for. */
ptrdiff_t swi_flank_width(const subgrid *terrain);

/* Fills in the band's lists, once it has its pixels. */
swe_status swi_find_gaps(band_survey *band, thread_pool *pool);

/* The gaps that start in a row of cells. They may end in the next. */
const gap_list *swi_gaps_from(const band_survey *band, size_t row);

pixel_place swi_along_gap(const gap *g, ptrdiff_t step);

/* So many steps by side neighbours away from the line; a negative count goes to its other side. */
pixel_place swi_across_gap(const gap *g, pixel_place from, ptrdiff_t steps);

#endif
