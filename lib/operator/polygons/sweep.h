/* A sweep over polygons has these phases, and the threads share each by strips of cells:
 *
 *   load → reconstruct → faces → (lines or corrections) → shares → update
 *
 * A strip sleeps while it and its neighbours are dry. Each value is written by one task, and sums
 * over a cell's sides keep their order, so the threads cannot change a bit. */
#ifndef SWI_OPERATOR_POLYGONS_SWEEP_H
#define SWI_OPERATOR_POLYGONS_SWEEP_H

#include "operator/cells.h"
#include "operator/compact.h"
#include "operator/corrections.h"
#include "operator/polygons/layout.h"
#include "operator/slopes.h"

/* So many cells have no more sides than a batch holds. */
enum { BLOCK_CELLS = STRIP_WIDTH / MOST_SIDES, POLYGON_SCRATCH = 8 };

/* A loop over the cells of a pack, which is to become one vector and not LANES copies. */
#define FOR_LANES(i) _Pragma("GCC unroll 1") FOR_EACH (i, LANES)

/* A raster's sides are east, north, west and south: along its two axes, and then against them. */
enum { AXES = 2 };

/* A dry cell has no depth and no velocity. */
typedef struct {
    double depth, u, v, bed;
} cell_values;

/* All that belongs to a side is in its own frame. */
typedef struct {
    double depth, normal, tangential, bed_rise;
} side_water;

/* Outwards, per metre. As in face_fluxes, the normal part lacks the cell's own pressure. */
typedef struct {
    double of[FLUX_PARTS];
} side_flux;

/* For a scheme that corrects an upwind flux. The terms are the three waves' fluxes, or the three
 * parts of an antidiffusive flux. `incoming` is what the far side has as `outgoing`. */
typedef struct {
    double outgoing[FLUX_PARTS], incoming[FLUX_PARTS];
    double speed[2], mean_tangential; /* of the waves */
    side_flux sent, received;         /* the corrections from this cell, and from beyond the rim */
} side_terms;

typedef struct {
    strip across[VARIABLES]; /* from each cell to the one beyond each side */
    strip behind[VARIABLES], ahead[VARIABLES], upper[VARIABLES], lower[VARIABLES], mean[VARIABLES];
    face_water faces, predicted_faces;
    face_fluxes fluxes;
    strip scratch[POLYGON_SCRATCH];
    rim_solution solved[STRIP_WIDTH];
    const listed_face *listed[STRIP_WIDTH];
    size_t cell[STRIP_ROOM];
    wide_strip wide;
    _Alignas(64) uint64_t border_fluxes; /* found by this worker in the sweep */
} polygon_workspace;

typedef struct {
    double fastest, infiltrated;
    uint64_t face_fluxes;
    span touched; /* whole packs, round its cells that are live or beside a live one */
    bool is_wet, is_awake, is_overdrawn;
} strip_state;

typedef struct {
    mesh_operator base;
    layout cells;
    bool linear, damps_whirls;

    /* For each cell. It is live if it has water or may be given some. */
    cell_values *start;
    uint8_t *is_live;
    double *midway_depth, *midway_u, *midway_v;
    double *share;      /* of its outflows that it can give */
    double *high_share; /* along each axis; only for a reconstruction of high order */

    /* For each side. */
    side_water *water, *predicted_water;
    side_flux *flux;
    side_terms *terms;

    /* For each strip. Its neighbours are a run of `beside`. */
    strip_state *strips;
    uint32_t *first_beside, *beside, *awake;
    size_t awake_count;
    strip_state *runs; /* for each task of a sweep over a part */

    polygon_workspace *workspaces;
    size_t workspace_count;
    compact_line *lines; /* only for a compact scheme */
    size_t line_count;
    const sweep *job;
    bool on_prediction; /* the first two phases are working on the job's predicted vector */
} polygon_operator;

/* One task of a phase. */
typedef struct {
    polygon_operator *op;
    const layout *cells;
    const sweep *job;
    const physics *with;
    polygon_workspace *work;
    strip_state *state;
    size_t index, first, end; /* the last strip ends in padding */
} polygon_strip;

typedef struct {
    const listed_face *first, *end;
} face_run;

/* Those of the cells from `first` up to `end`, which are whole packs. */
static inline face_run faces_of(const face_list *list, size_t first, size_t end) {
    return (face_run){list->all + list->first[first / LANES], list->all + list->first[end / LANES]};
}

/* Of an outer face; NULL at a wall. */
static inline const rim_condition *condition_at(const polygon_strip *s, const listed_face *face) {
    if (face->twin == NONE || s->job->conditions[face->twin].kind == RIM_WALL) return NULL;
    return &s->job->conditions[face->twin];
}

/* How many of the cells from `first` up to `end` are not padding. */
static inline size_t real_cells(const polygon_strip *s, size_t first, size_t end) {
    return (end < s->cells->mesh->cell_count ? end : s->cells->mesh->cell_count) - first;
}

/* From a cell to the one beyond a side, by variable. The velocities are along x and y. */
typedef struct {
    double of[VARIABLES];
} jump;

/* The level is differenced as depth plus bed, so that a high datum costs no precision. */
INLINE jump jump_between(const cell_values *own, const cell_values *other) {
    const double deeper = other->depth - own->depth;
    return (jump){{deeper, deeper + (other->bed - own->bed), other->u - own->u, other->v - own->v}};
}

/* Of the level, to the mirror image of a cell in an open face. */
double swi_rise_to_mirror(const polygon_strip *s, const listed_face *face);

/* To the image of a cell beyond an outer face. */
jump swi_jump_beyond(const polygon_strip *s, const listed_face *face);

/* Lists the strips beside each. */
swe_status swi_find_strips_beside(polygon_operator *op);

/* Lists the strips that the job must visit, and empties the others in its result. */
void swi_wake_strips(polygon_operator *op);

/* Up to BLOCK_CELLS cells in whole packs, whose slots follow one another in the workspace. */
typedef struct {
    size_t first, end;
} block;

/* Walks the strip's touched cells, from a block of zeros. */
static inline bool next_block(const polygon_strip *s, block *b) {
    const size_t end = (size_t)s->state->touched.to;
    b->first = b->end > 0 ? b->end : (size_t)s->state->touched.from;
    b->end = b->first + BLOCK_CELLS < end ? b->first + BLOCK_CELLS : end;
    return b->first < end;
}

/* Leaves the block's slopes in the workspace's `upper`, with the velocities' in each side's frame.
 */
swe_status swi_find_side_slopes(const polygon_strip *s, block b);

/* On a raster: what lies beyond a cell's `k`th side. */
line_link swi_raster_link(const polygon_strip *s, size_t cell, size_t k);

/* Moves the water at a block's sides from second order to a higher. */
swe_status swi_raster_raise_order(const polygon_strip *s, block b);

swe_status swi_raster_prepare_lines(polygon_operator *op, const physics *with);
swe_status swi_raster_correct_lines(polygon_operator *op);

/* While slopes are found, these scratch strips hold each side's own cell's depth, and its inverse.
 */
enum { OWN_DEPTH, PER_OWN_DEPTH };

/* Cuts the block's limited slopes where a skewed mesh would make them unstable. */
void swi_guard_slopes(const polygon_strip *s, block b);

/* Finds the strip's `touched` cells. */
void swi_touch_cells(const polygon_strip *s);

swe_status swi_polygons_load(const polygon_strip *s);
swe_status swi_polygons_reconstruct(const polygon_strip *s);
swe_status swi_polygons_solve_faces(const polygon_strip *s);
swe_status swi_polygons_correct(const polygon_strip *s);
swe_status swi_polygons_find_shares(const polygon_strip *s);
swe_status swi_polygons_update(const polygon_strip *s);
swe_status swi_polygons_settle(const polygon_strip *s);

/* Adds what the cells and their neighbours send to the fluxes of their sides. */
void swi_apply_corrections(const polygon_strip *s);

/* Cuts the outflows of the overdrawn among these cells. It writes to other strips too. */
void swi_hold_back(polygon_operator *op, span touched);

/* Lists the host's numbers of a run of cells in the workspace, for the scheme's sources. */
void swi_list_host_cells(const polygon_strip *s, size_t first, size_t count);

/* Finds the terms of the workspace's listed faces, which are ready for the flux. */
swe_status swi_find_terms(const polygon_strip *s, size_t count);

static inline bool keeps_slopes(const polygon_operator *op, const sweep *job) {
    return job->physics->within && op->base.stencil.keeps_slopes;
}

/* While faces are solved, this scratch strip holds the left cell's share of each. */
enum { LEFT_SHARE = POLYGON_SCRATCH - 1 };

INLINE void put_side(face_side *to, size_t i, const side_water *w, double normal,
                     double tangential) {
    to->depth[i] = w->depth;
    to->normal[i] = normal * w->normal;
    to->tangential[i] = tangential * w->tangential;
}

/* Solves the workspace's listed faces, which are ready for the flux, for both their sides. */
swe_status swi_add_inner_fluxes(const polygon_strip *s, size_t count);

/* Where neighbours keep their slopes: solves the part's borders from `first` up to `end`. */
swe_status swi_polygons_solve_borders(const polygon_strip *s);

size_t swi_polygon_crossings(const mesh_operator *base, size_t cell, crossing found[MOST_SIDES]);
cell_water swi_polygon_passed(const mesh_operator *base, const sweep *job, size_t cell,
                              size_t side_number, datum still);

double swi_polygon_signal_rate(const layout *cells, double gravity, size_t cell, cell_water held);

#endif
