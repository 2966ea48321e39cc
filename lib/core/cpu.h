/* What the machine offers. */
#ifndef SWI_CORE_CPU_H
#define SWI_CORE_CPU_H

#include <swe/plugin.h>

/* The widest swe_isa that the processor and the operating system support. */
int32_t swi_widest_isa(void);

/* The cores on which this process may run, but no more than its share if so many use the machine.
 */
size_t swi_core_count(int32_t sharing);

/* Seconds on a clock that never steps back. */
double swi_wall_time(void);

#endif
