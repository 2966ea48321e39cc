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
#include "operator/raster/edges.h"
#include "operator/slopes.h"

enum {
    RING = 4,
    SCRATCH_STRIPS = CELL_WORK_STRIPS + EXCHANGES + 1,
    WIDEST_WINDOW = STRIP_WIDTH + 2 * COLUMN_HALO
};

typedef struct {
    strip depth, velocity[AXES];
} row_water;

/* Index i is a cell, or the face to its west or south. */
typedef struct {
    row_water start;     /* a dry cell has a depth of zero here */
    row_water predicted; /* half a step on */
    strip bed, per_depth;
    strip level_force[AXES]; /* g h times the rise of the level across the cell */
    face_fluxes flux[AXES];
} row;

typedef struct {
    strip jump[VARIABLES], upper[VARIABLES], lower[VARIABLES], mean[VARIABLES];
} row_stencil;

/* One worker's strips. */
typedef struct {
    row rows[RING];
    row_stencil along_x, along_y[2]; /* needed for one row and for two */
    face_water faces;
    face_fluxes at_edges;
    strip scratch[SCRATCH_STRIPS];
    strip fastest, infiltrated; /* by column, over the tile */
    size_t cell[STRIP_ROOM];
} workspace;

typedef struct {
    const sweep *job;
    const raster *grid;
    const tiling *tiles;
    const edge_map *edges;
    workspace *work;
    tile tile;
    int32_t isa;
    bool linear;
    double per_length[AXES]; /* 1/dx and 1/dy */
} pipeline;

static inline row *row_at(const pipeline *p, int j) {
    return &p->work->rows[(j + 2 * RING) % RING];
}

static inline row_stencil *stencil_at(const pipeline *p, int axis, int j) {
    return axis == X ? &p->work->along_x : &p->work->along_y[j & 1];
}

static inline slopes slopes_at(const pipeline *p, int axis, int j) {
    row_stencil *s = stencil_at(p, axis, j);
    return (slopes){p->linear ? s->upper : s->lower, s->upper, p->linear ? s->upper : s->mean};
}

/* The index of a column in the strips. */
static inline size_t index_of(const pipeline *p, int column) {
    int index = column - p->tile.columns.from + COLUMN_HALO + LANES;
    return (size_t)index;
}

/* The water from which the fluxes are made. */
static inline const row_water *midway(const pipeline *p, const row *r) {
    return p->job->mode == SWEEP_PREDICTED ? &r->predicted : &r->start;
}

/* (|u| + c)/dx + (|v| + c)/dy, which is NaN for a negative depth. */
INLINE double raster_signal_rate(double g, double per_dx, double per_dy, double h, double qx,
                                 double qy) {
    return (fabs(qx) * per_dx + fabs(qy) * per_dy) / greater(h, DRY_DEPTH) +
           sqrt(g * h) * (per_dx + per_dy);
}

/* A row of a mesh-sized field, wrapped or padded with `fill`; copied to `scratch` if need be. */
const double *swi_fetch(const pipeline *p, const double *field, int j, span window, double fill,
                        double *scratch);

/* The cells' indices in the mesh, in the workspace; beyond the raster, those of the nearest. */
const size_t *swi_fetch_indices(const pipeline *p, int j, span window);

void swi_load_row(const pipeline *p, int j, span window);
void swi_find_jumps(const pipeline *p, int axis, int j, span window);
swe_status swi_reconstruct_row(const pipeline *p, int j, span window);
swe_status swi_find_fluxes(const pipeline *p, int axis, int j, span window);
void swi_drain_row(const pipeline *p, int j, span window);
swe_status swi_update_row(const pipeline *p, int j, span cells);

/* Stills the dry cells of a strip, trims its span, and raises the workspace's `fastest`. */
void swi_settle_row(const pipeline *p, vector *state, int j);

#endif
