/* Face sets: the faces at which a rule sets the flux, or at which the flux is measured. Boundaries,
 * junctions, structures, flow lines and the interfaces of a subdomain are each one.
 *
 * In a sweep, an operator gathers the water inside each face of a group, calls the set's rule, and
 * imposes what that returns. After the outflow limiter it writes down what really passed. A rule
 * knows no mesh and no operator. */
#ifndef SWI_OPERATOR_FACE_SET_H
#define SWI_OPERATOR_FACE_SET_H

#include "core/owned.h"
#include "mesh/section.h"
#include "physics/water.h"

typedef enum {
    BC_WALL,
    BC_PERIODIC,
    BC_OPEN,   /* values: u / √R in uniform flow, or infinity; how freely the sea gives way */
    BC_LEVEL,  /* value: the level */
    BC_STAGE,  /* values: the level, and the speed at which the water outside comes to it */
    BC_DEPTH,  /* values: the depth, and that speed. A depth of zero is a free overfall */
    BC_HEAD,   /* value: the level of total energy */
    BC_SEA,    /* values: those of a stage, and the outward velocity of the water outside */
    BC_STATE,  /* values: depth, outward velocity, tangential velocity */
    BC_FLOW,   /* value: the outflow */
    BC_RATED,  /* the outflow follows the level by `rating` */
    BC_NORMAL, /* value: u / √R in uniform flow */
    BC_WEIR    /* values: the crest's level, the discharge coefficient */
} condition_kind;

/* Whether water may stand against such a face and flow along it. On a staircase the links of an
 * oblique bank then carry that flow. At other faces the shares follow the flow's direction. */
static inline bool lets_water_slip(condition_kind kind) {
    return kind == BC_STAGE || kind == BC_DEPTH || kind == BC_HEAD || kind == BC_WEIR ||
           kind == BC_SEA;
}

/* In the face's frame: the tangent is the outward normal turned to the left. */
typedef struct {
    double depth, outward, tangential;
} boundary_state;

/* A face of a staircase is solved in the frame of the true edge, and passes a share of that flux.
 * The flux lacks the pressure inside, so any share keeps a lake at rest and makes no energy. */
typedef struct {
    double share;        /* zero for any other face */
    double cosine, sine; /* its own normal, along the true normal and along the true tangent */
} face_turn;

/* An operator reads only the first three members. */
typedef struct {
    condition_kind kind;
    deltas jump; /* from the cell to its ghost state, for the cell's slopes */
    face_turn turn;
    double value[3];
    double (*rating)(const void *curve, double level);
    const void *curve;
    const struct outer_water *outside;
    bool follows_river; /* and not the uniform flow */
} boundary_condition;

/* The water inside a face. */
typedef struct {
    const section *shape;
    boundary_state inside;
    wetted within;
    double c, bed, g;
    double fastest_inflow; /* if water arrives so fast, an inflow may exceed the critical */
    const boundary_condition *condition; /* left for the rule to set */
} boundary_problem;

typedef struct {
    boundary_state inside, outside; /* the two states to give to the flux */
    bool flow_is_set;               /* then `flow` replaces the flux of water */
    bool is_at_face;       /* then the outside's own flux of momentum replaces the flux's */
    double flow;           /* outwards, through the face's shape */
    double felt_depth;     /* outside; for a free outflow, the greatest at which it stays free */
    const face_turn *turn; /* NULL unless an operator has turned it */
} boundary_solution;

/* With the celerity of water that has one velocity across the section. */
static inline boundary_problem problem_of(const section *shape, boundary_state inside, double bed,
                                          double g) {
    const wetted within = swi_section_at(shape, inside.depth);
    return (boundary_problem){shape, inside, within, celerity_of(within, g), bed, g, 0, NULL};
}

static inline boundary_solution at_wall(boundary_state inside) {
    return (boundary_solution){
        inside, {inside.depth, -inside.outward, inside.tangential}, .flow_is_set = true};
}

/* A side of a cell, seen from that cell, with its normal outwards. The side's number is the
 * operator's: in a channel, UPSTREAM or DOWNSTREAM. */
typedef struct {
    uint32_t cell, side;
} mesh_face;

/* A face between two cells, from each of them. */
typedef struct {
    mesh_face own, other;
} face_pair;

/* Water that comes in and goes out by one account: in a step (m³), or as a rate (m³/s). Entries
 * ride in the integrator's vectors, and so are summed with its weights. */
typedef struct {
    double in, out;
} entry;

/* Books a group's flow to an entry. */
typedef struct {
    size_t group, entry;
} flow_meter;

/* Solves the `count` faces of a group together. It may change the problems. */
typedef swe_status (*face_rule)(const void *context, size_t group, size_t count,
                                boundary_problem *problems, boundary_solution *solved);

/* What an inner face in 2D is to pass, for each metre of it, with the normal and the tangent of its
 * pair's first face. The face's flux is `weight` times this, and the rest is the scheme's own. The
 * slopes see as little across it, so with a weight of 1 the two cells know nothing of each other.
 */
typedef struct {
    double weight, mass;
    /* For the first cell and the other. Each normal flux lacks that cell's own pressure. */
    double tangential[2], momentum[2];
} imposed_flux;

typedef struct {
    const char *name;
    face_rule rule; /* NULL if the set only measures */
    const void *context;
    bool conserves; /* what enters by some faces of a group is what leaves by the others */

    size_t count, size; /* of groups; and of the faces in each, or zero if that varies */
    size_t *first;      /* only if it does: where each group starts, and where the last ends */
    mesh_face *faces;
    imposed_flux *imposed; /* in 2D, in place of a rule: for each pair, found before the sweep */

    /* Out, for each group that is swept: what leaves by its first face in a second. */
    double *flow;
    double (*momentum)[2]; /* NULL unless it is wanted */
    flow_meter *meters;
    size_t meter_count;
    owned_arrays owned; /* unless its owner keeps its arrays with others */
} face_set;

/* A model's sets. The boundaries' groups are the model's boundary faces. An operator in 2D has
 * those in its own tables, so their `faces` are listed only for a channel. */
enum { BOUNDARY_SET, JUNCTION_SET, STRUCTURE_SET, FACE_SETS };

static inline size_t start_of_group(const face_set *set, size_t group) {
    return set->size > 0 ? group * set->size : set->first[group];
}

typedef struct {
    const mesh_face *faces;
    size_t count;
} face_group;

static inline face_group group_in(const face_set *set, size_t group) {
    const size_t first = start_of_group(set, group);
    return (face_group){set->faces + first, start_of_group(set, group + 1) - first};
}

/* In a set whose groups are pairs. */
static inline face_pair pair_in(const face_set *set, size_t group) {
    return (face_pair){set->faces[2 * group], set->faces[2 * group + 1]};
}

/* An inner set in 2D has pairs, in the order of their first cells, and each pair's lower cell comes
 * first. Its sides are numbered as the mesh's are, so it serves any operator, which asks for the
 * groups of the cells in hand. At the model's edge the other cell is NO_FAR_CELL. */
#define NO_FAR_CELL UINT32_MAX

typedef struct {
    size_t first, end;
} group_range;

/* The groups whose first cells are from `first` up to `end`. */
group_range swi_groups_of_cells(const face_set *set, size_t first, size_t end);

/* An operator does this to the imposed set, which may be NULL, since it skips some faces. */
static inline void clear_flows(const face_set *set) {
    if (set && set->count > 0) memset(set->flow, 0, set->count * sizeof *set->flow);
}

/* What a set, which may be NULL, imposes between two cells; or else a weight of zero. */
imposed_flux swi_imposed_between(const face_set *set, size_t cell, size_t other);

static inline bool is_closed_between(const face_set *set, size_t cell, size_t other) {
    if (!set) return false;
    const imposed_flux f = swi_imposed_between(set, cell, other);
    return f.weight == 1 && f.mass == 0;
}

/* Adds the flows of the sweep just made to the meters' entries. If the set measures momentum, each
 * group has two entries of its own: one with the flow as `in`, and one with the momentum. */
enum { ENTRIES_WITH_MOMENTUM = 2 };
void swi_book_faces(const face_set *set, entry *rates);

/* For an operator that serves only the boundaries. `cells` names its kind of mesh. */
swe_status swi_refuse_inner_sets(const face_set *const sets[FACE_SETS], const char *cells);

#endif
