/* The figures of Dissanayake and others (2017), but for the run times. */
#include "figures.h"

PAPER_TEST(the_ode_solvers_agree_at_the_dam_and_gain_the_pulse, dissanayake_tinnelva)
PAPER_TEST(both_central_upwind_schemes_find_the_chute_and_its_jump, dissanayake_jump)

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_ode_solvers_agree_at_the_dam_and_gain_the_pulse);
    tcase_add_test(tests, both_central_upwind_schemes_find_the_chute_and_its_jump);
}
