/* A tile is swept from south to north through five stages, each a row behind the one before, so
 * that nothing but the result leaves the cache:
 *
 *   load → reconstruct (slopes, predictor) → fluxes → drain (limit outflows) → update
 *
 * A stage works on whole vectors, a halo beyond the columns that the next stage needs. Values at
 * the very ends of that window are made from stale neighbours, and are never used. */
#ifndef SWI_OPERATOR_RASTER_PIPELINE_H
#define SWI_OPERATOR_RASTER_PIPELINE_H

#include "core/kernel.h"
#include "operator/cells.h"
#include "operator/faces.h"
#include "operator/raster/banks.h"
#include "operator/raster/rest.h"
#include "operator/slopes.h"
#include "operator/steps.h"

enum {
    RING = 4,
    SCRATCH_STRIPS = CELL_WORK_STRIPS + EXCHANGES + 1,
    WIDEST_WINDOW = WIDEST_STRIP + 2 * COLUMN_HALO
};

typedef struct {
    strip depth, velocity[AXES];
} row_water;

/* Half the slopes along an axis: the rise from the face behind to the centre, that from the centre
 * to the face ahead, and their mean. A linear scheme has only `upper`. */
typedef struct {
    strip upper[VARIABLES], lower[VARIABLES], mean[VARIABLES];
    strip face_depth; /* the mean of the two faces' */
} row_rises;

/* Index i is a cell, or the face to its west or south. */
typedef struct {
    row_water start; /* a dry cell has a depth of zero here */
    strip bed;
    row_water predicted; /* half a step on */
    row_rises rises[AXES];
    face_fluxes flux[AXES];
} row;

/* What passes round a vertex of a bank in a step, per area of a cell. */
typedef struct {
    int column;
    uint8_t giver, taker; /* corners */
    double depth, carried[AXES];
    double impulse[AXES]; /* on each of the two cells */
} bank_link;

/* Of the vertices to the south of a row. */
typedef struct {
    bool is_rough; /* some face of the row, or to its south, may have a large step or a dry side */
    size_t count;
    bank_link all[LAYERS * WIDEST_WINDOW];
} link_row;

/* A fused kernel chooses its variant for so many cells at a time. */
enum { BLOCK = 4 * LANES };

/* One worker's strips. */
typedef struct {
    row rows[RING];
    strip jump_x[VARIABLES], jump_y[2][VARIABLES]; /* across faces, for plug-ins */
    face_water faces;
    face_fluxes at_edges;
    step_faces steps;
    link_row links[RING];
    strip scratch[SCRATCH_STRIPS];
    strip fastest; /* by column, over the tile */
    strip infiltrated;
    size_t cell[STRIP_ROOM];
    int64_t was_shallow[3 * LANES]; /* by block, in the last row */
} workspace;

typedef struct {
    const sweep *job;
    const raster *grid;
    const tiling *tiles;
    const edge_map *edges;
    bank_pattern (*banks)[LAYERS]; /* NULL without links */
    rest_map *rest;
    workspace *work;
    double *infiltrated; /* out: for each strip, the sum of its cells' real losses (m/s) */
    tile tile;
    int32_t isa;
    bool linear, is_fused;
    double per_length[AXES]; /* 1/dx and 1/dy */
} pipeline;

static inline row *row_at(const pipeline *p, int j) { return &p->work->rows[(unsigned)j % RING]; }

/* A wall that is linked along its bank reflects nothing, just as high dry ground does not. */
static inline bool is_dry_bank(const pipeline *p, const edge *e) {
    return p->banks && e->is_oblique;
}

static inline link_row *links_at(const pipeline *p, int j) {
    return &p->work->links[(unsigned)j % RING];
}

static inline bool has_links(const pipeline *p, int j) {
    return links_at(p, j)->count + links_at(p, j + 1)->count > 0;
}

static inline slopes rises_at(const pipeline *p, int axis, int j) {
    row_rises *r = &row_at(p, j)->rises[axis];
    return (slopes){p->linear ? r->upper : r->lower, r->upper, p->linear ? r->upper : r->mean};
}

/* The index of a column in the strips. */
static inline size_t index_of(const pipeline *p, int column) {
    int index = column - p->tile.columns.from + COLUMN_HALO + LANES;
    return (size_t)index;
}

/* The three columns and rows round a place, which may be wrapped; −1 where they are outside. */
typedef struct {
    const uint8_t *active;
    size_t columns;
    int column[3], row[3];
} block_of_cells;

INLINE block_of_cells block_around(const pipeline *p, int column, int j) {
    const int columns = p->tiles->columns, rows = p->tiles->rows;
    block_of_cells found = {
        p->grid->mesh.active, (size_t)columns, {column - 1, column, column + 1}, {j - 1, j, j + 1}};
    if (column > 0 && column + 1 < columns && j > 0 && j + 1 < rows) return found;
    for (int k = 0; k < 3; k++) {
        found.column[k] = wrapped(found.column[k], columns, p->edges->wraps[X]);
        found.row[k] = wrapped(found.row[k], rows, p->edges->wraps[Y]);
    }
    return found;
}

/* The index in the mesh of the cell at an offset from that place; NO_CELL if it is not active. */
INLINE size_t cell_near(const block_of_cells *around, int east, int north) {
    const int column = around->column[1 + east], line = around->row[1 + north];
    const size_t cell = (size_t)line * around->columns + (size_t)column;
    return (column | line) >= 0 && around->active[cell] ? cell : NO_CELL;
}

/* The water from which the fluxes are made. */
static inline const row_water *midway(const pipeline *p, const row *r) {
    return p->job->mode == SWEEP_PREDICTED ? &r->predicted : &r->start;
}

/* (|u| + c)/dx + (|v| + c)/dy, which is NaN for a negative depth. */
INLINE double raster_cfl_rate(double g, double per_dx, double per_dy, double h, double qx,
                              double qy) {
    return (fabs(qx) * per_dx + fabs(qy) * per_dy) / greater(h, DRY_DEPTH) +
           sqrt((g * (per_dx + per_dy) * (per_dx + per_dy)) * h);
}

/* Pieces of mesh-sized rows that the next stages will need. A tile's rows lie too far
 * apart for the processor to see the next one coming, and to ask for a whole one at once stalls it.
 * So a stage asks for a block of each as it computes a block. */
typedef struct {
    size_t count;
    const double *of[CONSERVED + 1];
} upcoming;

INLINE void ask_for(const upcoming *rows, size_t first, size_t count) {
    for (size_t n = 0; n < rows->count; n++)
        UNROLLED for (size_t i = 0; i < count; i += LANES)
            __builtin_prefetch(rows->of[n] + first + i, 0, 2);
}

/* A row of a mesh-sized field, wrapped or padded with `fill`; copied to `scratch` if need be. */
const double *swi_fetch(const pipeline *p, const double *field, int j, span window, double fill,
                        double *scratch);

/* The cells' indices in the mesh, in the workspace; beyond the raster, those of the nearest. */
const size_t *swi_fetch_indices(const pipeline *p, int j, span window);

void swi_load_row(const pipeline *p, int j, span window);
swe_status swi_reconstruct_row(const pipeline *p, int j, span window, const upcoming *next);
swe_status swi_find_fluxes(const pipeline *p, int axis, int j, span window, const upcoming *next);
void swi_drain_row(const pipeline *p, int j, span window);
swe_status swi_update_row(const pipeline *p, int j, span cells);

/* Finds the links round the vertices to the south of a row. */
void swi_link_banks(const pipeline *p, int j, span window);

/* Takes what the links draw from some cells of a row off a strip of their depths. */
void swi_deduct_links(const pipeline *p, int j, span cells, double *depth);

/* Adds the links to the water of some cells of a row. Its arrays start at the first of them. */
void swi_apply_links(const pipeline *p, int j, span cells, double *const *stored);

/* Stills the dry ones of some cells of the result, and raises the workspace's `fastest`. */
void swi_finalise_cells(const pipeline *p, int j, span cells);

/* Does the same for blocks that are not swept, whose water is to stay as it is. */
void swi_keep_sleeping(const pipeline *p, int j, blocks sleeping);

/* The same for a strip that was not swept last time either. */
void swi_sleep_on(const pipeline *p, int j);

/* Notes which of the blocks that were swept are plainly not at rest. */
void swi_note_swept(const pipeline *p, int j, blocks swept);

#endif
