/* What the one-step schemes that correct an upwind flux need from the flux and the limiter. */
#ifndef SWI_OPERATOR_CORRECTIONS_H
#define SWI_OPERATOR_CORRECTIONS_H

#include "operator/faces.h"

/* The parts of a flux, in a face's frame. */
enum { WATER_FLUX, NORMAL_FLUX, TANGENTIAL_FLUX, FLUX_PARTS };

enum { SLOW_WAVE, FAST_WAVE, SHEAR_WAVE };

/* The same flux seen from the face's other side: only the water changes its sign. */
static inline double seen_from_other_side(size_t part, double flux) {
    return part == WATER_FLUX ? -flux : flux;
}

/* The flux's waves between a left and a right state, slow and then fast. */
swe_status swi_find_waves(const numerics *with, size_t count, const swe_face_state *states,
                          strip *speed, strip *strength, swe_wave_batch *waves);

/* MacCormack's antidiffusive terms (Lin, Lai and Guo 2003, equation 27c), from the faces' water at
 * the start and as predicted. terms[LEFT] is w⁺ = F̂⁺(right) − F⁺(left), and terms[RIGHT] is the
 * same seen from the right. */
swe_status swi_find_antidiffusion(const numerics *with, size_t count, const face_water *start,
                                  const face_water *predicted, strip (*terms)[FLUX_PARTS]);

swe_status swi_limit(const numerics *with, size_t count, const double *upwind, const double *here,
                     double *limited);

#endif
