/* The Riemann problem, with Stoker's (1957) and Ritter's (1892) dam breaks as special cases. */
#include "methods/flux/riemann.h"

#include "core/fpmode.h"
#include "core/names.h"
#include "exact/arguments.h"

#include <swe/exact.h>

typedef struct {
    stream left, right;
    riemann_waves waves;
} problem;

static swe_status solve(double gravity, double depth_left, double velocity_left, double depth_right,
                        double velocity_right, problem *p) {
    TRY(check_above_zero("gravity", gravity));
    TRY(check_not_negative("depth_left", depth_left));
    TRY(check_not_negative("depth_right", depth_right));
    TRY(check_finite("velocity_left", velocity_left));
    TRY(check_finite("velocity_right", velocity_right));
    p->left = stream_of(depth_left > 0 ? velocity_left : 0, sqrt(gravity * depth_left));
    p->right = stream_of(depth_right > 0 ? velocity_right : 0, sqrt(gravity * depth_right));
    p->waves = solve_riemann(p->left, p->right);
    const riemann_waves w = p->waves;
    if (isfinite(w.middle.c * w.middle.c + w.middle.u + (w.right_head - w.left_head)))
        return SWE_OK;
    return FAIL(SWE_INVALID, "the depths or velocities are so great that the solution overflows");
}

swe_status swe_exact_riemann(double gravity, double depth_left, double velocity_left,
                             double depth_right, double velocity_right, double time,
                             const double *x, size_t count, double *depth, double *velocity) {
    STANDARD_FP_MODE;
    problem p;
    TRY(solve(gravity, depth_left, velocity_left, depth_right, velocity_right, &p));
    TRY(check_not_negative("time", time));
    TRY(check_places("x", x, count));
    for (size_t k = 0; k < count; k++) {
        stream found = sample_riemann(p.left, p.right, p.waves, x[k] == 0 ? 0 : x[k] / fabs(time));
        double h = found.c * found.c / gravity;
        if (h > 0 && found.c == p.left.c) h = depth_left;
        else if (h > 0 && found.c == p.right.c) h = depth_right;
        if (depth) depth[k] = h;
        if (velocity) velocity[k] = h > 0 ? found.u : 0;
    }
    return SWE_OK;
}

swe_status swe_exact_riemann_get(double gravity, double depth_left, double velocity_left,
                                 double depth_right, double velocity_right, const char *quantity,
                                 double *value) {
    static const char *const names[] = {"middle_depth", "middle_velocity", "left_head", "left_tail",
                                        "right_tail",   "right_head",      NULL};
    STANDARD_FP_MODE;
    REQUIRE(value);
    size_t index = 0;
    problem p;
    TRY(swi_find_name("quantity", quantity, swi_name_in_array, names, &index));
    TRY(solve(gravity, depth_left, velocity_left, depth_right, velocity_right, &p));
    const riemann_waves w = p.waves;
    const double values[] = {w.middle.c * w.middle.c / gravity,
                             w.middle.u,
                             w.left_head,
                             w.left_tail,
                             w.right_tail,
                             w.right_head};
    *value = values[index];
    return SWE_OK;
}
