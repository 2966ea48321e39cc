/* The steady flow through a face, between the centres of its two cells: one step of the standard
 * step method. The head falls from centre to centre by friction alone, and a half cell of length l
 * loses l Q² / (K K_f), where K and K_f are the conveyances at its centre and at the face. So the
 * head at the face follows from those at the centres, and its depth from that head. */
#ifndef SWI_OPERATOR_CHANNEL_BACKWATER_H
#define SWI_OPERATOR_CHANNEL_BACKWATER_H

#include "operator/channel/sweep.h"

/* Heights are measured from the bed of the cell on the left. */
typedef struct {
    double depth, bed, area, discharge;
    double beta, speed; /* β and β u */
    double froude_squared;
    double half_length;
    double resistance;            /* 1 / K */
    double head, felt_resistance; /* as they are felt at the face */
} cell_centre;

typedef struct {
    /* Given. At a boundary both cells are the same, and `end` says which of its faces it is. */
    size_t cell[2];
    int end;
    double need; /* from 0 to 1: how badly slopes alone resolve the channel here */

    double trust; /* from 0 to 1: how well a steady, subcritical flow describes the water */
    cell_centre centre[2];
    double bed, depth, area, discharge, head;
    double velocity_head; /* over Q² */
    double slowness;      /* 1 − Fr², the growth of the head with the depth */
    double resistance;    /* 1 / K */
    double likeness;      /* the least of the areas here and at the centres, over the greatest */
    double fall;          /* of the head from centre to centre, less any loss at a control */
    double load;          /* that over Σ l / (K K_f): in steady flow, Q |Q| */
} steady_face;

enum { MOST_STEADY_FACES = 64 };

static inline bool is_boundary(const steady_face *f) { return f->cell[LEFT] == f->cell[RIGHT]; }

/* Finds the centres, and the water at each face whose `trust` and `need` are above zero. */
swe_status swi_channel_solve_backwater(const channel_strip *s, steady_face *faces, size_t count);

#endif
