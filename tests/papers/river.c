/* The flood of `./run bench river`, on few cells and untimed. */
#include "river.h"

#include "figures.h"

static void compare_coarsely(void) { compare_river_with_default(400, false); }

PAPER_TEST(river_follows_default_with_a_tenth_of_the_fluxes, compare_coarsely)
PAPER_TEST(the_ledger_closes_with_every_implicit_integrator, river_ledgers)

void add_tests(TCase *tests) {
    tcase_add_test(tests, river_follows_default_with_a_tenth_of_the_fluxes);
    tcase_add_test(tests, the_ledger_closes_with_every_implicit_integrator);
}
