#define _GNU_SOURCE /* NOLINT: asks for sched_getaffinity */
#include "core/cpu.h"

#include <math.h>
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

#if defined(__linux__)
static void read_affinity(cpu_limits *limits) {
    struct {
        char machine[256];
        cpu_set_t allowed[8]; /* the call fails if the kernel knows more cores than fit */
    } place = {0};
    if (sched_getaffinity(0, sizeof place.allowed, place.allowed) != 0) return;
    limits->allowed = (size_t)CPU_COUNT_S(sizeof place.allowed, place.allowed);
    (void)gethostname(place.machine, sizeof place.machine);
    for (size_t k = 0; k < sizeof place; k++) /* FNV-1a */
        limits->place = (limits->place ^ ((const uint8_t *)&place)[k]) * 0x100000001b3;
}
#else
static void read_affinity(cpu_limits *limits) { (void)limits; }
#endif

cpu_limits swi_cpu_limits(void) {
#if defined(_WIN32)
    const long online = pthread_num_processors_np(); /* it heeds the affinity */
#else
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    const size_t cores = online > 0 ? (size_t)online : 1;
    cpu_limits limits = {cores, cores, swi_cpu_quota(""), 0xcbf29ce484222325};
    read_affinity(&limits);
    return limits;
}

/* A quota of 1.5 cores needs two threads to be used in full. */
size_t swi_core_share(cpu_limits limits, size_t on_machine, size_t on_same_cores) {
    if (on_machine < 1) on_machine = 1;
    if (on_same_cores < 1) on_same_cores = 1;
    if (on_same_cores > on_machine) on_same_cores = on_machine;
    const size_t of_machine = (size_t)fmin((double)limits.online, ceil(limits.quota)) / on_machine;
    const size_t of_affinity = limits.allowed / on_same_cores;
    const size_t share = of_machine < of_affinity ? of_machine : of_affinity;
    return share > 0 ? share : 1;
}

double swi_wall_time(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
