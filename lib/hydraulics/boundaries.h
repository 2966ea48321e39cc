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
    ABSORBING,
    BOUNDARY_TYPES
} boundary_type;

enum boundary_trait {
    FOLLOWS_SERIES = 1,  /* its one value may be a series or a callback */
    CAN_FLOOD = 2,       /* it can bring water to dry land */
    GIVES_STAGE = 4,     /* it holds a level or a depth */
    HAS_OUTFLOW_LAW = 8, /* the water inside decides the outflow */
    USES_DRAG = 16,      /* its conditions depend on the friction in its cells */
    TAKES_STATIONS = 32  /* its value is a level, which may vary along it */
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

/* A face lies this share of the way from one station to another. */
typedef struct {
    size_t from, to;
    double share;
} station_weight;

/* Their times are those of the boundary's curve, which has the lowest of their levels. */
typedef struct {
    size_t count;
    double *places;          /* x and y on the map */
    double *levels;          /* all the rows of one station, and then of the next */
    station_weight *weights; /* for each of the boundary's faces */
} station_set;

/* The arguments of swe_stepper_set_boundary_stations(). */
typedef struct {
    const double *places, *times, *values;
    size_t stations, rows;
} station_table;

typedef struct {
    const char *name; /* lent by the caller */
    size_t account;
    bool is_of_mesh; /* and has its faces from the mesh */
    bool yields;     /* its faces are those of the rest, if there is one, until it is set */
    boundary_type type;
    series curve;                   /* its value in time, or its rating */
    swe_boundary_callback callback; /* in place of the curve */
    void *data;
    station_set stations;
    double constants[3];
    size_t constant_count; /* for a type that has no curve */
    bool knows_outside;    /* an open or absorbing one has noted the water at its start */
    bool knows_river;      /* and has followed the water that leaves by it */
    const size_t *faces;   /* its part of `by_owner`, once prepared */
    size_t face_count;
    double lowest_bed;    /* of those faces */
    double length_behind; /* of the model, for an absorbing one */
    bool is_even;         /* they all have that bed */
    bool has_steps;       /* some are those of a staircase */
} boundary;

/* A call that gave a boundary its faces, which a snapshot replays. */
typedef enum { BY_RANGE, BY_LINE, AS_REST } placing_kind;
typedef struct {
    placing_kind kind;
    const char *name;
    size_t account;   /* that the ledger was to open next */
    const char *side; /* of a range */
    const double *numbers;
    size_t count;
} placing;

/* The level that a boundary's value stands for. A depth is over the lowest bed. */
static inline double level_of_value(const boundary *b, double value) {
    return value + (b->type == GIVEN_DEPTH ? b->lowest_bed : 0);
}

/* What an absorbing face carries from one step to the next. */
typedef struct {
    double still_level;
    double excess;                /* of the face's level over the boundary's, smoothed */
    double lowest, highest;       /* that the boundary's level has been */
    double smoothed[2];           /* that level, and what is left of it */
    double waves, greatest_waves; /* the mean size of what is left of both */
    double current, leaving;      /* the open face's `tangential` and `leaving`, smoothed */
} sea_memory;

/* What lies outside an open or absorbing face. */
typedef struct {
    sea_memory sea;
    outer_water water;
    double uniform;          /* u / √R of the outflow that the valley's slope would drive */
    double drag, tangential; /* in the face's cell */
    double leaving;          /* the invariant of the waves that leave by an absorbing face */
    double passed;           /* the outflow in the step that is being taken, per shape */
} open_face;

/* A boundary of a shared raster may cross many bands, and its faces depend on each other. So every
 * process gets the water behind all of them, and works out all their conditions as a single one
 * would. Sub-grid cells have one too, in which they are flat, behind faces with the sections of
 * their pixels. For any other mesh it is all zero. */
typedef struct {
    size_t count;  /* of the faces that water can pass */
    swe_mesh mesh; /* has nothing but those faces, and the three cells behind each */
    struct stencil_opening *openings;
    double *packed;
    water of_state, of_stage;
    uint64_t revision; /* of the state that the first is from; zero for none */
    double *roughness;
    numerics with;
} boundary_stencil;

#define NO_BOUNDARY SIZE_MAX

/* Every array but `all` has an item for each boundary face. */
typedef struct {
    const swe_mesh *mesh;
    boundary *all;
    size_t count, capacity;
    LIST_OF(placing) placings;
    size_t rest;     /* the boundary that has the faces which no other has, or NO_BOUNDARY */
    bool lists_gaps; /* the table has every face beside a no-data cell: the rest has been opened */
    face_table table;
    size_t *claim, *by_owner; /* the first is a boundary's index, or NO_BOUNDARY */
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
    double absorbing_time; /* the option */
} boundary_set;

static inline size_t boundary_at(const boundary_set *set, size_t face) {
    const size_t claim = set->claim[face];
    const bool is_free = claim == NO_BOUNDARY || set->all[claim].yields;
    return is_free && set->rest != NO_BOUNDARY ? set->rest : claim;
}

static inline boundary_type type_at(const boundary_set *set, size_t face) {
    return boundary_at(set, face) == NO_BOUNDARY ? WALL : set->all[boundary_at(set, face)].type;
}

/* On the model's mesh, a refinement of it, or its stencil. */
static inline const boundary_face *faces_on(const boundary_set *set, const swe_mesh *mesh) {
    return mesh == set->mesh ? set->table.faces : mesh->boundary_faces;
}

/* The width through which a face passes the flux that its rule finds. */
static inline double passage_of(const boundary_face *face, const boundary_condition *condition) {
    return face->is_stepped ? face->step.length * condition->turn.share : face->width;
}

/* The caller then adds a wall for each of the mesh's boundaries, in their order. */
swe_status swi_boundaries_create(boundary_set *set, const swe_mesh *mesh);
void swi_boundaries_free(boundary_set *set);
swe_status swi_boundaries_add_wall(boundary_set *set, const char *name, size_t account);

const char *swi_boundary_name(const void *list /* the set */, size_t index);

/* Whether the call gives other faces to one of the mesh's boundaries, and so opens no account. */
bool swi_boundaries_has_place(const boundary_set *set, const placing *call);

/* Makes sure that the table has all the faces of the rest. */
swe_status swi_boundaries_list_gaps(boundary_set *set);

/* The rule of the set's faces, whose context is their conditions. */
swe_status swi_solve_boundary_face(const void *conditions, size_t face, size_t count,
                                   boundary_problem *p, boundary_solution *solved);

/* These do the work of the public functions of the same arguments. */
swe_status swi_boundaries_place(boundary_set *set, const placing *call);
swe_status swi_boundaries_read(const boundary_set *set, const char *name, const char *field,
                               double *values, size_t capacity, size_t *found);
swe_status swi_boundaries_set(boundary_set *set, const char *name, const char *type,
                              const double *values, size_t count);

/* A boundary follows the callback, or if that is NULL the series. */
swe_status swi_boundaries_follow(boundary_set *set, const char *name, const char *type,
                                 const double *times, const double *values, size_t count,
                                 swe_boundary_callback callback, void *data);

swe_status swi_boundaries_set_stations(boundary_set *set, const char *name, const char *type,
                                       const station_table *given);

/* Fills in a zeroed set but for its weights, and each row's lowest level. Free it even after a
 * failure. */
swe_status swi_stations_copy(const char *name, const station_table *given, station_set *stations,
                             double *lowest);
void swi_stations_free(station_set *stations);

/* Finds the weights for the faces that the boundary has now. A whole team must call it. */
swe_status swi_stations_weigh(const boundary_set *set, const boundary *b, station_set *stations);

double swi_station_level(const boundary *b, size_t station, moment when);
double swi_level_between_stations(const boundary *b, size_t face /* of its own */, moment when);

/* Checks the boundaries together, and gives each face its kind of condition. */
swe_status swi_boundaries_prepare(boundary_set *set, bool has_friction);

/* The water that boundaries read: on the model's mesh, a refinement of it, or its stencil. */
typedef struct {
    const swe_mesh *mesh;
    const numerics *with;
    const water *water;
} stencil_water;

swe_status swi_stencil_prepare(boundary_set *set);
void swi_stencil_free(boundary_stencil *freed);

/* Ends the collective phase of a sweep: every process gets the flow through every face. */
swe_status swi_stencil_share_flows(const boundary_set *set, swe_team *team);

/* One boundary, and the water behind it. */
typedef struct {
    boundary *boundary;
    const swe_mesh *mesh;
    const boundary_face *faces;
    const water *inside;
    const double *drag; /* in each of its faces' cells, if its type needs that; or zero */
    double g;
} boundary_view;

static inline const boundary_face *face_of(const boundary_view *s, size_t k) {
    return &s->faces[s->boundary->faces[k]];
}

swe_status swi_view_boundary(const boundary_set *set, boundary *b, stencil_water inside,
                             boundary_view *s);

/* The water in a face's cell, in the face's frame. */
boundary_state swi_water_at_boundary(const swe_mesh *mesh, const water *inside,
                                     const boundary_face *face);

static inline boundary_state water_behind(const boundary_view *s, size_t k) {
    return swi_water_at_boundary(s->mesh, s->inside, face_of(s, k));
}

void swi_note_open(const boundary_set *set, const boundary_view *s);
void swi_set_open(const boundary_set *set, const boundary_view *s);

/* From its series or its callback. */
swe_status swi_boundary_value(const boundary_view *s, moment when, double *value);

/* These two need the faces' levels in their conditions. The first starts the sea at those levels,
 * with the flow of the water inside. The second gives it its velocity. */
void swi_note_sea(const boundary_set *set, const boundary_view *s);
void swi_set_sea(const boundary_set *set, const boundary_view *s);

/* How far a wave has to go from a boundary to cross the model, roughly. */
double swi_length_behind(const swe_mesh *mesh, const boundary_face *faces, const boundary *b);

/* A step starts by forgetting the flows of any attempt that failed, and ends by advancing the water
 * outside the open faces. */
void swi_open_sides_start(boundary_set *set);
void swi_open_sides_commit(boundary_set *set, double gravity, double dt);
void swi_absorbing_sides_commit(boundary_set *set, double gravity, double dt);

#endif
