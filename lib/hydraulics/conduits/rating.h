/* A culvert's discharge between two levels, from a table of its law.
 *
 * The law takes microseconds, so it is interpolated between nodes of discharge and tailwater. Only
 * the nodes that were last needed are held. They depend on the settings alone, so no result depends
 * on which those are. */
#ifndef SWI_HYDRAULICS_CONDUITS_RATING_H
#define SWI_HYDRAULICS_CONDUITS_RATING_H

#include "hydraulics/culverts.h"

enum { HELD_DISCHARGES = 8, HELD_TAILWATERS = 4 };

typedef struct {
    int32_t column, row; /* of its discharge, negative if reversed; and of its tailwater */
    float head, speed;   /* the head is over the sill or the tailwater, whichever is higher */
} rating_node;

/* It starts as zeros. */
typedef struct {
    double sill;                /* the higher invert */
    double lowest[2];           /* at the outlet for each way of flow, over the sill */
    double unit, rows_in_metre; /* the discharge of column 1; and the tailwaters' spacing */
    int32_t hint;               /* the column of the last discharge */
    bool is_shut[2];
    rating_node nodes[HELD_TAILWATERS][HELD_DISCHARGES];

    const structure_type *type;
    double gravity, settings[MOST_SETTINGS];
} culvert_rating;

/* Keeps its nodes if nothing has changed. */
void swi_rating_set(culvert_rating *r, const structure_type *type, const double *settings,
                    double gravity);

/* A discharge Q moves the two levels to `head` − `fall` Q and `tail` + `rise` Q. */
typedef struct {
    bool is_reversed;
    double head, fall, tail, rise;
} facing_levels;

typedef struct {
    double discharge, speed;
} barrel_flow;

barrel_flow swi_rating_solve(culvert_rating *r, const facing_levels *p);

#endif
