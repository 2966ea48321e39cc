/* Conditions at single faces of the mesh's rim, and the water beyond them that meets each. */
#ifndef SWI_OPERATOR_RIM_H
#define SWI_OPERATOR_RIM_H

#include "mesh/section.h"

#include <stdbool.h>

/* The variables that are reconstructed. */
enum { DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, VARIABLES };

/* A wave is weak if it changes the depth by less than this share. */
#define WEAK_WAVE 0.1

typedef enum {
    RIM_WALL,
    RIM_PERIODIC,
    RIM_OPEN,   /* values: depth to hold back; excess of the invariant 2c − u; what it regains */
    RIM_LEVEL,  /* value: the level */
    RIM_DEPTH,  /* value: the depth */
    RIM_HEAD,   /* value: the level of total energy */
    RIM_STATE,  /* values: depth, outward velocity, tangential velocity */
    RIM_FLOW,   /* value: the outflow. This and the next are laws of outflow */
    RIM_RATED,  /* the outflow follows the level by `rating` */
    RIM_NORMAL, /* value: u / √R in uniform flow */
    RIM_WEIR    /* values: the crest's level, the discharge coefficient */
} rim_kind;

typedef struct {
    rim_kind kind;
    double value[3];
    double jump[VARIABLES]; /* from the cell to one beyond the face, for the cell's slopes */
    double fastest_inflow;  /* if water arrives so fast, an inflow may exceed the critical */
    double (*rating)(const void *curve, double level);
    const void *curve;
} rim_condition;

/* In the face's frame: the tangent is the outward normal turned to the left. */
typedef struct {
    double depth, outward, tangential;
} rim_water;

typedef struct {
    rim_water inside, outside; /* the two states to give to the flux */
    bool flow_is_set;          /* then `flow` replaces the flux of water */
    bool is_at_face;           /* then the outside's own flux of momentum replaces the flux's */
    double flow;               /* outwards, through the face's shape */
    double step;               /* the bed outside less that inside, for the bed treatment */
    double felt_depth; /* outside; for a free outflow, the greatest at which it stays free */
} rim_solution;

rim_solution swi_rim_solve(const rim_condition *condition, rim_water inside, const section *shape,
                           double bed, double gravity);

/* The same, for a caller that knows the section inside, or tries many conditions on one water. */
typedef struct {
    const rim_condition *condition;
    const section *shape;
    rim_water inside;
    wetted within;
    double c, bed, g;
} rim_problem;

rim_solution swi_rim_solve_posed(const rim_problem *p);

/* Beyond an open face the level falls as its condition says. What the cell's own slope of level,
 * outwards, does not supply of that comes as a step, just as between two cells. */
static inline double step_beyond(const rim_condition *condition, const rim_solution *solved,
                                 double slope) {
    if (condition->kind != RIM_OPEN || solved->is_at_face) return 0;
    if (isinf(condition->value[1]) && condition->jump[LEVEL] > 0) return 0; /* it is dry outside */
    return minmod(condition->jump[LEVEL] - slope, condition->jump[LEVEL]);
}

#endif
