/* Barriers: the structures that stand along lines in 2D. Together they make one inner face set,
 * whose fluxes are found before each sweep and imposed by the operator. */
#ifndef SWI_HYDRAULICS_BARRIERS_H
#define SWI_HYDRAULICS_BARRIERS_H

#include "hydraulics/structures.h"

typedef struct barrier_layout barrier_layout;

typedef struct {
    const swe_mesh *mesh;
    structure_set *structures;
    face_set faces;
    barrier_layout *layout; /* NULL if there are none */
    uint64_t list_revision,
        revision; /* of the structures, when they were last laid out and shaped */
} barrier_set;

void swi_barriers_free(barrier_set *set);

/* Follows the structures. The faces change only if one has been added or removed. */
swe_status swi_barriers_prepare(barrier_set *set, const swe_mesh *mesh, structure_set *structures);

/* Before a step: starts the breaches that are due. */
swe_status swi_start_breaches(const barrier_set *set, const swe_state *state);

/* The first time after this at which a breach starts or is full grown, or infinity. */
double swi_breaches_next_knot(const barrier_set *set, double time);

/* A breach that the terrain's embankment buries passes its water from toe to toe, as a
 * conduit does. */
typedef struct {
    double toes[4]; /* x and y on the map: to the left of the levee, and then to its right */
    double crest;   /* the levee's there */
    double ground;  /* the higher toe's */
} buried_breach;

/* NULL if the structure has none. */
const buried_breach *swi_buried_breach(const barrier_set *set, size_t index);

/* What it now passes from a head to a lower level, and at what speed. `froude` is that of the
 * lower water, away from the breach. */
typedef struct {
    double discharge, speed;
} breach_flow;

breach_flow swi_breach_flow(const structure *s, const buried_breach *b, double head, double tail,
                            double froude, double g);

/* Before a sweep of this water: finds the fluxes to impose. */
swe_status swi_barriers_impose(const barrier_set *set, const numerics *with, const water *inside);

/* Follows a sweep, and finds each structure's flows. */
swe_status swi_barriers_add_up(const barrier_set *set);

/* Adds those flows to the structures' entries. */
void swi_barriers_book(const barrier_set *set, entry *rates);

/* Takes them as the structures' own, in a steady flow. */
void swi_barriers_note_flows(const barrier_set *set);

/* The level above which water now passes both ways between two neighbours; −∞ with no barrier. */
double swi_barrier_sill(const barrier_set *set, size_t cell, size_t other);

#endif
