/* A sweep along channels has these phases. The threads share each by strips of cells. The
 * boundaries are solved on the calling thread, since their laws may be a host's.
 *
 *   load → reconstruct → boundaries → faces → (lines or corrections) → outflow limiter → update
 *        → CFL rates
 *
 * A boundary is an open or closed end, or else internal: a junction or a structure. Each is a group
 * of a face set. Kernels take a cell's neighbours to be the cells before and after it. That is not
 * so for a cell at a boundary, even a periodic one, so each of those is done again by itself. */
#ifndef SWI_OPERATOR_CHANNEL_SWEEP_H
#define SWI_OPERATOR_CHANNEL_SWEEP_H

#include "operator/cells.h"
#include "operator/channel/arrays.h"
#include "operator/corrections.h"
#include "operator/high_order.h"
#include "operator/slopes.h"
#include "physics/reconstruction.h"

/* Beside the water's slopes, a channel limits that of its bed. */
enum { BED_LEVEL = CHANNEL_VARIABLES, CHANNEL_SLOPES };

enum { CHANNEL_SCRATCH = 8 };

/* The cells of a strip that are too long for slopes to follow the channel. */
typedef struct {
    strip need[ENDS]; /* by place in the strip: how far that is so at each face, from 0 to 1 */
    strip push;       /* likewise: the force per length that the predictor would miss */
    size_t count, place[STRIP_ROOM];
    strip weight,
        drag; /* by place in this list; the force per length beyond the centre's friction */
} coarse_cells;

/* The faces of a run that have a large step, as a bed treatment's `climb` is given them. */
typedef struct {
    size_t count, place[STRIP_ROOM];
    strip width; /* of the rectangle that stands for the face */
    strip share; /* of the treatment's change that is taken */
    strip height, depth_low, velocity_low, depth_top, velocity_top, over, velocity, weight;
} channel_steps;

typedef struct {
    strip behind[CHANNEL_SLOPES], ahead[CHANNEL_SLOPES], upper[CHANNEL_SLOPES],
        lower[CHANNEL_SLOPES], mean[CHANNEL_VARIABLES];
    strip slowest, fastest; /* of the velocities in a cell and its neighbours */
    strip narrowing;        /* the area on which the level's slope acts, over the cell's own */
    strip with_depth;       /* the part of the discharge's slope that only follows the depth's */
    strip radius;           /* hydraulic */
    strip momentum_velocity[ENDS]; /* β u at a cell's faces */
    strip excess_momentum[2];      /* (β − 1) A u² on each side of a face */
    strip zeros;                   /* is never written */
    face_water faces, predicted_faces;
    face_fluxes fluxes;
    strip scratch[CHANNEL_SCRATCH];
    size_t cell[STRIP_ROOM];
    high_order_strip high_order;
    coarse_cells coarse;
    channel_steps steps;
} channel_workspace;

typedef struct {
    double fastest, rained, infiltrated;
} strip_result;

typedef struct {
    mesh_operator base;
    const channel *channel;
    bool linear;
    bool follows_backwater; /* the scheme has plain limited slopes, which coarse cells may refit */
    bool is_uneven;         /* some neighbours differ in length */
    bool extends_to_boundaries; /* the bed's force lies between centres, and none at the ends */
    reach_cells cells;
    const double *loaded; /* the areas from which the cells' `start` was found */
    compact_line *lines;  /* only for a compact reconstruction */
    size_t line_count;
    channel_workspace *workspaces;
    size_t workspace_count;
    strip_result *results;      /* for each task */
    boundary_problem *problems; /* for the faces of any one group */
    boundary_solution *solutions;
    const sweep *job;
} channel_operator;

/* One task of a phase. */
typedef struct {
    const channel_operator *op;
    const reach_cells *cells;
    const sweep *job;
    const numerics *with;
    channel_workspace *work;
    strip_result *result;
    size_t first, count;
} channel_strip;

/* The faces downstream of the cells from `left` on, which are upstream of those from `right` on. */
typedef struct {
    size_t left, right, count;
} face_run;

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_ENDS(end) UNROLLED for (int end = UPSTREAM; end < ENDS; end++)

#define FOR_BOUNDARY_CELLS(cell, s)                                                                \
    for (size_t cell = (s)->cells->next_boundary_cell[(s)->first]; cell < (s)->first + (s)->count; \
         cell = (s)->cells->next_boundary_cell[cell + 1])

/* The places in a strip whose cells have another stored on each side: all but the mesh's first and
 * last. */
#define FOR_INNER_PLACES(i, s)                                                                     \
    INDEPENDENT for (size_t i = (s)->first == 0,                                                   \
                     i##_end = (s)->count -                                                        \
                               ((s)->first + (s)->count == (s)->op->channel->mesh.cell_count);     \
                     i < i##_end; i++)

/* The runs of faces, downstream of a strip's cells, whose fluxes the sweep finds. */
#define FOR_RUNS(run, s)                                                                           \
    for (face_run run = swi_channel_next_run(s, (s)->first); run.count > 0;                        \
         run = swi_channel_next_run(s, run.left + run.count))
/* NOLINTEND(bugprone-macro-parentheses) */

/* Below this `scale`, a neighbour does not count as shorter. */
#define EVEN_SCALE (1 + 1e-6)

static inline double outward_sign(int end) { return end == UPSTREAM ? -1 : 1; }

INLINE strip *slope_towards(const slopes *slope, int end) {
    return end == UPSTREAM ? slope->lower : slope->upper;
}

/* A cell's neighbour, or at a boundary the cell itself. */
static inline size_t beside(const reach_cells *c, size_t cell, int end) {
    const size_t next = c->face[end].neighbour[cell];
    return next == NO_CELL ? cell : next;
}

static inline bool is_wall(const channel_strip *s, size_t cell, int end) {
    const size_t boundary_index = s->cells->face[end].boundary_index[cell];
    return boundary_index != NO_CELL && s->with->conditions[boundary_index].kind == BC_WALL;
}

/* The water at the time of the sweep's fluxes. */
static inline const reach_water *midway_water(const channel_strip *s) {
    const bool moves_on = s->job->mode == SWEEP_PREDICTED || s->job->mode == SWEEP_SPLIT;
    return moves_on && s->job->fluxes != FROZEN_FLUXES ? &s->cells->midway : &s->cells->start;
}

/* `values` is an array by cell. */
static inline void follow_rows(const channel_strip *s, const row_cache *rows,
                               const double *values) {
    swi_follow_rows(s->with->isa, rows, s->first, s->count, values + s->first);
}

/* Finds each cell's neighbours, and the cells at boundaries. */
void swi_channel_connect(channel_operator *op, const numerics *with);

face_run swi_channel_next_run(const channel_strip *s, size_t from);

/* For each face of a run, the value at the next face towards an end, or zero if that has no flux.
 * `values` is an array by the cell upstream of a face. */
void swi_channel_next_faces(const channel_strip *s, face_run run, int end, const double *values,
                            double *found);

/* The depths and widths of the strip's cells at these areas, which must not be negative. */
void swi_channel_find_depths(const channel_strip *s, const double *area, double *depth,
                             double *width);

/* Finds the cells' `start` from a state, which it stills where it is dry. */
void swi_channel_load(const channel_strip *s, const water *state);

/* The same for the sweep's result, after an implicit step of friction. */
swe_status swi_channel_load_slowed(const channel_strip *s);

/* Leaves the drag at the workspace's `radius` in the first scratch strip, and uses the second. */
swe_status swi_channel_drag(const channel_strip *s);

/* An implicit step of dQ/dt = −drag Q |Q| / (A R), for the water whose depths were last found. Uses
 * the same two. */
swe_status swi_channel_slow_down(const channel_strip *s, double dt, const reach_water *w,
                                 double *discharge);

/* The sweep's friction on some water, per length. Uses the same two. */
swe_status swi_channel_friction(const channel_strip *s, const reach_water *w, const double **force);

/* An explicit step of that friction, or in a sweep for a rate the friction itself. */
swe_status swi_channel_slow_explicitly(const channel_strip *s, double dt, const reach_water *w,
                                       double *discharge);

/* The scheme's sources on some water, per length. Uses three scratch strips. */
swe_status swi_channel_sources(const channel_strip *s, const reach_water *w, double time,
                               const double **force);

/* The speed of a uniform flow that comes in at a cell's end and runs down its bed. */
swe_status swi_channel_uniform_inflow(const channel_strip *s, size_t cell, int end, double *speed);

/* The gradient from a cell out to its ghost state. */
swe_status swi_channel_ghost_gradient(const channel_strip *s, size_t cell, int end, deltas *found);

/* Also finds the workspace's `slowest` and `fastest`. */
swe_status swi_channel_find_slopes(const channel_strip *s, const slopes *found);

/* Lists the strip's coarse cells, and gives them a slope towards each face. Once the level's force
 * has been found as for any cell, the second call corrects it. */
swe_status swi_channel_refit_coarse_cells(const channel_strip *s, slopes *slope);
void swi_channel_force_coarse_cells(const channel_strip *s);

/* Finds each cell's `friction`, and carries the bed's force on to the boundaries. */
swe_status swi_channel_ready_centres(const channel_strip *s);

/* Notes the cells' rain and infiltration for the sweep. */
void swi_channel_note_exchanges(const channel_strip *s);

/* Then each cell's net gain per length, in the last scratch strip if there is any. */
const double *swi_channel_gains(const channel_strip *s);
void swi_channel_exchange_water(const channel_strip *s);

/* Takes a run of faces, with the water at the ends of the cells on their left and right, through
 * all that comes before the flux. Uses the first scratch strip. */
swe_status swi_channel_ready_faces(const channel_strip *s, face_run run, const end_water *left,
                                   const end_water *right, face_water *faces, swe_bed_batch *steps);

/* Lists a run's large steps, and carries the water below each on to it. Once the flux is found, the
 * second call gives the low cells their own fluxes of momentum. */
swe_status swi_channel_climb_steps(const channel_strip *s, face_run run, face_water *faces);
void swi_channel_join_steps(const channel_strip *s, face_run run);

/* Finds MacCormack's terms at a run of faces, once their fluxes are stored. */
swe_status swi_channel_find_antidiffusion(const channel_strip *s, face_run run);

/* Move the faces and the level's slope, and then the sources, from second order to a higher. */
swe_status swi_channel_raise_order(const channel_strip *s, double *level_slope);
swe_status swi_channel_raise_sources(const channel_strip *s);

/* The phases. */
swe_status swi_channel_keep_prediction(const channel_strip *s);
swe_status swi_channel_limit_antidiffusion(const channel_strip *s);
swe_status swi_channel_reconstruct(const channel_strip *s);
swe_status swi_channel_solve_boundaries(const channel_strip *s);
swe_status swi_channel_solve_faces(const channel_strip *s);
swe_status swi_channel_correct_lines(const channel_strip *s);
swe_status swi_channel_limit_waves(const channel_strip *s);
swe_status swi_channel_find_outflows(const channel_strip *s);
swe_status swi_channel_limit_boundaries(const channel_strip *s);
swe_status swi_channel_measure_interfaces(const channel_strip *s);
swe_status swi_channel_update(const channel_strip *s);
swe_status swi_channel_find_rates(const channel_strip *s);
swe_status swi_channel_freeze(const channel_strip *s);
swe_status swi_channel_freeze_interfaces(const channel_strip *s);
swe_status swi_channel_thaw(const channel_strip *s);

void swi_channel_keep_frozen(mesh_operator *base, archive *a);
size_t swi_channel_pairs(const mesh_operator *base, size_t cell, face_pair found[MOST_SIDES]);

INLINE deltas jump_towards(const reach_cells *c, size_t cell, size_t next) {
    const double deeper = c->start.depth[next] - c->start.depth[cell];
    return (deltas){{[DEPTH] = deeper,
                     [LEVEL] = deeper + (c->bed[next] - c->bed[cell]),
                     [DISCHARGE] = c->start.discharge[next] - c->start.discharge[cell]}};
}

/* Gives one side of a face its area, pressure and celerity. */
INLINE void fill_section(face_side *side_of, size_t i, wetted w, double g) {
    side_of->over[i] = w.area;
    side_of->pressure[i] = g * w.moment;
    side_of->celerity[i] = celerity_of(w, g);
}

/* A flux knows one velocity. So the momentum that β adds goes with the pressure, and the celerity
 * is that of the faster wave. Returns that momentum, which the side's cell must get back when the
 * pressure is taken off. */
INLINE double add_profile(face_side *side_of, size_t i, velocity_profile p) {
    const double u = side_of->normal[i], excess = (p.beta - 1) * side_of->over[i] * u * u;
    side_of->pressure[i] += excess;
    side_of->celerity[i] = celerity_against(p, side_of->celerity[i], -fabs(u));
    return excess;
}

/* The momentum that a cell loses in a second to the slope of its level and to its banks. */
INLINE double push_within(const reach_cells *c, size_t cell) {
    const cell_faces *in = &c->face[UPSTREAM], *out = &c->face[DOWNSTREAM];
    const double waves =
        (out->momentum[cell] - out->carried[cell]) + (in->momentum[cell] - in->carried[cell]);
    return c->level_force[cell] + c->taper[cell] * waves;
}

/* That, and what it loses through its faces. */
INLINE double push_on(const reach_cells *c, size_t cell) {
    return (c->face[DOWNSTREAM].momentum[cell] - c->face[UPSTREAM].momentum[cell]) +
           push_within(c, cell);
}

/* Lets a face pass only a share of its water. */
static inline void limit_face_flux(double *mass, double *momentum, double share, double velocity) {
    const face_flux f = limited_flux((face_flux){*mass, *momentum, 0}, share, velocity);
    *mass = f.mass;
    *momentum = f.momentum;
}

#endif
