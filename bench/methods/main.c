/* Runs one comparison of the library's own methods, or without an argument lists them. */
#include "driver.h"
#include "orders.h"
#include "river.h"
#include "runs.h"

static void river_flood(void) { compare_river_with_default(2000, true); }

static const bench_case cases[] = {
    {"river-flood", "Ten days of a flood, on 2,000 cells", river_flood},
    {"river-ledgers", "The ledger of each implicit integrator", river_ledgers},
    {"river-scaling", "The cost of a step of the preset river", river_scaling},
    {"orders", "Error against run time", compare_reconstructions},
};

int main(int argc, char **argv) { return drive(cases, COUNT_OF(cases), argc > 1 ? argv[1] : NULL); }
