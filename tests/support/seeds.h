/* The seeds of a test of random cases. SWE_SEEDS asks for more, and SWE_FIRST_SEED for others. */
#ifndef TESTS_SUPPORT_SEEDS_H
#define TESTS_SUPPORT_SEEDS_H

#include <stdlib.h>

static inline int number_from(const char *variable, int usual) {
    const char *text = getenv(variable);
    return text ? (int)strtol(text, NULL, 10) : usual;
}

static inline int first_seed(void) { return number_from("SWE_FIRST_SEED", 0); }
static inline int seed_count(int usual) { return number_from("SWE_SEEDS", usual); }

#endif
