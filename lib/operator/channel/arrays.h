/* What the operator keeps of a channel: an array for each field, with a value for each cell. Loops
 * may read one value beyond either end. */
#ifndef SWI_OPERATOR_CHANNEL_ARRAYS_H
#define SWI_OPERATOR_CHANNEL_ARRAYS_H

#include "core/owned.h"
#include "mesh/channel.h"
#include "methods/scheme.h"

/* A cell has a table at each end, and this one. */
enum { CENTRE = ENDS, PLACES };

/* A copy of one row of each cell's table, field by field, so that a loop over cells vectorises. A
 * depth seldom leaves its row in a step. Each use of a table has its own copy, and first brings it
 * up to date, so no result depends on what the copy held before. */
typedef struct {
    const channel_cell *cells;
    int place;
    bool by_area;  /* and not by depth */
    bool is_fixed; /* no table has a second row */
    uint32_t *row;
    double *next_start; /* the depth or area at which the next row starts */
    double *depth, *width, *widening, *area, *moment;
    double *perimeter, *lengthening, *least_carrying; /* only by area */
    double *momentum_area, *momentum_width; /* only where β is needed, and may not be 1 */
} row_cache;

static inline const section *table_of(const row_cache *c, size_t cell) {
    return c->place == CENTRE ? c->cells[cell].shape : c->cells[cell].face_shape[c->place];
}

/* Makes the rows of `count` cells those that hold these depths or areas. */
void swi_follow_rows(int32_t isa, const row_cache *c, size_t first, size_t count,
                     const double *values);

/* Without what friction needs. */
INLINE section_row cached_row(const row_cache *c, size_t cell) {
    return (section_row){.depth = c->depth[cell],
                         .width = c->width[cell],
                         .widening = c->widening[cell],
                         .area = c->area[cell],
                         .moment = c->moment[cell]};
}

/* For the depth that was last followed. */
INLINE wetted cached_wetted(const row_cache *c, size_t cell, double depth) {
    const section_row row = cached_row(c, cell);
    const wetted w = wetted_to_depth(&row, depth);
    return (wetted){w.depth, w.area, w.width, w.moment, NULL};
}

/* For water in the row that was last followed. */
INLINE velocity_profile cached_profile(const row_cache *c, size_t cell, wetted w) {
    const section_row row = {.depth = c->depth[cell],
                             .momentum_area = c->momentum_area[cell],
                             .momentum_width = c->momentum_width[cell]};
    return profile_in_row(&row, w);
}

/* For any depth, from the table itself. */
INLINE wetted wetted_near(const row_cache *c, size_t cell, double depth) {
    return section_near(table_of(c, cell), depth, c->row[cell]);
}

enum { SLOW, FAST, WAVES };

/* A dry cell has only a width. */
typedef struct {
    double *depth, *area, *width, *velocity, *discharge;
} reach_water;

/* The water that is reconstructed at one end of each cell. */
typedef struct {
    double *depth, *velocity, *bed_rise;
} end_water;

/* One of each cell's two faces, as that cell sees it. */
typedef struct {
    size_t *neighbour;      /* or NO_CELL at a boundary */
    size_t *boundary_index; /* or NO_CELL */
    double *scale;          /* the cell's length over the distance to the next centre */

    end_water water;
    double *carried;         /* β A u² of that water */
    double *mass, *momentum; /* the fluxes downstream, as in face_fluxes */
    double *start_area;      /* the face's A at the depth of the cell's `start` */
    double *passing;         /* its A B there */

    /* The face's table at the depth of `start` and at that of `water`; the cell's at the latter. */
    row_cache start_rows, water_rows, inner_rows;
} cell_faces;

/* What MacCormack's corrector keeps. */
typedef struct {
    reach_water predicted;
    end_water predicted_end[ENDS];
    double
        *term[2][2]; /* at the downstream face, from the left and the right: water and momentum */
} split_cells;

/* The fluxes that cells keep for several steps, and the water at their faces at that time. */
typedef struct {
    double *mass[ENDS], *momentum[ENDS];
    double *force; /* within the cell */
    double *area[ENDS], *height[ENDS];
} frozen_cells;

typedef struct {
    bool is_compound;   /* β is not 1 in some row of some table */
    owned_arrays owned; /* one block for all the arrays; and the operator's others */
    const double *bed;  /* the mesh's, which refinement moves. It has nothing beyond its ends */
    double *length, *per_length, *bend;
    double *bankfull;           /* the depth above which β is not 1, or infinity */
    size_t *next_boundary_cell; /* from this cell on; or the number of cells */
    cell_faces face[ENDS];

    reach_water start, midway;
    row_cache rows;         /* the cell's table, by area */
    row_cache flux_rows[2]; /* its downstream face's, at the two depths that the flux is given */
    double *level_slope, *level_force;
    double *taper;         /* the upstream face's area less the other's, over their sum */
    double *friction;      /* on the whole cell at the start, for a bed treatment that moves it */
    double *outflow_share; /* of its outflows that it can give */
    double *old_depth, *old_velocity; /* of `start`, for its neighbours while that is updated */
    double *through;                  /* the mean flow through its faces */
    double *rain, *infiltration;      /* per length, for the sweep */

    /* Each of the rest is there only for a scheme that needs it. */
    double *wave_speed[WAVES], *wave_gradient[WAVES]; /* at its downstream face; of a wave's flux */
    double *high_share;
    split_cells split;
    frozen_cells frozen;
} reach_cells;

swe_status swi_channel_lay_out(const channel *c, const swe_scheme *scheme, reach_cells *cells);

#endif
