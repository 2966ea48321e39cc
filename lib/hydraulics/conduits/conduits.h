/* Conduits: the culverts, pipes, pumps and host's laws that join two places in 2D, and the
 * breaches that the terrain buries.
 *
 * Each end has a stencil of cells. After each sweep, a conduit reads the two stencils' levels from
 * the result, solves its law together with the changes that it makes to them (backward Euler), and
 * moves that water. Every process of a team has all the conduits, and changes the cells that it
 * holds. */
#ifndef SWI_HYDRAULICS_CONDUITS_CONDUITS_H
#define SWI_HYDRAULICS_CONDUITS_CONDUITS_H

#include "hydraulics/barriers/barriers.h"
#include "hydraulics/conduits/rating.h"
#include "hydraulics/flow_lines.h"
#include "hydraulics/structures.h"

typedef struct {
    size_t cell; /* of the whole */
    plane_xy centre;
    double size, bed;
} stencil_cell;

typedef struct {
    size_t first, end; /* its stencil, in the set's cells; the first is where the barrels open */
    plane_xy outward;  /* along its line, in the grid's frame */
    /* The ends that share its cells move, in all, about so many times its own water: in the mean
     * over those cells, and at most. */
    double crowding, most_crowding;
    double level; /* after the last sweep */
} conduit_end;

/* What a flow does to the stencils: it takes a share of the water in one, and fills a share of the
 * room below the level `top` in the other, with a jet of this speed. */
typedef struct {
    double taken, filled, top, speed;
} conduit_move;

typedef struct {
    size_t structure;
    bool is_steady_culvert; /* it has barrels, and no setting of it follows a series */
    buried_breach breach;   /* if the structure is a levee */
    culvert_shape shape;
    conduit_end ends[2];
    double flow; /* in the last sweep */
    conduit_move move;
} conduit;

/* What a stencil's cell holds, and how much it gained in the last sweep (m³). */
typedef struct {
    double mass, depth, qx, qy, gain;
    double wet; /* the share of the cell that its water covers, or will cover first */
} stencil_content;

/* Water that is put in a stencil's cell has crossed a flow line so many times, net. */
typedef struct {
    size_t cell, line;
    int times;
} passage_meter;

typedef struct {
    conduit *all;
    culvert_rating *ratings;
    size_t count;
    LIST_OF(stencil_cell) cells;
    stencil_content *contents;
    LIST_OF(passage_meter) meters;
    uint64_t list_revision, revision; /* the structures' when it was last prepared, or zero */
    size_t line_count;                /* and how many flow lines there were */
    double gravity;
} conduit_set;

void swi_conduits_free(conduit_set *set);

/* After the structures, the flow lines and the imposed faces are prepared, and whenever a setting
 * changes. */
swe_status swi_conduits_prepare(conduit_set *set, const swe_mesh *mesh, const numerics *with,
                                const barrier_set *barriers, const structure_set *structures,
                                const line_set *lines);

/* Follows a sweep, and adds what the conduits move to its result and to the lines' flows. */
swe_status swi_conduits_transfer(conduit_set *set, const swe_mesh *mesh, mesh_operator *op,
                                 const sweep *job, const structure_set *structures,
                                 const line_set *lines);

void swi_conduits_book(const conduit_set *set, const structure_set *structures, entry *rates);

/* A step has been taken, up to this time. */
void swi_conduits_commit(const conduit_set *set, const structure_set *structures, double time);

#endif
