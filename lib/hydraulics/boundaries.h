/* Named boundaries, and the conditions that they set at the boundary faces. */
#ifndef SWI_HYDRAULICS_BOUNDARIES_H
#define SWI_HYDRAULICS_BOUNDARIES_H

#include "hydraulics/series.h"
#include "hydraulics/stencil.h"
#include "mesh/valley.h"
#include "records/ledger.h"

#include <swe/stepper.h>

typedef enum {
    WALL,
    OPEN,
    PERIODIC,
    GIVEN_LEVEL, /* from here to GIVEN_STATE they can bring water to dry land */
    GIVEN_DEPTH,
    GIVEN_HEAD,
    GIVEN_DISCHARGE,
    GIVEN_STATE,
    NORMAL_DEPTH,
    RATING,
    WEIR,
    BOUNDARY_TYPES
} boundary_type;

static inline bool follows_series(boundary_type type) {
    return type >= GIVEN_LEVEL && type <= GIVEN_DISCHARGE;
}

static inline bool gives_stage(boundary_type type) {
    return type == GIVEN_LEVEL || type == GIVEN_DEPTH;
}

static inline bool can_flood(boundary_type type) {
    return type >= GIVEN_LEVEL && type <= GIVEN_STATE;
}

typedef struct {
    const char *name;
    size_t account;
    const char *part_of; /* the name of a side, or NULL for one of the mesh's own boundaries */
    double range[2];     /* of that part */
    boundary_type type;
    series curve;                   /* its value in time, or its rating */
    swe_boundary_callback callback; /* in place of the curve */
    void *data;
    double constants[3];
    bool knows_outside;  /* an open one has noted the water that was there when it opened */
    bool knows_river;    /* and has followed the water that leaves by it */
    const size_t *faces; /* its part of `by_owner`, once prepared */
    size_t face_count;
    double lowest_bed; /* of those faces */
    bool is_even;      /* they all have that bed */
} boundary;

/* What lies beyond an open face. */
typedef struct {
    outer_water water;
    double uniform;          /* u / √R of the outflow that the valley's slope would drive */
    double drag, tangential; /* in the face's cell */
    double passed;           /* the outflow in the step that is being taken, per shape */
} open_face;

/* Every array but `all` has an item for each boundary face. */
typedef struct {
    boundary *all;
    size_t count, capacity;
    size_t *owner, *by_owner;
    boundary_condition *conditions;
    open_face *outside;
    valley *valleys;
    double *flow;     /* outwards, in the latest sweep (m³/s) */
    double *work[4];  /* one allocation, held by the first */
    bool is_timeless; /* rates are being found for an outside solver */
} boundary_set;

condition_kind swi_boundary_condition(boundary_type type);

/* For a type that has no curve. */
size_t swi_boundary_constant_count(boundary_type type);

/* A wall for each boundary of the mesh. */
swe_status swi_boundaries_create(swe_stepper *stepper);
void swi_boundaries_free(boundary_set *set);

/* Checks the boundaries together, and gives each face its kind of condition. */
swe_status swi_boundaries_prepare(swe_stepper *stepper);

/* Sets one boundary's conditions from this water at this moment. */
swe_status swi_set_conditions(swe_stepper *stepper, boundary *b, stencil_water inside, moment when);

/* Adds the latest sweep's flows to the rates of the boundaries' accounts, and notes those of the
 * open faces. */
void swi_boundaries_book(boundary_set *set, entry *rates);

/* Sets a face's jumps so that the flow's trend goes on beyond it. */
void swi_continue_trend(const swe_mesh *mesh, const water *inside, const boundary_face *face,
                        boundary_condition *condition);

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

/* Reads the water behind a boundary. */
swe_status swi_view_boundary(swe_stepper *stepper, boundary *b, stencil_water inside,
                             boundary_view *s);

/* Takes the state's water behind an open boundary to be the water that lies beyond it. */
swe_status swi_note_outside(swe_stepper *stepper, boundary *b);

void swi_set_open(swe_stepper *stepper, const boundary_view *s);

/* A step starts by forgetting the flows of any attempt that failed, and ends by moving the water
 * beyond the open faces on. */
void swi_open_sides_start(boundary_set *set);
void swi_open_sides_commit(swe_stepper *stepper, double dt);

/* The water in a face's cell, in the face's frame. */
boundary_state swi_water_at_boundary(const swe_mesh *mesh, const water *inside,
                                     const boundary_face *face);

#endif
