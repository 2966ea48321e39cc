/* The thresholds at which the rules for thin water and rough ground set in. */
#ifndef SWI_PHYSICS_THRESHOLDS_H
#define SWI_PHYSICS_THRESHOLDS_H

/* Water thinner than an atom (m). It stays in its cell and in the ledger, but does not move. */
#define DRY_DEPTH 1e-10

/* Water is deep if it holds so many of its greatest jump in depth or level to a neighbour. Wet–dry
 * limiting then leaves the slopes of any TVD limiter as they are, and may be skipped. */
#define JUMPS_IN_DEEP_WATER 20.0

/* Bernoulli's law takes over from hydrostatic reconstruction as a step in the bed grows between
 * these shares of the depth below it. */
#define SMALL_STEP 0.05
#define LARGE_STEP 0.2

/* Water that is slower than this (m/s) has no direction to speak of: roundings set it. */
#define AIMLESS_SPEED 1e-3

/* A cell gives a few roundings short of all its water, so that the update cannot round below zero.
 */
#define GIVEN_AT_MOST (1 - 0x1p-49)

/* A cell that keeps less than this share of its water in a step has nearly emptied. */
#define NEARLY_EMPTY 0.25

/* Over an uneven bed a lake's fluxes balance only to rounding. So water there counts as at rest if
 * its level differs by this share of its depth, and it moves at so many m/s. */
#define RIPPLE 0x1p-46
#define CREEP 0x1p-43

/* A side of a face with a lower celerity (m/s) counts as dry, so that no product of celerities
 * underflows. */
#define LEAST_CELERITY 1e-60

#endif
