/* Godunov (1959): the physical flux of the exact solution of the Riemann problem, at the face. */
#include "methods/flux/physical.h"
#include "methods/flux/riemann.h"

INLINE face_flux godunov(side left, side right) {
    stream l = stream_of(left.u, left.c), r = stream_of(right.u, right.c);
    stream face = sample_riemann(l, r, solve_riemann(l, r), 0);

    /* In a rectangle the area grows as c², and the pressure force as c⁴. */
    double ratio = face.c / greater(TINY, greater(l.c, r.c)), scale = ratio * ratio;
    return physical_flux((side){scale * greater(left.area, right.area), face.u,
                                face.u > 0 ? left.v : right.v,
                                (scale * scale) * greater(left.pressure, right.pressure), face.c});
}

FLUX_SLOT(evaluate, godunov)

const swe_flux swi_flux_exact = {
    .size = sizeof(swe_flux),
    .name = "exact",
    .summary = "Godunov's flux, from the exact solution of the Riemann problem",
    .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS | SWE_RECTANGULAR,
    .evaluate = evaluate,
};
