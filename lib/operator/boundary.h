/* Conditions at single boundary faces, and the water beyond them that meets each. */
#ifndef SWI_OPERATOR_BOUNDARY_H
#define SWI_OPERATOR_BOUNDARY_H

#include "mesh/section.h"
#include "physics/water.h"

#include <stdbool.h>

/* A wave is weak if it changes the depth by less than this share. */
#define WEAK_WAVE 0.1

typedef enum {
    BC_WALL,
    BC_PERIODIC,
    BC_OPEN,   /* values: u / √R in uniform flow, or infinity; how freely the sea gives way */
    BC_LEVEL,  /* value: the level */
    BC_STAGE,  /* values: the level, and the speed at which the water outside comes to it */
    BC_DEPTH,  /* values: the depth, and that speed */
    BC_HEAD,   /* value: the level of total energy */
    BC_STATE,  /* values: depth, outward velocity, tangential velocity */
    BC_FLOW,   /* value: the outflow. This and the next are laws of outflow */
    BC_RATED,  /* the outflow follows the level by `rating` */
    BC_NORMAL, /* value: u / √R in uniform flow */
    BC_WEIR    /* values: the crest's level, the discharge coefficient */
} condition_kind;

/* In the face's frame: the tangent is the outward normal turned to the left. */
typedef struct {
    double depth, outward, tangential;
} boundary_state;

/* The water beyond an open face. Either body may be dry. */
typedef struct {
    boundary_state sea;   /* as it was when the side opened */
    double sea_level;     /* in place of its depth, unless it is NaN */
    double drift;         /* the outward velocity that a lasting outflow has added to it */
    boundary_state river; /* what has left since then, on its way down the valley */
} outer_water;

typedef struct {
    condition_kind kind;
    double value[3];
    deltas jump;           /* from the cell to its ghost state, for the cell's slopes */
    double fastest_inflow; /* if water arrives so fast, an inflow may exceed the critical */
    double (*rating)(const void *curve, double level);
    const void *curve;
    const outer_water *outside;
    bool follows_river; /* and not the uniform flow */
} boundary_condition;

typedef struct {
    boundary_state inside, outside; /* the two states to give to the flux */
    bool flow_is_set;               /* then `flow` replaces the flux of water */
    bool is_at_face;   /* then the outside's own flux of momentum replaces the flux's */
    double flow;       /* outwards, through the face's shape */
    double felt_depth; /* outside; for a free outflow, the greatest at which it stays free */
} boundary_solution;

boundary_solution swi_solve_boundary(const boundary_condition *condition, boundary_state inside,
                                     const section *shape, double bed, double gravity);

/* The same, for a caller that knows the section inside, or tries many conditions on one water. */
typedef struct {
    const boundary_condition *condition;
    const section *shape;
    boundary_state inside;
    wetted within;
    double c, bed, g;
} boundary_problem;

boundary_solution swi_solve_posed_boundary(const boundary_problem *p);

/* The water at a face when this outflow runs into the water `beyond` it. It is at most critical. */
boundary_state swi_state_behind_outflow(const section *shape, boundary_state beyond, double flow,
                                        double gravity);

#endif
