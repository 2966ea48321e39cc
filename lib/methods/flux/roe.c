/* Roe (1981), for a section of any shape (Crossley 1999, chapter 4):
 * F = (F_L + F_R) / 2 − Σ |λ_k| α_k r_k / 2, with the entropy fix of Harten and Hyman (1983). */
#include "core/parameters.h"
#include "methods/flux/physical.h"

typedef struct {
    double u, v;
    double slow, fast;                   /* λ = ũ ∓ c̃ */
    double slow_strength, fast_strength; /* α, of r = (1, λ, ṽ) */
} roe_waves;

INLINE roe_waves split(side l, side r) {
    const roe_average mean = average_of(l, r);
    double u = mean.u, v = mean.v, c = mean.c, jump = r.area - l.area;
    double excess = ((r.area * r.u - l.area * l.u) - u * jump) / greater(TINY, c);
    return (roe_waves){u, v, u - c, u + c, 0.5 * (jump - excess), 0.5 * (jump + excess)};
}

/* |λ|; but a wave that fans out across the face is split into two, one at each edge of the fan.
 * `fix` is 1, or 0 to leave it whole. */
INLINE double fixed_speed(double speed, double left, double right, double fix) {
    double fan = ((left + right) * speed - 2 * (left * right)) / greater(TINY, right - left);
    return greater(fabs(speed), greater(left, -right) < 0 ? fix * fan : 0);
}

INLINE face_flux roe(side l, side r, double fix) {
    roe_waves w = split(l, r);
    double u_l = l.area > 0 ? l.u : r.u - 2 * r.c, u_r = r.area > 0 ? r.u : l.u + 2 * l.c;
    double slow = fixed_speed(w.slow, u_l - l.c, u_r - r.c, fix) * w.slow_strength;
    double fast = fixed_speed(w.fast, u_l + l.c, u_r + r.c, fix) * w.fast_strength;
    double shear = fabs(w.u) * ((r.area * r.v - l.area * l.v) - w.v * (r.area - l.area));

    face_flux fl = physical_flux(l), fr = physical_flux(r);
    return (face_flux){0.5 * ((fl.mass + fr.mass) - (slow + fast)),
                       0.5 * ((fl.momentum + fr.momentum) - (slow * w.slow + fast * w.fast)),
                       0.5 * ((fl.tangential + fr.tangential) - ((slow + fast) * w.v + shear))};
}

TUNED_SLOT(evaluate, swe_flux_batch) {
    const swe_face_state left = *batch->left, right = *batch->right;
    FOR_EACH (i, batch->count)
        put_flux(batch, i, roe(side_at(&left, i), side_at(&right, i), parameters.entropy_fix));
}

SLOT(waves, swe_wave_batch) {
    const swe_face_state left = *batch->left, right = *batch->right;
    FOR_EACH (i, batch->count) {
        roe_waves w = split(side_at(&left, i), side_at(&right, i));
        batch->slow_speed[i] = w.slow;
        batch->fast_speed[i] = w.fast;
        batch->slow_strength[i] = w.slow_strength;
        batch->fast_strength[i] = w.fast_strength;
    }
}

const swe_flux swi_flux_roe = {
    .size = sizeof(swe_flux),
    .name = "roe",
    .summary = "Roe's linearisation for any section, with the Harten-Hyman entropy fix",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_ROE_WAVES,
    .evaluate = evaluate,
    .waves = waves,
};
