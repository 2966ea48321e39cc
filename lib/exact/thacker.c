/* Thacker's (1981) oscillations in a paraboloid. In each, the water is a lens of depth
 * D s (1 − s |x − X|² / a²) about a centre X, with the velocity X′ − (x − X) s′ / 2s. */
#include "core/fpmode.h"
#include "core/names.h"
#include "exact/arguments.h"

#include <swe/exact.h>

enum { SLOSHING, CIRCLING, BREATHING };
static const char *const motions[] = {"sloshing", "circling", "breathing", NULL};

typedef struct {
    double x, y, u, v;         /* X and X′ */
    double squeeze, spreading; /* s and −s′ / 2s */
} lens;

/* `frequency` is √(2 g D) / a, and `rise` the amplitude over D. */
static lens breathing(double frequency, double rise, double time) {
    double peak = (1 + rise) * (1 + rise), a = (peak - 1) / (peak + 1),
           phase = 2 * frequency * time;
    double below = 1 - a * cos(phase);
    return (lens){.squeeze = sqrt(1 - a * a) / below,
                  .spreading = frequency * a * sin(phase) / below};
}

static lens circling(double frequency, double shift, double time) {
    double x = shift * cos(frequency * time), y = shift * sin(frequency * time);
    return (lens){x, y, -frequency * y, frequency * x, 1, 0};
}

swe_status swe_exact_thacker(double gravity, const char *motion, double radius,
                             double depth_at_rest, double amplitude, double time, const double *x,
                             const double *y, size_t count, double *depth, double *velocity_x,
                             double *velocity_y) {
    STANDARD_FP_MODE;
    size_t kind = 0;
    TRY(swi_find_name("motion", motion, swi_name_in_array, motions, &kind));
    TRY(check_above_zero("gravity", gravity));
    TRY(check_above_zero("radius", radius));
    TRY(check_above_zero("depth_at_rest", depth_at_rest));
    TRY(check_finite("amplitude", amplitude));
    TRY(check_finite("time", time));
    TRY(check_places("x", x, count));
    TRY(check_places("y", y, y ? count : 0));
    if (kind == BREATHING && amplitude <= -depth_at_rest)
        return FAIL(SWE_INVALID, "an 'amplitude' of %g leaves the centre dry", amplitude);

    const double frequency = sqrt(2 * gravity * depth_at_rest) / radius;
    lens water = kind == BREATHING ? breathing(frequency, amplitude / depth_at_rest, time)
                                   : circling(frequency, amplitude, time);
    if (kind == SLOSHING) water.v = 0;
    for (size_t k = 0; k < count; k++) {
        double dx = x[k] - water.x, dy = kind == SLOSHING ? 0 : (y ? y[k] : 0) - water.y;
        double share = 1 - water.squeeze * (dx * dx + dy * dy) / (radius * radius);
        if (depth) depth[k] = share > 0 ? depth_at_rest * water.squeeze * share : 0;
        if (velocity_x) velocity_x[k] = share > 0 ? water.u + water.spreading * dx : 0;
        if (velocity_y) velocity_y[k] = share > 0 ? water.v + water.spreading * dy : 0;
    }
    return SWE_OK;
}
