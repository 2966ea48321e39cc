/* What a soil can take in a step of `dt`, when it has taken the depth F so far. */
#ifndef SWI_PHYSICS_LOSSES_H
#define SWI_PHYSICS_LOSSES_H

#include "core/real.h"

/* The initial loss takes all the water that there is until it is full, and then the continuing rate
 * starts. `held` is the depth on the ground. */
INLINE real initial_continuing_intake(real initial, real continuing, real F, real held, real rain,
                                      real dt) {
    const real left = greater(0, initial - F);
    const real waited = greater(0, left - held) / greater(TINY, rain);
    return left + continuing * greater(0, dt - waited);
}

/* The potential retention S of a curve number (m). */
INLINE real retention_of(real curve_number) { return 0.254 * (100 / curve_number - 1); }

/* How much of some rain runs off, by the SCS curve number. Of all the rain P so far, that is
 * (P − Ia)² / (P − Ia + S), with Ia = S / 5. So the retention that is left is
 * R = S² / (P − Ia + S), and rain p beyond Ia fills R² p / (S² + R p) of it. */
INLINE real curve_number_runoff(real S, real F, real fallen) {
    const real p = greater(0, fallen - greater(0, 0.2 * S - F)), R = clamp(1.2 * S - F, 0, S);
    return p - R * R * p / greater(TINY, S * S + R * p);
}

/* Under a pond, Green and Ampt's (1911) dF/dt = K (1 + M / F), with M the suction times the
 * deficit, gives an intake d with d − M ln(1 + x) = K dt, where x = d / (M + F). For a small x the
 * logarithm is 2x / (2 + x), which leaves a quadratic (Li, Stevens and Simons 1976). */
INLINE real short_ponded_intake(real K, real M, real F, real dt) {
    const real b = F - 0.5 * (K * dt);
    return sqrt(b * b + 2 * (K * dt) * (M + F)) - b;
}

/* For any x: a step of Newton's from that, with Borchardt's ln y ≈ 6 (y − 1) / (y + 1 + 4 √y). */
INLINE real ponded_intake(real K, real M, real F, real dt) {
    const real d = short_ponded_intake(K, M, F, dt), x = d / greater(TINY, M + F);
    const real excess = d - M * (6 * x / (2 + x + 4 * sqrt(1 + x))) - K * dt;
    return d - excess * (M + F + d) / greater(TINY, F + d);
}

/* Whether rain starts to pond on dry ground within the step. That is when F reaches
 * K M / (rain − K) (Mein and Larson 1973). */
INLINE truth starts_to_pond(real K, real M, real F, real held, real rain, real dt) {
    return (held == 0) & (F * (rain - K) < K * M) & (K * M < (F + rain * dt) * (rain - K));
}

INLINE real green_ampt_intake(real K, real M, real F, real held, real rain, real dt) {
    const real first = where(starts_to_pond(K, M, F, held, rain, dt),
                             K * M / greater(TINY, rain - K) - F, REAL(0));
    return first + ponded_intake(K, M, F + first, greater(0, dt - first / greater(TINY, rain)));
}

/* Whether the short form's intake `d` is within 0.05% of that. */
INLINE truth is_short_intake(real d, real K, real M, real F, real held, real rain, real dt) {
    return (d <= 0.005 * (M + F)) & (starts_to_pond(K, M, F, held, rain, dt) == 0);
}

/* The inverse of loss_over_ground(): the capacity that gives a loss, with this wet share. */
INLINE real capacity_for_loss(real loss, real rain, real wet) {
    return where(loss > rain, rain + (loss - rain) / wet, loss);
}

#endif
