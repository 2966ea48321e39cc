/* Harten, Lax and van Leer (1983), who ask for speeds that bound the true waves. These are Toro's
 * (2001, chapter 10): s = u ∓ c for a rarefaction, and for a bore its speed at an estimate of the
 * middle depth. The estimate is from above, and such that as a side dries, the bore's speed tends
 * to that of the front, u ± 2c. */
#include "methods/flux/riemann.h"
#include "methods/flux/two_waves.h"

/* How fast a wave runs into water of celerity `ahead`. */
INLINE double wave_celerity(double middle, double ahead) {
    double bore = bore_celerity(middle, ahead) * middle / greater(TINY, ahead);
    return middle > ahead ? bore : ahead;
}

INLINE wave_speeds bounds(side left, side right) {
    stream l = stream_of(left.u, left.c), r = stream_of(right.u, right.c);
    double middle = middle_celerity_bound(l, r);
    double slow = l.u - wave_celerity(middle, l.c), fast = r.u + wave_celerity(middle, r.c);
    return (wave_speeds){l.c > 0 ? slow : r.u - 2 * r.c, r.c > 0 ? fast : l.u + 2 * l.c};
}

INLINE face_flux hll(side l, side r) { return flux_between(l, r, bounds(l, r)); }

FLUX_SLOT(evaluate, hll)
WAVES_SLOT(waves, bounds)

const swe_flux swi_flux_hll = {
    .size = sizeof(swe_flux),
    .name = "hll",
    .summary = "Harten, Lax and van Leer: two waves, at speeds that bound the exact ones",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
    .evaluate = evaluate,
    .waves = waves,
};
