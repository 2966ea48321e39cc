/* A sweep over polygons has these phases, and the threads share each by strips of cells:
 *
 *   load → reconstruct → faces → (lines or corrections) → outflow limiter → update
 *
 * With the fused kernel for the fluxes, all after the first make one pass over memory.
 *
 * A strip is inactive while it and its neighbours are dry. Each value is written by one task, and
 * sums over a cell's sides keep their order, so the threads cannot change a bit. */
#ifndef SWI_OPERATOR_POLYGONS_SWEEP_H
#define SWI_OPERATOR_POLYGONS_SWEEP_H

#include "operator/cells.h"
#include "operator/corrections.h"
#include "operator/high_order.h"
#include "operator/polygons/layout.h"
#include "operator/slopes.h"
#include "operator/steps.h"
#include "physics/reconstruction.h"

#include <stdatomic.h>

typedef struct {
    double *depth, *u, *v;
} cell_arrays;

INLINE primitive primitive_at(cell_arrays all, size_t cell) {
    return (primitive){all.depth[cell], all.u[cell], all.v[cell]};
}

INLINE void put_primitive(cell_arrays all, size_t cell, primitive w) {
    all.depth[cell] = w.depth;
    all.u[cell] = w.u;
    all.v[cell] = w.v;
}

INLINE conserved conserved_in(water all, size_t cell) {
    return (conserved){all.of[MASS][cell], all.of[MOMENTUM_X][cell], all.of[MOMENTUM_Y][cell]};
}

INLINE void put_conserved(water all, size_t cell, conserved w) {
    all.of[MASS][cell] = w.h;
    all.of[MOMENTUM_X][cell] = w.qx;
    all.of[MOMENTUM_Y][cell] = w.qy;
}

INLINE primitive in_frame(vector2 normal, primitive w) {
    const vector2 velocity = into_frame(normal, w.u, w.v);
    return (primitive){w.depth, velocity.x, velocity.y};
}

/* The sides' water and fluxes are stored by slots, as the geometry is. A flux is outwards and per
 * metre. As in face_fluxes, its normal part lacks the cell's own pressure. */
typedef struct {
    double depth[LANES], normal[LANES], tangential[LANES], bed_rise[LANES];
} water_slot;

typedef struct {
    double of[FLUX_PARTS][LANES];
} flux_slot;

INLINE side_water water_in(const water_slot *slot, size_t i) {
    return (side_water){slot->depth[i], slot->normal[i], slot->tangential[i], slot->bed_rise[i]};
}

INLINE side_water water_at(const water_slot *all, size_t side_number) {
    return water_in(&all[side_number / LANES], side_number % LANES);
}

INLINE void put_water(water_slot *slot, size_t i, side_water w) {
    slot->depth[i] = w.depth;
    slot->normal[i] = w.normal;
    slot->tangential[i] = w.tangential;
    slot->bed_rise[i] = w.bed_rise;
}

INLINE face_flux flux_in(const flux_slot *slot, size_t i) {
    return (face_flux){slot->of[WATER_FLUX][i], slot->of[NORMAL_FLUX][i],
                       slot->of[TANGENTIAL_FLUX][i]};
}

INLINE void store_flux(flux_slot *slot, size_t i, face_flux f) {
    slot->of[WATER_FLUX][i] = f.mass;
    slot->of[NORMAL_FLUX][i] = f.momentum;
    slot->of[TANGENTIAL_FLUX][i] = f.tangential;
}

/* For a scheme that corrects an upwind flux. The terms are the three waves' fluxes, or the three
 * parts of an antidiffusive flux. `incoming` is what the far side has as `outgoing`. */
typedef struct {
    double outgoing[FLUX_PARTS], incoming[FLUX_PARTS];
    double speed[2], mean_tangential; /* of the waves */
    face_flux sent, received; /* the corrections from this cell, and from beyond the boundary */
} side_terms;

/* So many cells have no more sides than a batch holds. */
enum { BLOCK_CELLS = STRIP_WIDTH / MOST_SIDES, POLYGON_SCRATCH = 8 };

/* A raster's sides are east, north, west and south: along its two axes, and then against them. */
enum { AXES = 2 };

enum { INTERFACE_BATCH = 128 };

typedef struct {
    double depth[INTERFACE_BATCH], u[INTERFACE_BATCH], v[INTERFACE_BATCH];
} interface_cells;

/* Some interfaces of a subdomain, each from a cell of its own to a far one. */
typedef struct {
    _Alignas(64) uint32_t pair[INTERFACE_BATCH];
    double normal_x[INTERFACE_BATCH], normal_y[INTERFACE_BATCH]; /* out of the far cell */
    double own_depth[INTERFACE_BATCH], own_rise[INTERFACE_BATCH];
    interface_cells
        lead; /* the own cell's change in half the step, if the far one is to follow it */

    /* The far cell, in its last sweep and at the time of the fluxes. */
    water_slot old_side[INTERFACE_BATCH / LANES];
    interface_cells old;
    double now[CONSERVED][INTERFACE_BATCH];
    double far_force[INTERFACE_BATCH]; /* of its pressure and its level's rise */
} interface_batch;

/* How often a worker has taken each way through the kernels, so that a test can tell which ran. */
typedef struct {
    size_t general_slopes, deep_slopes, uniform_slopes, fused_fluxes, listed_fluxes;
    size_t large_steps, limited_outflows, films;
} kernel_counts;

typedef struct {
    strip across[VARIABLES]; /* from each cell to the one beyond each side */
    strip behind[VARIABLES], ahead[VARIABLES], upper[VARIABLES], lower[VARIABLES], mean[VARIABLES];
    water_slot facing[STRIP_WIDTH / LANES]; /* the water beyond each side */
    size_t offset[STRIP_WIDTH];             /* of that water, in bytes */
    face_water faces, predicted_faces;
    face_fluxes fluxes;
    strip far_tangential; /* only with structures: that flux as the right sides feel it */
    step_faces steps;
    uint32_t side[STRIP_WIDTH]; /* the left one of each of the faces */
    strip scratch[POLYGON_SCRATCH];
    boundary_solution solved[STRIP_WIDTH];
    const listed_face *listed[STRIP_WIDTH];
    size_t cell[STRIP_ROOM];
    high_order_strip high_order;
    interface_batch interfaces;
    kernel_counts counts;
} polygon_workspace;

/* The highest level of water, and the lowest of water or ground, each less its rounding. */
typedef struct {
    double top, bottom;
} levels;

typedef struct {
    double fastest, infiltrated;
    uint64_t face_fluxes;
    span touched;        /* whole packs, round its cells that are live or beside a live one */
    span interfaces;     /* of a run of a subdomain's own cells */
    atomic_uint awaited; /* strips round it that are active, and have yet to be reconstructed */
    bool is_wet, is_active, limits_outflow;
    levels surface;
    bool is_disturbed, is_skipped, is_beside_skipped; /* all false unless it skips still water */
    bool is_updated;                                  /* with the fluxes as they now are */
} strip_state;

/* Both sides of each imposed face, and its pair in the set. */
typedef struct {
    const face_set *set; /* NULL if there are none */
    face_list sides;
    uint32_t *pairs;
    owned_arrays owned;
} imposed_list;

typedef struct {
    mesh_operator base;
    layout cells;
    imposed_list imposed;
    bool linear, damps_vortices;

    /* For each cell. It is live if it has water or may be given some. */
    cell_arrays start, midway;
    uint8_t *is_live;
    double *outflow_share; /* of its outflows that it can give; where its strip limits any */
    double *high_share;    /* along each axis; only for a reconstruction of high order */

    /* For each side. */
    water_slot *water, *predicted_water;
    flux_slot *flux;
    side_terms *terms;

    /* For each strip. It and its neighbours are a run of `beside`. */
    strip_state *strips;
    uint32_t *first_beside, *beside, *active_strips;
    size_t active_count;
    strip_state *runs; /* for each task of a sweep over a subdomain */

    /* For each interface, where neighbours keep their slopes: the normal flux as the cell with the
     * longer step feels it, with its pressure, less that of the subdomain's own side. */
    double *missing_force;

    owned_arrays owned;
    polygon_workspace *workspaces;
    size_t workspace_count;
    compact_line *lines; /* only for a compact scheme */
    size_t line_count;
    const sweep *job;
    bool skips_still_water;
    bool on_prediction; /* the first two phases are working on the job's predicted vector */
} polygon_operator;

INLINE primitive start_of(const polygon_operator *op, size_t cell) {
    return primitive_at(op->start, cell);
}

INLINE double *flux_at(const polygon_operator *op, size_t side_number, size_t part) {
    return &op->flux[side_number / LANES].of[part][side_number % LANES];
}

INLINE face_flux flux_of(const polygon_operator *op, size_t side_number) {
    return flux_in(&op->flux[side_number / LANES], side_number % LANES);
}

INLINE void set_flux(const polygon_operator *op, size_t side_number, face_flux f) {
    store_flux(&op->flux[side_number / LANES], side_number % LANES, f);
}

/* One task of a phase. */
typedef struct {
    polygon_operator *op;
    const layout *cells;
    const sweep *job;
    const numerics *with;
    polygon_workspace *work;
    strip_state *state;
    size_t index, first, end; /* the last strip ends in padding */
    size_t next; /* the first of as many cells that the worker is likely to take next */
} polygon_strip;

typedef struct {
    const listed_face *first, *end;
} face_run;

/* Those of the cells from `first` up to `end`, which are whole packs. */
static inline face_run faces_of(const face_list *list, size_t first, size_t end) {
    return (face_run){list->all + list->first[first / LANES], list->all + list->first[end / LANES]};
}

/* Of an outer face; NULL at a wall. */
static inline const boundary_condition *condition_at(const polygon_strip *s,
                                                     const listed_face *face) {
    if (face->twin == NONE || s->with->conditions[face->twin].kind == BC_WALL) return NULL;
    return &s->with->conditions[face->twin];
}

/* How many of the cells from `first` up to `end` are not padding. */
static inline size_t real_cells(const polygon_strip *s, size_t first, size_t end) {
    return (end < s->cells->mesh->cell_count ? end : s->cells->mesh->cell_count) - first;
}

/* Lists the strips beside each. */
swe_status swi_find_strips_beside(polygon_operator *op);

/* Lists the strips that the job must visit, and empties the others in its result. */
void swi_find_active_strips(polygon_operator *op);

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

/* Moves the water at a block's sides from second order to a higher. */
swe_status swi_raster_raise_order(const polygon_strip *s, block b);

swe_status swi_raster_prepare_lines(polygon_operator *op, const numerics *with);
swe_status swi_raster_correct_lines(polygon_operator *op);

/* Whether the sweep may skip still water, which nothing but its neighbours, a boundary or a gain of
 * water may then disturb. If so, loading finds each strip's `surface`, from which the second call
 * finds those to skip. */
bool swi_polygons_skip_still_water(const sweep *job);
void swi_find_skipped_strips(polygon_operator *op);

/* The update of a skipped strip. */
swe_status swi_polygons_copy_skipped(const polygon_strip *s);

/* Finds the strip's `touched` cells. */
void swi_touch_cells(const polygon_strip *s);

/* The phases. */
swe_status swi_polygons_load(const polygon_strip *s);
swe_status swi_polygons_reconstruct(const polygon_strip *s);
swe_status swi_polygons_solve_faces(const polygon_strip *s);
swe_status swi_polygons_correct(const polygon_strip *s);
swe_status swi_polygons_find_outflows(const polygon_strip *s);
swe_status swi_polygons_update(const polygon_strip *s);
swe_status swi_polygons_finalise(const polygon_strip *s);

/* Adds what the cells and their neighbours send to the fluxes of their sides. */
void swi_apply_corrections(const polygon_strip *s);

/* Limits the outflows of these cells by their shares. It writes to other strips too. */
void swi_limit_outflows(polygon_operator *op, span touched);

/* Applies the rule for films to an updated cell, which `held` this depth before. */
void swi_limit_film(const polygon_strip *s, size_t cell, double held);

/* Lists the host's numbers of a run of cells in the workspace, for the scheme's sources. */
void swi_list_host_cells(const polygon_strip *s, size_t first, size_t count);

static inline bool keeps_slopes(const polygon_operator *op, const sweep *job) {
    return job->numerics->within && op->base.stencil.keeps_slopes;
}

/* Where neighbours keep their slopes: gives the subdomain's own sides of these interfaces their
 * fluxes. */
swe_status swi_polygons_solve_interfaces(const polygon_strip *s, span interfaces);

/* Writes what has passed the interfaces of a subdomain's run. */
void swi_polygons_measure_interfaces(const polygon_strip *s);

size_t swi_polygon_pairs(const mesh_operator *base, size_t cell, face_pair found[MOST_SIDES]);

double swi_polygon_cfl_rate(const mesh_operator *base, double gravity, size_t cell,
                            cell_water held);

#endif
