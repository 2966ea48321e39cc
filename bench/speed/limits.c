/* Measures what one core can do in a second, in double precision, and prints it as a line of JSON.
 * It is compiled for the processor at hand, and like the library without fused multiply-add. */
#include "clock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__AVX512F__)
enum { WIDTH = 8 };
#elif defined(__AVX__)
enum { WIDTH = 4 };
#else
enum { WIDTH = 2 };
#endif
typedef double vector __attribute__((vector_size(WIDTH * sizeof(double))));

/* Enough chains to hide the latency of an operation, and few enough to stay in registers. */
enum { CHAINS = 7, IN_CACHE = 512, BEYOND_CACHE = 1 << 24 };

/* The compiler can neither know the one nor drop what leads to the other. */
static volatile double near_one = 1 + 1e-9, kept;

/* Each test returns how many operations it did, or how many bytes it moved. */
static double add_and_multiply(void) {
    const size_t rounds = 50000000;
    const vector operand = (vector){0} + near_one;
    vector sums[CHAINS], products[CHAINS];
    for (size_t k = 0; k < CHAINS; k++) sums[k] = products[k] = operand * near_one;
    for (size_t round = 0; round < rounds; round++) {
#pragma GCC unroll 8
        for (size_t k = 0; k < CHAINS; k++) {
            sums[k] += operand;
            products[k] *= operand;
        }
    }
    for (size_t k = 0; k < CHAINS; k++)
        for (size_t i = 0; i < WIDTH; i++) kept = sums[k][i] + products[k][i];
    return (double)rounds * 2 * CHAINS * WIDTH;
}

static inline double repeat_in_cache(double (*operation)(double x, double operand)) {
    const size_t rounds = 300000;
    const double operand = near_one;
    _Alignas(vector) double x[IN_CACHE];
    for (size_t i = 0; i < IN_CACHE; i++) x[i] = operand + (double)i;
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < IN_CACHE; i++) x[i] = operation(x[i], operand);
        kept = x[round % IN_CACHE];
    }
    return (double)rounds * IN_CACHE;
}

static double quotient(double x, double operand) { return operand / x; }
static double root(double x, double operand) { return sqrt(x + operand); }
static double divide(void) { return repeat_in_cache(quotient); }
static double take_roots(void) { return repeat_in_cache(root); }

static double far[3][BEYOND_CACHE];

/* Three arrays are read, and one of them is written back. */
static double stream(void) {
    const size_t rounds = 8;
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < BEYOND_CACHE; i++) far[0][i] += far[1][i] * far[2][i];
        kept = far[0][round];
    }
    return (double)rounds * BEYOND_CACHE * 4 * sizeof(double);
}

static double per_second(double (*test)(void)) {
    const double start = wall_seconds(), count = test();
    return count / (wall_seconds() - start);
}

int main(void) {
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < BEYOND_CACHE; i++) far[k][i] = near_one;
    printf("{\"lanes\": %d, \"arithmetic\": %.4g, \"divisions\": %.4g, \"roots\": %.4g, "
           "\"memory\": %.4g}\n",
           WIDTH, per_second(add_and_multiply), per_second(divide), per_second(take_roots),
           per_second(stream));
    return EXIT_SUCCESS;
}
