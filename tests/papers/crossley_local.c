/* Crossley's local steps. The benchmark has ten times the cells, and times them. */
#include "figures.h"

PAPER_TEST(both_methods_save_most_fluxes_for_the_same_error, crossley_local_steps)

void add_tests(TCase *tests) {
    tcase_add_test(tests, both_methods_save_most_fluxes_for_the_same_error);
}
