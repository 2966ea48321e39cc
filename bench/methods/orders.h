#ifndef BENCH_METHODS_ORDERS_H
#define BENCH_METHODS_ORDERS_H

/* Error against run time for each reconstruction, on a smooth wave and on a dam break. */
void compare_reconstructions(void);

#endif
