/* What the sub-grid kernels work on. They are compiled with `real` as a vector, so this header
 * includes no arithmetic.
 *
 * Cells lie at *places* in rows of whole blocks, with a ring of empty places round the grid. A face
 * has a *slot*: first those to the west of each place, then those to the south, then the links. */
#ifndef SWI_OPERATOR_SUBGRID_ARRAYS_H
#define SWI_OPERATOR_SUBGRID_ARRAYS_H

#include "operator/strips.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { X, Y, AXES };
enum { CELLS_IN_BLOCK = 8 };

/* The sill of a face that is closed, and of one that reflects the water. */
#define CLOSED 1e30
#define WALLED 2e30

/* A block's flags. */
enum { IS_SWEPT = 1, HAS_OPEN_EDGE = 2, HAS_SMALL_CELL = 4, IS_OVERDRAWN = 8, IS_FED = 16 };

/* One link, or none, for each cell of a block. */
typedef struct {
    uint32_t slot[CELLS_IN_BLOCK], place[CELLS_IN_BLOCK];
    uint32_t own[CELLS_IN_BLOCK], other[CELLS_IN_BLOCK]; /* the two sides, in an array by side */
    double outwards[CELLS_IN_BLOCK];                     /* 1, −1, or 0 for none */
    double to[AXES][CELLS_IN_BLOCK], per_distance[CELLS_IN_BLOCK];
} link_layer;

/* The rows of their tables that a block's cells or faces last used. Each holds up to its `end`,
 * which is an area for a cell and a depth for a face. */
typedef double by_lane[CELLS_IN_BLOCK];

typedef struct {
    by_lane area, end, depth, width, widening, perimeter, lengthening;
} cell_rows;

typedef struct {
    by_lane depth, end, area, width, widening, moment;
} face_rows;

typedef struct {
    size_t columns, stride, places, slots;
    double length[AXES];
    /* Where cells split pixels, their lowest pixels may be nearer than their centres. A level's
     * fall over this length makes up for that. */
    double generous_length[AXES];

    /* By block. */
    uint8_t *flags, *holds; /* the second has a bit for each cell with any water */
    uint32_t *first_layer;
    link_layer *layers;
    cell_rows *cell_rows;
    face_rows *face_rows;

    /* By row: its blocks that are swept, and its links, which fill whole blocks. */
    uint32_t *swept, *swept_count, *first_link;

    /* By link. */
    uint32_t *link_place[2];
    double *link_to[AXES], *link_per_distance;

    /* By place: the ground. `relief` is the most that a sheet can fall over the cell. */
    double *cover, *top, *relief, *per_range, *bed_slope[AXES], *roughness;

    /* By place: the water at the start. The rest of the first line follows from the mass. */
    double *mass, *level, *depth, *wet, *radius;
    double *velocity[AXES];

    /* By place: what a sweep finds. */
    double *gain, *push[AXES]; /* rain and inflows, and the sources' acceleration */
    double *sheet, *spread;    /* the shares of the water that run as one, and lie evenly */
    double *pull[AXES], *midway_level, *midway[AXES];
    double *level_slope[AXES], *velocity_slope[AXES][AXES]; /* of which velocity, and along what */
    double *net, *slack, *rise[2], *share[2]; /* the last two are each written from the other */

    /* By slot. */
    double *sill, *bank, *crest_share; /* as in a subgrid_face */
    double *edge_head,
        *edge_rise; /* over an open edge's sill, or zero; and to the level beyond it */
    double *flow, *carried[AXES], *least_area;

    /* By side: `slots` for the cells behind the faces, and as many for those ahead. The thrust is
     * the flux of momentum less the side's own pressure, and less what the flow carries. */
    double *thrust, *stiffness, *sweep_rate;
} subgrid_arrays;

static inline size_t blocks_in_row(const subgrid_arrays *a) { return a->stride / CELLS_IN_BLOCK; }

static inline bool is_swept(const subgrid_arrays *a, size_t place) {
    return a->flags[place / CELLS_IN_BLOCK] & IS_SWEPT;
}

/* Rows count from the empty one to the south. */
static inline size_t cell_at_place(const subgrid_arrays *a, size_t row, size_t place) {
    return (row - 1) * a->columns + (place - row * a->stride);
}

typedef struct subgrid_operator subgrid_operator;

/* One sweep, as the kernels see it. */
typedef struct {
    subgrid_arrays at;
    const subgrid_operator *op;
    size_t first_row; /* of the whole */
    double g, dt;
    bool has_friction, has_sources, has_losses;
    const double *bed, *from[3], *rain, *inflow;
    double *to[3];
    double rain_scale;
    int turn; /* which of a pair of arrays is read; and for small cells, which colour is relaxed */
    bool is_last_turn;
} subgrid_sweep;

/* What a row's task finds. */
typedef struct {
    double fastest, rained, infiltrated;
    bool has_small_cell, is_overdrawn;
} row_findings;

typedef void (*row_phase)(const subgrid_sweep *s, size_t row, row_findings *found);

/* In the order of a step. `finalise` stands alone. */
enum {
    TAKE_WATER,
    FIND_SLOPES,
    FIND_FLUXES,
    FIND_SMALL_CELLS,
    RELAX_SMALL_CELLS,
    HAND_ON,
    LIMIT_OUTFLOWS,
    COUNT_INFLOWS,
    UPDATE,
    FINALISE,
    PHASES
};

extern const row_phase swi_subgrid_phases_2[], swi_subgrid_phases_4[], swi_subgrid_phases_8[];

/* The kernels call these for the cells or faces from a place or a slot on, which have the bits of
 * `lanes`. The first two copy the rows that hold the cells' masses, and these depths on faces. */
void swi_find_cell_rows(const subgrid_operator *op, size_t row, size_t place, unsigned lanes);
void swi_find_face_rows(const subgrid_operator *op, size_t slot, unsigned lanes,
                        const double *depths);

/* Turns rises of the level into the mean wet shares over them. */
void swi_wet_over_rise(const subgrid_operator *op, size_t row, size_t place, unsigned lanes,
                       double *rises);

/* Takes the sinks and the infiltration from the masses. */
void swi_take_losses(const subgrid_operator *op, size_t row, size_t place, unsigned lanes,
                     row_findings *found);

/* The blocks of a row, from the first up to the second, outside which the state has no water. */
void swi_blocks_in_use(const subgrid_operator *op, size_t row, size_t blocks[2]);

#endif
