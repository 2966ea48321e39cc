/* Conditions at single faces of the mesh's rim, and the water beyond them that meets each. */
#ifndef SWI_OPERATOR_RIM_H
#define SWI_OPERATOR_RIM_H

#include "mesh/section.h"

#include <stdbool.h>

/* The variables that are reconstructed. */
enum { DEPTH, LEVEL, VELOCITY_X, VELOCITY_Y, VARIABLES };

/* The difference from a cell to its ghost beyond the rim, from the last two differences inside. The
 * gentler one keeps second order, and does not carry a bore beyond. The bed has a trend of its own,
 * since any false step would dam a thin sheet. */
static inline void extrapolate_trend(const double *last, const double *before, double *beyond) {
    const double bed = minmod(last[LEVEL] - last[DEPTH], before[LEVEL] - before[DEPTH]);
    for (size_t n = 0; n < VARIABLES; n++) beyond[n] = minmod(last[n], before[n]);
    beyond[DEPTH] = minmod(beyond[DEPTH], beyond[LEVEL] - bed);
    beyond[LEVEL] = bed + beyond[DEPTH];
}

/* A wave is weak if it changes the depth by less than this share. */
#define WEAK_WAVE 0.1

typedef enum {
    RIM_WALL,
    RIM_PERIODIC,
    RIM_OPEN,   /* values: u / √R in uniform flow, or infinity; how freely the sea gives way */
    RIM_LEVEL,  /* value: the level */
    RIM_STAGE,  /* values: the level, and the speed at which the water outside comes to it */
    RIM_DEPTH,  /* values: the depth, and that speed */
    RIM_HEAD,   /* value: the level of total energy */
    RIM_STATE,  /* values: depth, outward velocity, tangential velocity */
    RIM_FLOW,   /* value: the outflow. This and the next are laws of outflow */
    RIM_RATED,  /* the outflow follows the level by `rating` */
    RIM_NORMAL, /* value: u / √R in uniform flow */
    RIM_WEIR    /* values: the crest's level, the discharge coefficient */
} rim_kind;

/* In the face's frame: the tangent is the outward normal turned to the left. */
typedef struct {
    double depth, outward, tangential;
} rim_water;

/* The water beyond an open face. Either body may be dry. */
typedef struct {
    rim_water sea;    /* as it was when the side opened */
    double sea_level; /* in place of its depth, unless it is NaN */
    double drift;     /* the outward velocity that a lasting outflow has added to it */
    rim_water river;  /* what has left since then, on its way down the valley */
} outer_water;

typedef struct {
    rim_kind kind;
    double value[3];
    double jump[VARIABLES]; /* from the cell to one beyond the face, for the cell's slopes */
    double fastest_inflow;  /* if water arrives so fast, an inflow may exceed the critical */
    double (*rating)(const void *curve, double level);
    const void *curve;
    const outer_water *outside;
    bool follows_river; /* and not the uniform flow */
} rim_condition;

typedef struct {
    rim_water inside, outside; /* the two states to give to the flux */
    bool flow_is_set;          /* then `flow` replaces the flux of water */
    bool is_at_face;           /* then the outside's own flux of momentum replaces the flux's */
    double flow;               /* outwards, through the face's shape */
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

/* The water at a face when this outflow runs into the water `beyond` it. It is at most critical. */
rim_water swi_rim_behind_outflow(const section *shape, rim_water beyond, double flow,
                                 double gravity);

#endif
