/* A sweep over polygons has these phases, and the threads share each by strips of cells:
 *
 *   load → reconstruct → faces → (corrections) → shares → update
 *
 * A strip sleeps while it and its neighbours are dry. Within the others, only cells that are live
 * or beside a live one are worked on. Each value is written by one task, and sums over a cell's
 * sides keep their order, so the threads cannot change a bit. */
#ifndef SWI_OPERATOR_POLYGONS_SWEEP_H
#define SWI_OPERATOR_POLYGONS_SWEEP_H

#include "operator/cells.h"
#include "operator/corrections.h"
#include "operator/polygons/layout.h"
#include "operator/slopes.h"

/* So many cells have no more sides than a batch holds. */
enum { BLOCK_CELLS = STRIP_WIDTH / MOST_SIDES, POLYGON_SCRATCH = 8 };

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
    strip behind[VARIABLES], ahead[VARIABLES], upper[VARIABLES], lower[VARIABLES], mean[VARIABLES];
    face_water faces, predicted_faces;
    face_fluxes fluxes;
    strip scratch[POLYGON_SCRATCH];
    rim_solution solved[STRIP_WIDTH];
    size_t cell[STRIP_ROOM], side[STRIP_ROOM];
} polygon_workspace;

typedef struct {
    double fastest, infiltrated;
    uint64_t face_fluxes;
    span touched; /* the hull of its cells that are worked on */
    bool is_wet, is_awake;
} strip_state;

typedef struct {
    mesh_operator base;
    layout cells;
    bool linear, damps_whirls;

    /* For each cell. It is live if it has water or may be given some. */
    cell_values *start;
    uint8_t *is_live, *is_touched;
    double *midway_depth, *midway_u, *midway_v;
    double *share; /* of its outflows that it can give */

    /* For each side. */
    side_water *water, *predicted_water;
    side_flux *flux;
    side_terms *terms;

    /* For each strip. Its neighbours are a run of `beside`. */
    strip_state *strips;
    uint32_t *first_beside, *beside, *awake;
    size_t awake_count;

    polygon_workspace *workspaces;
    size_t workspace_count;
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
    size_t index, first, end;
} polygon_strip;

/* NULL at a wall. */
static inline const rim_condition *condition_at(const polygon_strip *s, const side_link *link) {
    if (link->twin == NONE || s->job->conditions[link->twin].kind == RIM_WALL) return NULL;
    return &s->job->conditions[link->twin];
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

/* To the mirror image of a cell in a side without a neighbour. */
jump swi_jump_beyond(const polygon_strip *s, size_t cell, const side_link *link);

/* Lists the strips beside each. */
swe_status swi_find_strips_beside(polygon_operator *op);

/* Lists the strips that the job must visit, and empties the others in its result. */
void swi_wake_strips(polygon_operator *op);

swe_status swi_polygons_load(const polygon_strip *s);
swe_status swi_polygons_reconstruct(const polygon_strip *s);
swe_status swi_polygons_solve_faces(const polygon_strip *s);
swe_status swi_polygons_correct(const polygon_strip *s);
swe_status swi_polygons_find_shares(const polygon_strip *s);
swe_status swi_polygons_update(const polygon_strip *s);
swe_status swi_polygons_settle(const polygon_strip *s);

/* Adds what a cell and its neighbours send to the fluxes of its sides. */
void swi_apply_corrections(const polygon_strip *s, size_t cell);

/* Lists the host's numbers of a run of cells in the workspace, for the scheme's sources. */
void swi_list_host_cells(const polygon_strip *s, size_t first, size_t count);

/* Finds the terms of the listed sides, whose faces are ready for the flux. */
swe_status swi_find_terms(const polygon_strip *s, size_t count);

double swi_polygon_signal_rate(const layout *cells, double gravity, size_t cell, cell_water held);

#endif
