/* What happens within each cell of a strip once the fluxes have been applied to it. */
#ifndef SWI_OPERATOR_CELLS_H
#define SWI_OPERATOR_CELLS_H

#include "operator/forces.h"

enum { CELL_WORK_STRIPS = 2 };

typedef struct {
    size_t first_cell, count;
    moving_cells midway;            /* the water at the time of the fluxes */
    double *work[CELL_WORK_STRIPS]; /* of `count` values */
    double *infiltrated;            /* adds up each cell's real loss (m/s) */
} cell_strip;

/* Applies the sources, the exchanges of water and friction to the sweep's result. */
swe_status swi_finish_cells(const sweep *job, const cell_strip *run);

/* The exchanges alone. */
void swi_exchange_water(const sweep *job, const cell_strip *run);

/* A cell gives a few roundings short of all, so that the update's rounding cannot go below zero. */
#define GIVEN_AT_MOST (1 - 0x1p-49)

/* A cell that keeps less than this share of its water in a step has nearly emptied. */
#define NEARLY_EMPTY 0.25

/* The step's impulse acted on all the water that was there, not on the last drop alone. So in a
 * cell that nearly emptied, the change of velocity is the impulse over NEARLY_EMPTY of that water.
 */
INLINE double momentum_of_last_drop(double old_mass, double old_velocity, double mass,
                                    double momentum) {
    return mass * (old_velocity + (momentum - mass * old_velocity) / (NEARLY_EMPTY * old_mass));
}

/* Water can gain speed only from its depth and from a fall: |u| + 2c never passes the greatest
 * round it, but for what gravity adds in the step. A film between deeper cells can break that law,
 * since what leaves it need not have its own velocity, and it would then race without end. This
 * says whether a cell's new water may have done so. */
INLINE bool may_outrun(double g, double old_depth, double old_speed_squared, double mass,
                       double momentum_squared) {
    return momentum_squared > mass * mass * (old_speed_squared + 4 * g * old_depth);
}

#endif
