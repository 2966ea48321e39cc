/* The stock flux `hllc` as a host would write it: plain C on the public headers. The benchmark
 * times it, and a test checks that it gives the stock bits. */
#ifndef BENCH_HOST_FLUX_H
#define BENCH_HOST_FLUX_H

#include <swe/flux.h>

#if defined(__clang__)
#define NO_OVERLAP _Pragma("clang loop vectorize(assume_safety)")
#else
#define NO_OVERLAP _Pragma("GCC ivdep")
#endif

static inline double lower_of(double a, double b) { return a < b ? a : b; }
static inline double higher_of(double a, double b) { return a > b ? a : b; }

__attribute__((always_inline)) static inline void hllc_loop(const swe_flux_batch *batch) {
    const swe_flux_batch b = *batch;
    const swe_face_state l = *b.left, r = *b.right;
    NO_OVERLAP for (size_t i = 0; i < b.count; i++) {
        double al = l.area[i], ul = l.velocity[i], vl = l.tangential[i], cl = l.celerity[i];
        double ar = r.area[i], ur = r.velocity[i], vr = r.tangential[i], cr = r.celerity[i];
        double forward = ul + 2 * cl, backward = ur - 2 * cr;
        double middle_c = 0.25 * (forward - backward);
        double slow = lower_of(ul - cl, backward + middle_c);
        double fast = higher_of(ur + cr, forward - middle_c);
        slow = lower_of(0, al > 0 ? slow : backward);
        fast = higher_of(0, ar > 0 ? fast : forward);

        double left = al * (ul - slow), right = ar * (ur - fast);
        double per_span = 1 / ((fast - slow) + 1e-150);
        double mass = (fast * left - slow * right) * per_span;
        b.mass[i] = mass;
        b.momentum[i] =
            (fast * (left * ul + l.pressure[i]) - slow * (right * ur + r.pressure[i])) * per_span;
        b.tangential[i] = mass * (mass > 0 ? vl : vr);
    }
}

#if defined(__x86_64__)
#define COMPILED_FOR(isa) __attribute__((target(isa)))
#else
#define COMPILED_FOR(isa)
#endif

COMPILED_FOR("avx2") static void hllc_avx2(const swe_flux_batch *batch) { hllc_loop(batch); }
COMPILED_FOR("avx512f") static void hllc_avx512(const swe_flux_batch *batch) { hllc_loop(batch); }

static void evaluate_hllc(void *data, swe_flux_batch *batch) {
    (void)data;
    if (batch->isa >= SWE_ISA_AVX512) hllc_avx512(batch);
    else if (batch->isa == SWE_ISA_AVX2) hllc_avx2(batch);
    else hllc_loop(batch);
    batch->status = SWE_OK;
}

static const swe_flux host_hllc = {.size = sizeof(swe_flux),
                                   .name = "host-hllc",
                                   .traits = SWE_THREAD_SAFE | SWE_DRY_BEDS,
                                   .evaluate = evaluate_hllc};

#endif
