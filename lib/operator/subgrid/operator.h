/* The operator on sub-grid cells, from the inside. */
#ifndef SWI_OPERATOR_SUBGRID_OPERATOR_H
#define SWI_OPERATOR_SUBGRID_OPERATOR_H

#include "mesh/subgrid/subgrid.h"
#include "operator/operator.h"
#include "operator/subgrid/arrays.h"

/* The place to which the link of an edge leads. It is always empty. */
enum { OUTSIDE_MODEL = 0 };

/* A boundary face that is no wall, of a cell that the process holds. */
typedef struct {
    size_t index; /* in the boundaries' set */
    size_t cell, side;
    size_t place,
        slot; /* of the cell that it serves; and its own, or its link's if it is set back */
    double share, sill; /* of the face's opening, for that cell */
    bool is_outlet;     /* in this sweep it lets water out by a law, and so lets none in */
} open_edge;

/* A link passes a face of an inner set. */
typedef struct {
    size_t link, group;
    double sign; /* 1 if it runs from the pair's first cell to the other */
} link_crossing;

typedef LIST_OF(link_crossing) link_crossings;

struct subgrid_operator {
    mesh_operator base;
    const raster *grid;
    subgrid_arrays at;
    const subgrid_face **link_faces; /* NULL for those that only fill a block */
    LIST_OF(open_edge) edges;
    link_crossings measured, imposed;
    row_findings *found;
    owned_arrays owned;

    /* During a sweep. */
    const sweep *job;
    subgrid_sweep now;
};

static inline size_t place_of_cell(const subgrid_arrays *a, size_t cell) {
    return (cell / a->columns + 1) * a->stride + cell % a->columns;
}

/* The slot of a cell's face to the WEST, EAST, SOUTH or NORTH. */
static inline size_t slot_of_side(const subgrid_arrays *a, size_t cell, size_t towards) {
    return towards / 2 * a->places + place_of_cell(a, cell) + (towards == EAST) +
           (towards == NORTH) * a->stride;
}

/* Allocates the arrays, and fills in the ground and the links. */
swe_status swi_lay_out_subgrid(subgrid_operator *op);

/* Lists the blocks of a row that hold water, are beside some, or are fed; and empties the rest. */
void swi_choose_blocks(const subgrid_operator *op, size_t row);

/* Clears what a failed sweep has left, which may not be finite. */
void swi_forget_sweep(const subgrid_operator *op);

/* The acceleration that the scheme's sources give a row's water, if it has these velocities. */
swe_status swi_push_row(const subgrid_operator *op, size_t row, double time,
                        double *const velocity[AXES]);

/* The model's edges. They are listed; then in each sweep the levels are continued beyond them,
 * their fluxes are solved, and what the small cells add to those is kept within their laws. */
swe_status swi_list_edges(subgrid_operator *op, const numerics *with);
void swi_look_beyond_edges(const subgrid_operator *op);
swe_status swi_solve_edges(const subgrid_operator *op);
void swi_keep_outlets_one_way(const subgrid_operator *op);

/* The inner sets, in the same order. The last writes down what passed them, and the edges. */
swe_status swi_list_crossings(subgrid_operator *op, const numerics *with);
void swi_close_imposed_faces(const subgrid_operator *op);
void swi_impose_fluxes(const subgrid_operator *op);
void swi_keep_imposed_ways(const subgrid_operator *op);
void swi_note_flows(const subgrid_operator *op);

#endif
