/* What the raster's kernels work on. A tile is swept from south to north, and each stage trails the
 * one before, so that nothing but the result leaves the cache:
 *
 *   row j       load: depths and velocities
 *   row j − 1   slopes, predictor and fluxes; then the faces at steps, edges and banks are
 * corrected row j − 2   the outflow limiter row j − 3   the update
 *
 * A stage works on whole vectors, and on a halo beyond the columns that the next one needs. Values
 * at the very ends of that window are made from stale neighbours, and are never used.
 *
 * The kernels are compiled with `real` as a vector, so this header includes no arithmetic. */
#ifndef SWI_OPERATOR_RASTER_ROWS_H
#define SWI_OPERATOR_RASTER_ROWS_H

#include "operator/face_strips.h"
#include "operator/peak_fold.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { X, Y, AXES };
enum { BEHIND, AHEAD, WAYS };
enum { FLUX_LAG = 1, LIMITER_LAG, UPDATE_LAG, RING = UPDATE_LAG + 2 };

/* Cells are skipped or swept in blocks. The halo is a cell for the slopes, one for the fluxes, one
 * for the neighbours' outflows, and one that keeps a window a whole number of blocks. */
enum { BLOCK = 8, COLUMN_HALO = 4, WIDEST_WINDOW = WIDEST_STRIP + 2 * COLUMN_HALO };
enum { FIRST_INDEX = BLOCK + COLUMN_HALO }; /* of a tile's first column, in the strips */

typedef struct {
    strip depth, velocity[AXES];
} row_water;

/* Index i is a cell, or the face to its west or south. */
typedef struct {
    row_water start, midway;
    strip bed;
    strip step[AXES];  /* the bed ahead of the face less that behind */
    strip force[AXES]; /* of the level's slope in the cell */
    face_fluxes flux[AXES];
} row_strips;

/* Each four are by variable, in the frame of their axis. */
typedef struct {
    strip half[AXES][WAYS]
              [4];   /* half the slope towards each face; a linear scheme has only AHEAD */
    strip bed[AXES]; /* the sum of the bed's two jumps */
} row_slopes;

/* Places in a row: of whole vectors, or of single cells. */
typedef struct {
    size_t count;
    uint16_t index[WIDEST_WINDOW / 2 + 1];
} vector_list;

typedef struct {
    strip index;
    _Alignas(64) size_t count;
} cell_list;

/* The links of one layer. Each group is by corner from that at which the layer starts, or by end.
 */
typedef struct {
    cell_list vertices;
    strip bank, bed[4], depth[3], step[2], velocity[2][AXES], held[2], deepest;
    strip flow, carried[AXES], force[AXES];
} link_batch;

/* All that the one-pass kernel keeps from row to row. */
typedef struct {
    strip start[3][4];         /* depth, velocities and bed */
    strip north[4];            /* the last row's water at its northern faces */
    face_fluxes flux[2][AXES]; /* of the last two rows */
    strip force[2][AXES];
} pass_rows;

/* What structures impose on the row whose slopes and fluxes are being found. All else is zero. */
typedef struct {
    strip weight[AXES][2];   /* of its faces, by THIS_ROW and the other that matters */
    face_fluxes added[AXES]; /* the weighted fluxes, and those of the links along levees */
} imposed_row;

/* Along x the other row is the one to the south, and along y the one to the north. */
enum { THIS_ROW, OTHER_ROW };

/* A set of the tile's blocks that comes round at its ends, and so has room for the halos. */
static inline uint64_t mark_at(size_t i) {
    return (uint64_t)1 << (i + WIDEST_STRIP - FIRST_INDEX) / BLOCK % 64;
}

typedef struct {
    pass_rows pass;
    row_strips rows[RING];
    row_slopes slopes[2];
    strip jump[AXES][WAYS][4]; /* to the ghost states, and for plug-ins to every neighbour */
    strip per_depth, bend;     /* for plug-ins */
    face_water faces;          /* of one axis */
    strip face_bed[2];         /* on each side of them */
    step_faces steps;
    cell_list step_places; /* a face's index, times two, plus its axis */
    link_batch links[2];
    /* The vectors of the row that are in or beside water, and of those, the ones that have an edge
     * across the axis in hand, or may have a large step. */
    vector_list wet, at_edges, at_steps;
    uint64_t marks;          /* where `imposed` is not zero, by mark_at() */
    bool updates_by_imposed; /* the row that is being updated has an imposed face */
    imposed_row imposed;
} row_work;

/* The edges round the cells of a block that starts a halo to the west of a multiple of BLOCK. Each
 * word has a byte for each side, with a bit for each cell. A wall in an oblique bank is in both. */
typedef struct {
    uint32_t walls, open;
    uint32_t inside; /* of the edges behind, those that have the water on their LEFT, and RIGHT */
} block_edges;

static inline int edge_shift(int axis, int way) { return BLOCK * (WAYS * axis + way); }

/* The banks of a vertex's two layers, of which each has half. A vertex has the index of the cell to
 * its north-east, and its cells are its corners, anticlockwise from the south-west. Layer k lies in
 * k + 2 of them. Its bank is found from those of the 4 × 4 cells round the vertex that it covers.
 */
typedef uint64_t vertex_banks;
enum {
    BANK_NORMAL = 0, /* a byte each: 128 more than the sum of those cells' offsets, in half cells */
    BANK_CELLS = 16, /* a byte: their count, or zero if the layer needs no link */
    BANK_CORNER = 24,      /* two bits: the corner at which the layer starts */
    BANK_WALL_BEFORE = 26, /* the corner before that has no data */
    BANK_WALL_AFTER,       /* and that after its last */
    BANK_BITS = 32
};
enum { LAYERS = 2, CORNERS = 4 };

/* The methods that are compiled into the kernels. */
typedef enum { PLUGIN_SLOPES, MC, MINMOD, VAN_LEER, SUPERBEE, NO_SLOPES } built_in_limiter;
typedef enum { PLUGIN_FLUXES, HLLC, HLL, CENTRAL_UPWIND } built_in_flux;

/* Water that comes within cells, at `scale` times `field` (m/s). The field is NULL if none does. */
typedef struct {
    const double *field;
    double scale;
} cell_gain;
enum { GAINS = 2 };

/* A tile's sweep, as the kernels see it. The arrays are the mesh's. */
typedef struct {
    row_work *work;
    int origin; /* the column at index zero of the strips */
    int count[AXES];
    bool wraps[AXES];
    double gravity, dt, length[AXES], per_length[AXES];
    built_in_limiter limiter;
    built_in_flux flux;
    bool is_linear, predicts, climbs;
    bool sweeps_dry_land; /* since it may be wetted from within, or plug-ins take whole windows */
    const block_edges *edges; /* of the block at index zero of row zero */
    ptrdiff_t blocks_in_row;
    const vertex_banks *banks; /* NULL without links */
    const double *bed, *from[3];
    const double *base[3]; /* NULL for a rate */
    double *to[3];
    const double *roughness; /* NULL unless the kernels apply Manning's friction */
    double *peak;            /* NULL unless the sweep keeps the maxima */
    const double *mark;
    const peak_fold *flow_fold; /* NULL unless it keeps those of the flow too */
} row_sweep;

static inline row_strips *row_at(const row_sweep *s, int j) {
    return &s->work->rows[(unsigned)(j + 2 * RING) % RING];
}

/* The one-pass kernel keeps its rows half a block further east in the strips, where they are
 * aligned. */
static inline pass_rows *rows_of_pass(const row_sweep *s) {
    return SHIFTED(&s->work->pass, BLOCK - FIRST_INDEX % BLOCK);
}

static inline imposed_row *imposed_in(const row_sweep *s) {
    return SHIFTED(&s->work->imposed, BLOCK - FIRST_INDEX % BLOCK);
}

/* Where an index beyond the raster comes round to, or −1 if it is outside. */
static inline int wrapped(int index, int count, bool wraps) {
    if (index >= 0 && index < count) return index;
    return wraps && count > 0 ? (index % count + count) % count : -1;
}

/* The same, but outside it gives the nearest. */
static inline int nearest(const row_sweep *s, int axis, int index) {
    const int within = wrapped(index, s->count[axis], s->wraps[axis]);
    return within >= 0 ? within : index < 0 ? 0 : s->count[axis] - 1;
}

static inline size_t row_start(const row_sweep *s, int j) {
    return (size_t)nearest(s, Y, j) * (size_t)s->count[X];
}

static inline row_slopes *slopes_at(const row_sweep *s, int j) { return &s->work->slopes[j & 1]; }

static inline const block_edges *edges_of_row(const row_sweep *s, int j) {
    return s->edges + j * s->blocks_in_row;
}

/* Part of row j, by index in the strips. */
typedef struct {
    int j;
    size_t first, end;
} row_run;

/* The one-pass kernel reads so far into the mirror image of a row. */
enum { NARROWEST_FOR_ONE_PASS = 4 * BLOCK };

/* What it may find untrue: that a cell has no dry neighbour, that a face is wet
 * and has no large step, and that a cell neither is overdrawn nor becomes a film. */
enum { SHORE_CELL, ROUGH_FACE, DRAINED_CELL, DOUBTS };

/* What the kernels find in a row's new water. They add to the sets, which are of the tile's blocks.
 */
typedef struct {
    uint64_t wet, flowing, arrived;
    uint64_t doubted[DOUBTS]; /* within two cells of each kind of doubt */
    double fastest;           /* the greatest CFL rate, if it passes the one that is there */
} findings;

/* Those that take only a row work on its wet vectors. */
typedef struct {
    int lanes;
    /* Loads a run of whole blocks, finds the fluxes of the row before, and updates the blocks that
     * are `due` in the row before that. `gains` is NULL, or has GAINS items. */
    void (*one_pass)(const row_sweep *s, const cell_gain *gains, row_run run, uint64_t due,
                     findings *found);

    void (*load)(const row_sweep *s, row_run run);
    /* Adds to the wet vectors, and gives the others no water and no flux. */
    void (*find_wet)(const row_sweep *s, row_run run);
    void (*find_jumps)(const row_sweep *s, row_run run); /* for the plug-ins' slopes */
    void (*reconstruct)(const row_sweep *s, int j);
    /* Returns about which blocks have a face that may have a dry side or a large step. */
    uint64_t (*solve_faces)(const row_sweep *s, int j, int axis);
    /* These put the sides of some faces in `faces`, or add those at large steps to `steps`. */
    void (*find_sides)(const row_sweep *s, int j, int axis, const vector_list *vectors);
    void (*list_steps)(const row_sweep *s, int j, int axis);
    void (*impose)(const row_sweep *s, int j);
    void (*clear_imposed)(const row_sweep *s);
    void (*link_banks)(const row_sweep *s, int j); /* round the vertices to the cells' south-west */
    void (*list_overdrawn)(const row_sweep *s, row_run run, cell_list *found);
    void (*balance)(const row_sweep *s, row_run run, cell_list *films);
    void (*finalise)(const row_sweep *s, row_run run, findings *found);
} row_kernels;

extern const row_kernels swi_row_kernels_2, swi_row_kernels_4, swi_row_kernels_8;

#endif
