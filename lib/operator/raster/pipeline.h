/* The sweep of one tile, round the kernels of rows.h. */
#ifndef SWI_OPERATOR_RASTER_PIPELINE_H
#define SWI_OPERATOR_RASTER_PIPELINE_H

#include "operator/cells.h"
#include "operator/raster/banks.h"
#include "operator/raster/mask.h"

enum { SCRATCH_STRIPS = CELL_WORK_STRIPS + EXCHANGES + 1 };
enum { SHORTEST_TASK = 8, TALLEST_TASK = 256 }; /* in rows */

/* One worker's strips. */
typedef struct {
    row_work kernels;
    strip scratch[SCRATCH_STRIPS], mean_slope[VARIABLES];
    strip infiltrated;
    face_fluxes at_edges;
    size_t cell[STRIP_ROOM];
} workspace;

/* How many cells were updated, by the way that they took. */
typedef struct {
    uint64_t in_one_pass, by_stages;
} update_count;

typedef struct {
    double fastest;
    update_count updated;
} tile_result;

typedef struct {
    row_sweep rows, at_rest; /* the latter has no friction */
    row_sweep passing;       /* has friction, though the stages may leave it to batches */
    cell_gain gains[GAINS];  /* for the one-pass kernel */
    const row_kernels *kernels;
    const sweep *job;
    const raster *grid;
    const tiling *tiles;
    const edge_map *edges;
    const imposed_map *imposed;
    active_mask *mask;
    workspace *work;
    double *infiltrated; /* out: for each strip, the sum of its cells' real losses (m/s) */
    tile tile;
    bool allows_one_pass, has_gains;
    bool finishes_in_batches; /* the cells have more within them than the kernels apply */
} pipeline;

/* The index of a column in the strips. */
static inline size_t index_of(const pipeline *p, int column) {
    const int index = column - p->rows.origin;
    return (size_t)index;
}

static inline row_run run_of(const pipeline *p, int j, span columns) {
    return (row_run){j, index_of(p, columns.from), index_of(p, columns.to)};
}

static inline bool is_in_raster(const pipeline *p, int axis, int index) {
    return wrapped(index, p->rows.count[axis], p->rows.wraps[axis]) >= 0;
}

static inline bool take_window(const pipeline *p, blocks *left, span *window) {
    if (!take_run(left, p->tile.columns.from, window)) return false;
    *window = widened(*window, COLUMN_HALO);
    return true;
}

/* Runs a statement with each run of a set of blocks, and its halo, as `w`. */
#define FOR_WINDOWS(set) for (blocks left = (set); take_window(p, &left, &w);)

size_t swi_most_tasks(const tiling *tiles);

/* Cuts these rows into tiles by where the water is, and returns how many that took. No result
 * depends on the cuts. `active` may be NULL. */
size_t swi_cut_into_tasks(const tiling *tiles, span rows, const sweep *job, const blocks *active,
                          tile *tasks);

/* `land` has a span for each strip, round its cells that have data. */
swe_status swi_sweep_tile(const pipeline *p, const span *land, tile_result *result);

/* The cells' indices in the mesh, in the workspace; beyond the raster, those of the nearest. */
const size_t *swi_list_row_cells(const pipeline *p, int j, span window);

/* The stages of a row, in their order. A window is a run of blocks with its halo. */
swe_status swi_reconstruct_row(const pipeline *p, int j, blocks set);
swe_status swi_find_row_fluxes(const pipeline *p, int j, blocks set, bool *was_rough);
void swi_limit_row_outflows(const pipeline *p, int j, span window);
swe_status swi_update_row(const pipeline *p, int j, span cells, findings *found);
void swi_record_row_flows(const pipeline *p, int j, span cells);

/* These lay out what is imposed on a row, unless none of it is near these blocks, before its slopes
 * are found. The kernels must clear it once the row has its fluxes. */
void swi_impose_on_staged_row(const pipeline *p, int j, blocks set);
void swi_impose_on_passed_row(const pipeline *p, int j, blocks set);

/* These write the flows of the inner sets' faces, for cells that the stages are about to update, or
 * that the one-pass kernel just has. Where that kernel is doubted, the stages write them again. */
void swi_measure_staged_row(const pipeline *p, int j, span cells);
void swi_measure_passed_row(const pipeline *p, int j, blocks updated);

#endif
