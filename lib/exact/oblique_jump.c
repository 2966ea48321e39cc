/* The oblique jump (Ippen 1951). At an angle β to the flow, the part across the jump obeys
 * Bélanger's equation and the part along it is kept, so the flow turns by β − atan(tan β h₁ / h₂).
 */
#include "core/fpmode.h"
#include "core/root.h"
#include "exact/arguments.h"

#include <swe/exact.h>

typedef struct {
    double froude, deflection;
} wedge;

/* h₂ / h₁ */
static double depth_ratio(double froude, double angle) {
    double across = froude * sin(angle);
    return 0.5 * (sqrt(1 + 8 * across * across) - 1);
}

static double turn(double froude, double angle) {
    return angle - atan2(sin(angle), cos(angle) * depth_ratio(froude, angle));
}

static double excess_turn(const void *context, double angle) {
    const wedge *w = context;
    return turn(w->froude, angle) - w->deflection;
}

/* The turn rises from zero at the Mach angle to one peak, and is zero again at a square jump. */
static double angle_of_greatest_turn(double froude) {
    double low = asin(1 / froude), high = acos(0);
    while (high - low > 1e-9) {
        double third = (high - low) / 3;
        if (turn(froude, low + third) < turn(froude, high - third)) low += third;
        else high -= third;
    }
    return high;
}

swe_status swe_exact_oblique_jump(double gravity, double depth, double speed, double deflection,
                                  double *angle, double *depth_behind, double *speed_behind) {
    STANDARD_FP_MODE;
    TRY(check_above_zero("gravity", gravity));
    TRY(check_above_zero("depth", depth));
    TRY(check_above_zero("speed", speed));
    TRY(check_not_negative("deflection", deflection));
    const wedge w = {speed / sqrt(gravity * depth), deflection};
    TRY(check_finite("the Froude number's square", 8 * w.froude * w.froude));
    if (w.froude <= 1)
        return FAIL(SWE_INVALID, "the flow is not supercritical: its Froude number is %g",
                    w.froude);
    const double steepest = angle_of_greatest_turn(w.froude);
    if (excess_turn(&w, steepest) < 0)
        return FAIL(
            SWE_INVALID,
            "the jump detaches: at a Froude number of %g the 'deflection' can be at most %g "
            "radians, not %g",
            w.froude, turn(w.froude, steepest), deflection);

    const double beta = swi_rising_root(excess_turn, &w, asin(1 / w.froude), steepest);
    const double ratio = depth_ratio(w.froude, beta);
    if (angle) *angle = beta;
    if (depth_behind) *depth_behind = depth * ratio;
    if (speed_behind) *speed_behind = speed * hypot(cos(beta), sin(beta) / ratio);
    return SWE_OK;
}
