/* A sweep along channels has these phases. The threads share each by strips of cells, but for the
 * links, whose laws may be a host's.
 *
 *   reconstruct → links → faces → (lines or corrections) → shares → limit links → update → rates
 *
 * A link is a face without a plain neighbour: a boundary, a junction or a structure. */
#ifndef SWI_OPERATOR_CHANNEL_SWEEP_H
#define SWI_OPERATOR_CHANNEL_SWEEP_H

#include "mesh/channel.h"
#include "operator/cells.h"
#include "operator/compact.h"
#include "operator/corrections.h"
#include "operator/slopes.h"

/* A channel reconstructs the discharge, which is smooth where the velocity follows every change of
 * section, and the bed. */
enum { DISCHARGE = VELOCITY_X, TERRAIN = VELOCITY_Y };

typedef struct {
    double of[VARIABLES];
} gradient;

enum { SLOW, FAST, WAVES };

/* One of a cell's two faces, as that cell sees it. */
typedef struct {
    size_t neighbour; /* or NO_CELL at a link */
    size_t rim;       /* or NO_CELL */
    double scale;     /* the cell's length over the distance to the next centre */
    uint32_t hint;

    double depth, velocity, bed_rise; /* reconstructed */
    double carried;                   /* A u² of that water */
    double mass, momentum;            /* the fluxes downstream, as in face_fluxes */
} cell_face;

/* Dry, it has no depth and no velocity. */
typedef struct {
    double depth, area, width, velocity, discharge;
} reach_water;

/* What MacCormack's corrector keeps of a cell. */
typedef struct {
    reach_water predicted;
    cell_face predicted_face[ENDS];
    double term[2][2]; /* at its downstream face, from the left and the right: water and momentum */
} split_cell;

typedef struct {
    reach_water start, midway;
    cell_face face[ENDS];
    double per_length, level_slope, level_force;
    double narrowing; /* the area on which the level's slope acts, over the cell's own */
    double taper;     /* the upstream face's area less the other's, over their sum */
    double friction;  /* on the whole cell at the start, for a bed treatment that moves it */
    double share;     /* of its outflows that it can give */
    double old_depth, old_velocity; /* of `start`, for its neighbours while that is updated */
    double through;                 /* the mean flow through its faces */
    double wave_speed[WAVES], wave_flux[WAVES]; /* at its downstream face */
    uint32_t hint;
} reach_cell;

/* The fluxes that a cell keeps for several steps, and the water at its faces when it was found. */
typedef struct {
    double mass[ENDS], momentum[ENDS];
    double force; /* within the cell */
    double area[ENDS], height[ENDS];
} frozen_cell;

/* Friction gathers its arguments in the last scratch strips. */
enum { AREAS = 5, DISCHARGES, RADII, CHANNEL_SCRATCH };

typedef struct {
    strip behind[VARIABLES], ahead[VARIABLES], upper[VARIABLES], lower[VARIABLES], mean[VARIABLES];
    face_water faces, predicted_faces;
    face_fluxes fluxes;
    strip scratch[CHANNEL_SCRATCH];
    size_t cell[STRIP_ROOM];
    wide_strip wide;
} channel_workspace;

typedef struct {
    double fastest, rained, infiltrated;
} strip_result;

typedef struct {
    mesh_operator base;
    const channel *channel;
    bool linear;
    bool extends_to_links; /* the bed's force lies between centres, and none at the ends */
    reach_cell *cells;
    split_cell *split;           /* only for an integrator that splits fluxes */
    frozen_cell *frozen;         /* only for frozen fluxes */
    const double *loaded;        /* the areas from which the cells' `start` was found */
    double *rain, *infiltration; /* per length, for the sweep */
    double *high_share;          /* only for a reconstruction of high order */
    compact_line *lines;         /* only for a compact one */
    size_t line_count;
    channel_workspace *workspaces;
    size_t workspace_count;
    strip_result *results; /* for each task */
    const sweep *job;
} channel_operator;

/* One task of a phase. */
typedef struct {
    channel_operator *op;
    const sweep *job;
    const physics *with;
    channel_workspace *work;
    strip_result *result;
    size_t first, count;
} channel_strip;

static inline double outward_sign(int end) { return end == UPSTREAM ? -1 : 1; }

/* Finds a cell's `start` from a state, which it stills if it is dry. */
void swi_channel_load(channel_operator *op, size_t cell, const water *state);

/* The drag at each of the `radius` strip's values. Uses the first two scratch strips. */
swe_status swi_channel_drag(const channel_strip *s, const double *radius, const double **drag);

/* An implicit step of dQ/dt = −drag Q |Q| / (A R). Uses the same two. */
swe_status swi_channel_slow_down(const channel_strip *s, double dt, const double *radius,
                                 const double *area, double *discharge);

/* The sweep's friction on the `start` or `midway` water, per length, in the first scratch strip. */
swe_status swi_channel_friction(const channel_strip *s, bool at_start, const double **force);

/* The scheme's sources on the `start` or `midway` water, per length. Uses five scratch strips. */
swe_status swi_channel_sources(const channel_strip *s, bool at_start, const double **force);

/* Outwards, across a link. */
gradient swi_channel_gradient_beyond(const channel_strip *s, size_t cell, int end);

swe_status swi_channel_find_slopes(const channel_strip *s, const slopes *found);

/* Sets the faces of the strip's `i`th cell from its `midway` water. `pull` is the speed that
 * gravity has added to that since the start. */
void swi_channel_extend(const channel_strip *s, const slopes *slope, size_t i, double pull);

/* Moves the cells' `midway` water and faces half a step on. */
swe_status swi_channel_predict(const channel_strip *s, const slopes *slope);

/* Finds each cell's `friction`, and carries the bed's force on to the links. */
swe_status swi_channel_ready_centres(const channel_strip *s);

/* Notes a cell's rain and infiltration for the sweep, and returns its net gain per length. */
double swi_channel_exchange_rate(const channel_strip *s, size_t cell);
void swi_channel_exchange_water(const channel_strip *s);

/* Takes the faces downstream of the workspace's cells through all that comes before the flux. The
 * first scratch strip must hold their left shares. */
swe_status swi_channel_ready_faces(const channel_strip *s, size_t count, face_water *faces,
                                   swe_bed_batch *steps);

/* Finds MacCormack's terms at the workspace's faces, once their fluxes are stored. */
swe_status swi_channel_find_antidiffusion(const channel_strip *s, size_t count);

line_link swi_channel_link(const channel_strip *s, size_t cell, int end);

/* Move the faces and the level's slope, and then the sources, from second order to a higher. */
swe_status swi_channel_raise_order(const channel_strip *s, double *level_slope);
swe_status swi_channel_raise_sources(const channel_strip *s);

/* The phases. */
swe_status swi_channel_keep_prediction(const channel_strip *s);
swe_status swi_channel_limit_antidiffusion(const channel_strip *s);
swe_status swi_channel_reconstruct(const channel_strip *s);
swe_status swi_channel_solve_links(const channel_strip *s);
swe_status swi_channel_solve_faces(const channel_strip *s);
swe_status swi_channel_correct_lines(const channel_strip *s);
swe_status swi_channel_limit_waves(const channel_strip *s);
swe_status swi_channel_find_shares(const channel_strip *s);
swe_status swi_channel_limit_links(const channel_strip *s);
swe_status swi_channel_update(const channel_strip *s);
swe_status swi_channel_find_rates(const channel_strip *s);
swe_status swi_channel_freeze(const channel_strip *s);
swe_status swi_channel_thaw(const channel_strip *s);

size_t swi_channel_crossings(const mesh_operator *base, size_t cell, crossing found[MOST_SIDES]);
cell_water swi_channel_passed(const mesh_operator *base, const sweep *job, size_t cell,
                              size_t side_number, datum still);

/* Whether the sweep finds the flux between a cell, which may be NO_CELL, and the next. */
static inline bool has_flux_downstream(const channel_strip *s, size_t cell) {
    if (cell == NO_CELL) return false;
    const size_t next = s->op->cells[cell].face[DOWNSTREAM].neighbour;
    return next != NO_CELL && is_solved(s->with->within, cell, next);
}

/* Puts the face downstream of a cell into a batch. */
INLINE void put_face(const channel_strip *s, size_t cell, const cell_face *left,
                     const cell_face *right, face_water *faces, size_t i) {
    const double *bed = s->op->channel->mesh.bed;
    faces->side[LEFT].depth[i] = left->depth;
    faces->side[LEFT].normal[i] = left->velocity;
    faces->side[RIGHT].depth[i] = right->depth;
    faces->side[RIGHT].normal[i] = right->velocity;
    faces->step[i] = (bed[left->neighbour] - bed[cell]) + (right->bed_rise - left->bed_rise);
}

/* Turns a side's `over` from a depth in this shape into an area, a pressure and a celerity. */
INLINE void fill_section(face_side *side_of, size_t i, const section *shape, uint32_t *hint,
                         double g) {
    wetted w = section_near(shape, side_of->over[i], hint);
    side_of->over[i] = w.area;
    side_of->pressure[i] = g * w.moment;
    side_of->celerity[i] = celerity_of(w, g);
}

/* The momentum that a cell loses in a second to the slope of its level and to its banks. */
INLINE double push_within(const reach_cell *own) {
    const cell_face *in = &own->face[UPSTREAM], *out = &own->face[DOWNSTREAM];
    double waves = (out->momentum - out->carried) + (in->momentum - in->carried);
    return own->level_force + own->taper * waves;
}

/* That, and what it loses through its faces. */
INLINE double push_on(const reach_cell *own) {
    return (own->face[DOWNSTREAM].momentum - own->face[UPSTREAM].momentum) + push_within(own);
}

/* Lets a face pass only a share of its water. What stays keeps its momentum. */
static inline void hold_back(cell_face *face, double share, double velocity) {
    face->momentum -= (1 - share) * face->mass * velocity;
    face->mass *= share;
}

#endif
