/* The peaks of a cell's flow. Speed and hazard are kept as squares, so that a step takes no root.
 * To take the same water in twice changes nothing. */
#ifndef SWI_PHYSICS_PEAKS_H
#define SWI_PHYSICS_PEAKS_H

#include "physics/thresholds.h"

INLINE double film_depth_of(double cell_length) {
    const double depth = FILM_PER_CELL_LENGTH * cell_length;
    return depth < DEEPEST_FILM ? depth : DEEPEST_FILM;
}

/* A film counts as if its discharge were spread over the film depth: u = q / max(h, film). */
INLINE real counted_depth_squared(real h, real film_depth) {
    const real counted = greater(h, film_depth);
    return counted * counted;
}

INLINE truth speed_rises(real peak_squared, real q_squared, real depth_squared) {
    return q_squared > peak_squared * depth_squared;
}

INLINE real raised_speed_squared(real peak_squared, real q_squared, real depth_squared) {
    return where(speed_rises(peak_squared, q_squared, depth_squared), q_squared / depth_squared,
                 peak_squared);
}

/* A cell that never held more than a sheet, as under rain on a slope, has the speed of that sheet
 * at its fullest. The greatest discharge over the greatest depth is never above the true peak. */
INLINE real reported_peak_speed(real speed_squared, real hazard_squared, real peak_depth,
                                real film_depth) {
    return greater(sqrt(speed_squared),
                   sqrt(hazard_squared) / greater(peak_depth, THINNEST_SHEET * film_depth));
}

/* The time moves on only if the depth's rise since the start passes the peak's, once both are
 * rounded to the same steps. Adding `rounder` does that: its last bit is one such step. */
INLINE real time_of_peak(real known, real time, real start, real peak, real h, real rounder) {
    return where((h - start) + rounder > (peak - start) + rounder, time, known);
}

#endif
