#define _GNU_SOURCE /* NOLINT: asks for sched_getaffinity */
#include "core/cpu.h"

#include <sched.h>
#include <time.h>
#include <unistd.h>

#if defined(_WIN32)
#include <pthread.h>
#endif

#if defined(__x86_64__)
#include <cpuid.h>

int32_t swi_widest_isa(void) {
    const unsigned ymm_saved = 0x06, zmm_saved = 0xe6;
    const unsigned avx512 = bit_AVX512F | bit_AVX512DQ | bit_AVX512VL;
    unsigned a = 0, b = 0, c = 0, d = 0, saved = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return SWE_ISA_BASELINE;
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d)) return SWE_ISA_BASELINE;
    if (!(b & bit_AVX2) || (saved & ymm_saved) != ymm_saved) return SWE_ISA_BASELINE;
    return (b & avx512) == avx512 && (saved & zmm_saved) == zmm_saved ? SWE_ISA_AVX512
                                                                      : SWE_ISA_AVX2;
}
#else
int32_t swi_widest_isa(void) { return SWE_ISA_BASELINE; }
#endif

size_t swi_core_count(int32_t sharing) {
#if defined(_WIN32)
    const long online = pthread_num_processors_np();
#else
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    long count = sharing > 1 ? online / sharing : online;
#if defined(__linux__)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0 && CPU_COUNT(&allowed) < count)
        count = CPU_COUNT(&allowed);
#endif
    return count > 0 ? (size_t)count : 1;
}

double swi_wall_time(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
