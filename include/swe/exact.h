/** @file
 *  Exact solutions, against which to verify a method.
 *
 *  Each takes `count` places and fills in arrays of that length. An output that is not wanted may
 *  be NULL. Where it is dry, depth and velocity are zero. */
#ifndef SWE_EXACT_H
#define SWE_EXACT_H

#include <swe/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The Riemann problem on a flat, frictionless bed, with the jump at x = 0 and t = 0. Either side
 *  may be dry, and the sides may part and leave a dry bed. Still water gives Stoker's dam break,
 *  and beside a dry bed Ritter's. */
SWE_API swe_status swe_exact_riemann(double gravity, double depth_left, double velocity_left,
                                     double depth_right, double velocity_right, double time,
                                     const double *x, size_t count, double *depth,
                                     double *velocity);

/** Reads a quantity of that problem: "middle_depth", "middle_velocity", or the speed of a wave's
 *  edge: from left to right "left_head", "left_tail", "right_tail" and "right_head". A bore's head
 *  and tail are the same. */
SWE_API swe_status swe_exact_riemann_get(double gravity, double depth_left, double velocity_left,
                                         double depth_right, double velocity_right,
                                         const char *quantity, double *value);

/** The free surface just after a dam has gone, to second order in time and without the
 *  shallow-water assumption (Pohle 1950, as in Chamsri 2004). The water stood `depth` deep at
 *  x > 0. Gives the place (`x`, `z`) of each particle that started at (`start_x`, `start_z`): on
 *  the dam's face `start_x` is zero, and on the surface `start_z` is the depth. The dam's foot is
 *  singular. */
SWE_API swe_status swe_exact_small_time(double gravity, double depth, double time,
                                        const double *start_x, const double *start_z, size_t count,
                                        double *x, double *z);

/** The weak oblique jump where a wall turns a supercritical flow by `deflection` (radians). Gives
 *  its angle to the incoming flow, and the water behind it. It is an error if the jump detaches. */
SWE_API swe_status swe_exact_oblique_jump(double gravity, double depth, double speed,
                                          double deflection, double *angle, double *depth_behind,
                                          double *speed_behind);

/** Steady, frictionless flow over a bump or through a contraction, in a rectangular channel. The
 *  flow is subcritical where `level_downstream` can hold it so. Otherwise it is critical at the
 *  control and then supercritical, as far as a jump if there is one.
 *  @param gravity,discharge g (m/s²), and the flow (m³/s), which is above zero.
 *  @param level_downstream The level at the last place (m).
 *  @param bed,width,count The places, in the order of the flow. One must lie at the control, for it
 *         to be found exactly. `width` may be NULL for one metre.
 *  @param[out] depth The depths (m). */
SWE_API swe_status swe_exact_steady(double gravity, double discharge, double level_downstream,
                                    const double *bed, const double *width, size_t count,
                                    double *depth);

/** One of MacDonald's (1996) steady flows with Manning friction, in which the bed is made to suit a
 *  given depth. The bed is zero at the downstream end. */
SWE_API swe_status swe_exact_macdonald(double gravity, const char *name, const double *x,
                                       size_t count, double *bed, double *depth);

/** Reads a quantity of such a channel: "length", "width" of the bottom, "side_slope", "roughness"
 *  or "discharge". */
SWE_API swe_status swe_exact_macdonald_get(const char *name, const char *quantity, double *value);

/** The name of the `index`th of MacDonald's channels, or NULL after the last. */
SWE_API const char *swe_exact_macdonald_name(size_t index);

/** Thacker's (1981) frictionless oscillations in the bowl z = `depth_at_rest` (r² / `radius`² − 1).
 *
 *  | Motion | | `amplitude` |
 *  |---|---|---|
 *  | `sloshing` | A plane surface rocks along a trough, with r = x | The shore's shift (m) |
 *  | `circling` | A plane surface circles the bowl | The shore's shift (m) |
 *  | `breathing` | A curved surface rises and falls | The centre's rise (m) |
 *
 *  Each starts at its greatest displacement. `y` may be NULL for zeros. */
SWE_API swe_status swe_exact_thacker(double gravity, const char *motion, double radius,
                                     double depth_at_rest, double amplitude, double time,
                                     const double *x, const double *y, size_t count, double *depth,
                                     double *velocity_x, double *velocity_y);

#ifdef __cplusplus
}
#endif

#endif
