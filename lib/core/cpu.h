/* What the machine offers. */
#ifndef SWI_CORE_CPU_H
#define SWI_CORE_CPU_H

#include <swe/plugin.h>

/* The widest swe_isa that the processor and the operating system support. */
int32_t swi_widest_isa(void);

/* What bounds the threads of a process. */
typedef struct {
    size_t online, allowed; /* the machine's cores, and those of the process's affinity */
    double quota;           /* of its control group, in cores */
    uint64_t place;         /* a hash of the machine's name and the affinity */
} cpu_limits;

cpu_limits swi_cpu_limits(void);

/* The threads for a process, given how many processes share its machine and its cores. */
size_t swi_core_share(cpu_limits limits, size_t on_machine, size_t on_same_cores);

/* Seconds on a clock that never steps back. */
double swi_wall_time(void);

/* The share of the processors that Linux's control groups allow, as in a container, in cores: the
 * least quota of this process's group and of those above it, under version 1 or 2. Infinite if
 * there is none. `root` comes before each path that is read, and is "" but in tests. */
double swi_cpu_quota(const char *root);

#endif
