/* How often a path crosses the lines of levees, or flow lines. */
#ifndef SWI_HYDRAULICS_CONDUITS_PATHS_H
#define SWI_HYDRAULICS_CONDUITS_PATHS_H

#include "mesh/polygons/polygons.h"

/* A few segments of a line, with a box round them. All is on the map. */
typedef struct {
    size_t line;
    const double *points;
    size_t count; /* of numbers */
    extent box;
} line_piece;

typedef LIST_OF(line_piece) piece_list;

swe_status swi_cut_into_pieces(size_t line, const double *points, size_t count, piece_list *pieces);

static inline extent box_of(plane_xy at) { return (extent){at.x, at.y, at.x, at.y}; }

/* Whether a path within the box might cross the piece. */
bool swi_is_near_piece(const line_piece *piece, extent box);

/* The crossings from the line's left to its right, less those back. A point that lies on the line
 * is on the side on which mesh/crossings.c puts a cell's centre. */
int swi_times_crossed(const line_piece *piece, const grid_frame *frame, plane_xy from, plane_xy to);

#endif
