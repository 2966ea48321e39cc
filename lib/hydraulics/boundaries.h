/* Named boundaries, and the conditions that they set at the boundary faces. */
#ifndef SWI_HYDRAULICS_BOUNDARIES_H
#define SWI_HYDRAULICS_BOUNDARIES_H

#include "hydraulics/characteristics.h"
#include "hydraulics/series.h"
#include "mesh/valley.h"
#include "operator/operator.h"

#include <swe/stepper.h>

typedef enum {
    WALL,
    OPEN,
    PERIODIC,
    GIVEN_LEVEL,
    GIVEN_DEPTH,
    GIVEN_HEAD,
    GIVEN_DISCHARGE,
    GIVEN_STATE,
    NORMAL_DEPTH,
    RATING,
    WEIR,
    BOUNDARY_TYPES
} boundary_type;

enum boundary_trait {
    FOLLOWS_SERIES = 1,  /* its one value may be a series or a callback */
    CAN_FLOOD = 2,       /* it can bring water to dry land */
    GIVES_STAGE = 4,     /* it holds a level or a depth */
    HAS_OUTFLOW_LAW = 8, /* the water inside decides the outflow */
    USES_DRAG = 16       /* its conditions depend on the friction in its cells */
};

typedef struct {
    const char *name, *values; /* the second says what it takes, for messages */
    size_t fewest, most;       /* of those values */
    condition_kind condition;
    unsigned traits;
} boundary_rule;

extern const boundary_rule swi_boundary_types[BOUNDARY_TYPES];

static inline bool has_trait(boundary_type type, enum boundary_trait trait) {
    return swi_boundary_types[type].traits & trait;
}

typedef struct {
    const char *name; /* lent by the caller */
    size_t account;
    const char *part_of; /* the name of a side, or NULL for one of the mesh's own boundaries */
    double range[2];     /* of that part */
    boundary_type type;
    series curve;                   /* its value in time, or its rating */
    swe_boundary_callback callback; /* in place of the curve */
    void *data;
    double constants[3];
    size_t constant_count; /* for a type that has no curve */
    bool knows_outside;    /* an open one has noted the water that was there when it opened */
    bool knows_river;      /* and has followed the water that leaves by it */
    const size_t *faces;   /* its part of `by_owner`, once prepared */
    size_t face_count;
    double lowest_bed; /* of those faces */
    bool is_even;      /* they all have that bed */
} boundary;

/* The level that a boundary's value stands for. A depth is over the lowest bed. */
static inline double level_of_value(const boundary *b, double value) {
    return value + (b->type == GIVEN_DEPTH ? b->lowest_bed : 0);
}

/* What lies outside an open face. */
typedef struct {
    outer_water water;
    double uniform;          /* u / √R of the outflow that the valley's slope would drive */
    double drag, tangential; /* in the face's cell */
    double passed;           /* the outflow in the step that is being taken, per shape */
} open_face;

/* A boundary of a shared raster may cross many bands, and its faces depend on each other. So every
 * process gets the water behind all of them, and works out all their conditions as a single one
 * would. All zero unless the mesh is shared. */
typedef struct {
    size_t count; /* of the faces that water can pass */
    double *packed;
    water of_state, of_stage;
    uint64_t revision; /* of the state that the first is from; zero for none */
    double *roughness;
    numerics with;
} boundary_stencil;

/* Every array but `all` has an item for each boundary face. */
typedef struct {
    boundary *all;
    size_t count, capacity;
    size_t *owner, *by_owner;
    boundary_condition *conditions;
    open_face *outside;
    valley *valleys;
    face_set faces; /* with a meter on each that water can pass */
    double *work[4];
    owned_arrays owned;
    boundary_stencil stencil;
    bool has_changed; /* since it was prepared */

    /* Input: the sweeps come in short steps and in order of time, so the river outside an open side
     * can be followed. Otherwise that river is always in uniform flow. */
    bool follows_rivers;
} boundary_set;

/* The caller then adds a wall for each of the mesh's boundaries, in their order. */
swe_status swi_boundaries_create(boundary_set *set, const swe_mesh *mesh);
void swi_boundaries_free(boundary_set *set);
swe_status swi_boundaries_add_wall(boundary_set *set, const char *name, size_t account);

/* These do the work of the public functions of the same arguments. */
swe_status swi_boundaries_add_part(boundary_set *set, const swe_mesh *mesh, const char *name,
                                   size_t account, const char *side, double from, double to);
swe_status swi_boundaries_set(boundary_set *set, const swe_mesh *mesh, const char *name,
                              const char *type, const double *values, size_t count);

/* A boundary follows the callback, or if that is NULL the series. */
swe_status swi_boundaries_follow(boundary_set *set, const swe_mesh *mesh, const char *name,
                                 const char *type, const double *times, const double *values,
                                 size_t count, swe_boundary_callback callback, void *data);

/* Checks the boundaries together, and gives each face its kind of condition. */
swe_status swi_boundaries_prepare(boundary_set *set, const swe_mesh *mesh, bool has_friction);

/* The water that boundaries read: on the model's mesh, a refinement of it, or its stencil. */
typedef struct {
    const swe_mesh *mesh;
    const numerics *with;
    const water *water;
} stencil_water;

swe_status swi_stencil_prepare(boundary_set *set, const swe_mesh *mesh);
void swi_stencil_free(boundary_stencil *freed);

/* Ends the collective phase of a sweep: every process gets the flow through every face. */
swe_status swi_stencil_share_flows(const boundary_set *set, swe_team *team);

/* One boundary, and the water behind it. */
typedef struct {
    boundary *boundary;
    const swe_mesh *mesh;
    const water *inside;
    const double *drag; /* in each of its faces' cells, if its type needs that; or zero */
    double g;
} boundary_view;

static inline const boundary_face *face_of(const boundary_view *s, size_t k) {
    return &s->mesh->boundary_faces[s->boundary->faces[k]];
}

swe_status swi_view_boundary(const boundary_set *set, boundary *b, stencil_water inside,
                             boundary_view *s);

/* The water in a face's cell, in the face's frame. */
boundary_state swi_water_at_boundary(const swe_mesh *mesh, const water *inside,
                                     const boundary_face *face);

static inline boundary_state water_behind(const boundary_view *s, size_t k) {
    return swi_water_at_boundary(s->mesh, s->inside, face_of(s, k));
}

void swi_set_open(const boundary_set *set, const boundary_view *s);

/* A step starts by forgetting the flows of any attempt that failed, and ends by advancing the water
 * outside the open faces. */
void swi_open_sides_start(boundary_set *set);
void swi_open_sides_commit(boundary_set *set, const swe_mesh *mesh, double gravity, double dt);

#endif
