/* Chamsri (2004), §2.7: the free surface just after a dam of 70 m has gone. */
#include "papers.h"
#include "runs.h"

/* Particles evenly up the dam's face, and then along the surface for ten depths. */
enum { ON_FACE = 500, PARTICLES = 11 * ON_FACE };

void chamsri_small_time(void) {
    const double depth = 70, spacing = depth / ON_FACE;
    const char *const labels[] = {"0 s", "0.5 s", "1 s", "1.5 s", "2 s"};
    double *start_x = new_array(PARTICLES), *start_z = new_array(PARTICLES);
    double *x = new_array(PARTICLES), *z = new_array(PARTICLES);
    for (int k = 0; k < PARTICLES; k++) {
        start_x[k] = fmax(0, (k + 0.5) * spacing - depth);
        start_z[k] = fmin(depth, (k + 0.5) * spacing);
    }
    double time = 0;
    for (size_t n = 0; n < COUNT_OF(labels); n++) {
        time = 0.5 * (double)n;
        must(swe_exact_small_time(GRAVITY, depth, time, start_x, start_z, PARTICLES, x, z));
        draw_curve((chart){"Free surface", "x (m)", "z (m)", -60, 140}, labels[n], x, z, PARTICLES);
    }
    double advance = 0, sinking = 0;
    for (int k = 0; k < ON_FACE; k++) advance -= x[k];
    for (int k = ON_FACE; k < PARTICLES; k++) sinking += depth - z[k];
    report("Fall of the face, over a free fall", "exact",
           (start_z[ON_FACE / 2] - z[ON_FACE / 2]) / (0.5 * GRAVITY * time * time), NAN,
           near(1, 1e-3));
    report("Advance of the face, over the surface's sinking", "exact", advance / sinking, NAN,
           near(1, 1e-3));
}
