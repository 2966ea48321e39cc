/* The faces that a line crosses: those between cells whose centres lie on opposite sides of it. At
 * the model's edge the other cell is a ghost, as far beyond the face as the real one is within.
 * Over pixels, a cell's centre is that of its water. */
#ifndef SWI_MESH_CROSSINGS_H
#define SWI_MESH_CROSSINGS_H

#include "mesh/mesh.h"

/* A face, as the cell with the lower index has it. Sides are numbered as by the kind's `sides`. */
typedef struct {
    size_t cell, side;
    size_t beyond, far_side; /* the other cell and its side; NO_CELL at the model's edge */
    int sign;                /* 1 if `cell` is on the line's left, and −1 if on its right */
    double along;            /* the share of its segment that the line has run */
} crossing;

typedef LIST_OF(crossing) crossing_list;

/* `line` has `count` numbers: x and y on the map, with a pair of NaN between its parts. Each face
 * is listed once, by rising cell and side; but not one that the line crosses and crosses back. A
 * process of a team gets those of its own cells. It fails, and says why, if there are none at all.
 * The list starts as zeros. Free it even after a failure. */
swe_status swi_find_crossings(const swe_mesh *mesh, const double *line, size_t count,
                              crossing_list *found);

/* Adds the crossings of one segment, in the grid's frame, in no order and without a check. The
 * segments of a line must be given the same `anchor`, a point near them. */
swe_status swi_cross_segment(const swe_mesh *mesh, plane_xy anchor, plane_xy from, plane_xy to,
                             crossing_list *found);

static inline void swi_crossings_free(crossing_list *list) { free(list->items); }

#endif
