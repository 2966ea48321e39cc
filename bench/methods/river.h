/* Ten days of a flood wave in a mild network, with a junction and a gate. */
#ifndef BENCH_METHODS_RIVER_H
#define BENCH_METHODS_RIVER_H

#include <stdbool.h>
#include <stddef.h>

/* `cells` is a multiple of 5. */
void compare_river_with_default(size_t cells, bool is_timed);

void river_ledgers(void);
void river_scaling(void);

#endif
