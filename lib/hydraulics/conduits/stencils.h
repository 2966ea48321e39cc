/* Choosing the cells that an end of a conduit draws on and feeds. */
#ifndef SWI_HYDRAULICS_CONDUITS_STENCILS_H
#define SWI_HYDRAULICS_CONDUITS_STENCILS_H

#include "hydraulics/conduits/conduits.h"
#include "hydraulics/conduits/paths.h"

/* Places are on the map. */
typedef struct {
    bool is_outlet;
    plane_xy at, outward, other_end;
    double width, rise;
    double invert; /* infinite if it has none */
} mouth;

enum { MOST_STENCIL_CELLS = 2048 };

typedef struct {
    const swe_mesh *mesh;
    const face_set *barred; /* the faces of levees and the like, or NULL */
    piece_list barriers;    /* their lines */
    double rise;            /* of the barrels in hand */

    /* A walk outwards from the mouth: the cells that it has visited, and then those beside them. */
    stencil_cell cells[2 * MOST_STENCIL_CELLS];
    size_t visited, count;
} stencil_search;

/* Leaves the stencil in the visited cells. If the mouth cannot be placed, there are none, and the
 * message says why. Each process of a team gets the same, within a collective phase. */
void swi_find_stencil(stencil_search *s, const mouth *m);

#endif
