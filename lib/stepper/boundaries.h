/* Named boundaries, and the conditions that they set at the faces of the mesh's rim. */
#ifndef SWI_STEPPER_BOUNDARIES_H
#define SWI_STEPPER_BOUNDARIES_H

#include "stepper/frontier.h"
#include "stepper/ledger.h"
#include "stepper/series.h"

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
    const size_t *faces; /* its part of `by_owner`, once prepared */
    size_t face_count;
} boundary;

/* Every array but `all` has an item for each face of the rim. */
typedef struct {
    boundary *all;
    size_t count, capacity;
    size_t *owner, *by_owner;
    rim_condition *conditions;
    double *outside; /* the incoming invariant 2c − u of the water beyond an open face */
    double *flow;    /* outwards, in the latest sweep (m³/s) */
    double *work[4]; /* one allocation, held by the first */
} boundary_set;

rim_kind swi_boundary_condition(boundary_type type);

/* For a type that has no curve. */
size_t swi_boundary_constant_count(boundary_type type);

/* A wall for each boundary of the mesh. */
swe_status swi_boundaries_create(swe_stepper *stepper);
void swi_boundaries_free(boundary_set *set);

/* Checks the boundaries together, and gives each face its kind of condition. */
swe_status swi_boundaries_prepare(swe_stepper *stepper);

/* Sets one boundary's conditions from this water at this moment. */
swe_status swi_set_conditions(swe_stepper *stepper, boundary *b, hinterland inside, moment when);

/* Adds the latest sweep's flows to the rates of the boundaries' accounts. */
void swi_boundaries_book(const boundary_set *set, entry *rates);

/* Sets a face's jumps so that the flow's trend goes on beyond it. */
void swi_continue_trend(const swe_mesh *mesh, const water *inside, const rim_face *face,
                        rim_condition *condition);

/* Sets an open face's condition, from the drag in its cell and the invariant outside. */
void swi_open_face(const swe_mesh *mesh, const water *inside, const rim_face *face, double gravity,
                   double drag, double outside, rim_condition *condition);

double swi_incoming_invariant(const rim_face *face, rim_water w, double gravity);

/* The water in a face's cell, in the face's frame. */
rim_water swi_water_at_rim(const swe_mesh *mesh, const water *inside, const rim_face *face);

#endif
