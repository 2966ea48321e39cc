/* The figures of Chen (2006) that take little time, for both compact schemes. */
#include "figures.h"

PAPER_TEST(a_square_wave_converges_without_ringing_in_implicit_steps, chen_square_wave)
PAPER_TEST(a_compound_wave_converges_within_its_range, chen_compound_wave)
PAPER_TEST(crank_nicolson_lags_a_sine_as_theory_says, chen_sine_lag)
PAPER_TEST(burgers_wave_has_the_errors_of_table_5_2, chen_burgers)
PAPER_TEST(four_states_converge_to_hopfs_solution_with_adi, chen_quadrants)
PAPER_TEST(a_dam_break_stays_bounded_in_thirty_steps_of_a_second, chen_long_steps)
PAPER_TEST(a_dam_break_over_a_film_converges_in_implicit_steps, chen_dry_bed)
PAPER_TEST(the_flumes_hydrographs_converge, chen_flume)

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_square_wave_converges_without_ringing_in_implicit_steps);
    tcase_add_test(tests, a_compound_wave_converges_within_its_range);
    tcase_add_test(tests, crank_nicolson_lags_a_sine_as_theory_says);
    tcase_add_test(tests, burgers_wave_has_the_errors_of_table_5_2);
    tcase_add_test(tests, four_states_converge_to_hopfs_solution_with_adi);
    tcase_add_test(tests, a_dam_break_stays_bounded_in_thirty_steps_of_a_second);
    tcase_add_test(tests, a_dam_break_over_a_film_converges_in_implicit_steps);
    tcase_add_test(tests, the_flumes_hydrographs_converge);
}
