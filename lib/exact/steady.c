/* Steady flow without friction (Crossley 1999, appendix A). The head z + h + q² / (2 g h²) is kept
 * everywhere but at a jump, which keeps the momentum q² / h + g h² / 2 instead. */
#include "core/fpmode.h"
#include "core/portable.h"
#include "exact/arguments.h"

#include <swe/exact.h>

#include <stdbool.h>

typedef struct {
    double bed, critical_depth;
} place;

static place place_of(double g, double discharge, const double *bed, const double *width,
                      size_t k) {
    double q = discharge / (width ? width[k] : 1);
    return (place){bed[k], cbrt(q * q / g)};
}

static double least_head(place p) { return p.bed + 1.5 * p.critical_depth; }

static double head_at(place p, double depth) {
    return p.bed + depth + pow(p.critical_depth, 3) / (2 * depth * depth);
}

static double momentum_at(place p, double depth) {
    return pow(p.critical_depth, 3) / depth + 0.5 * depth * depth;
}

/* The two positive roots of h³ − E h² + h_c³ / 2 = 0, by Viète's formula. */
static double depth_for(place p, double head, bool is_supercritical) {
    if (head <= least_head(p)) return p.critical_depth;
    double energy = head - p.bed;
    double angle = 2.0 / 3 * asin(fmin(1, pow(1.5 * p.critical_depth / energy, 1.5)));
    return energy / 3 * (1 + 2 * cos(is_supercritical ? angle - 2 * HALF_TURN / 3 : angle));
}

swe_status swe_exact_steady(double gravity, double discharge, double level_downstream,
                            const double *bed, const double *width, size_t count, double *depth) {
    STANDARD_FP_MODE;
    TRY(check_above_zero("gravity", gravity));
    TRY(check_above_zero("discharge", discharge));
    TRY(check_finite("level_downstream", level_downstream));
    TRY(check_places("bed", bed, count));
    for (size_t k = 0; width && k < count; k++) TRY(check_above_zero("width", width[k]));
    if (count == 0 || !depth) return SWE_OK;

    /* Going upstream, subcritical flow has the head that the highest control so far asks for. */
    double *slow_head = depth;
    const place last = place_of(gravity, discharge, bed, width, count - 1);
    double head = head_at(last, fmax(last.critical_depth, level_downstream - last.bed));
    for (size_t k = count; k-- > 0;)
        slow_head[k] = head = fmax(head, least_head(place_of(gravity, discharge, bed, width, k)));

    /* Below a control the flow keeps its head for as long as that gives it more momentum. */
    for (size_t k = 0; k < count; k++) {
        const place p = place_of(gravity, discharge, bed, width, k);
        double slow = depth_for(p, slow_head[k], false), fast = depth_for(p, head, true);
        bool is_fast = head > slow_head[k] && momentum_at(p, fast) > momentum_at(p, slow);
        if (!is_fast) head = slow_head[k];
        depth[k] = is_fast ? fast : slow;
    }
    return SWE_OK;
}
