/* The figures of Lin, Lai and Guo (2003), for each of the four splittings. */
#include "figures.h"

PAPER_TEST(a_dam_break_has_the_errors_of_table_1_either_way_round, lin_dam_break)
PAPER_TEST(two_splittings_put_the_bore_within_a_cell_of_roes, lin_finer_dam_break)
PAPER_TEST(a_bed_that_is_exactly_dry_gives_ritters_solution, lin_dry_bed)
PAPER_TEST(the_oblique_jump_has_the_errors_of_table_2, lin_oblique_jump)
PAPER_TEST(a_partial_dam_break_keeps_its_volume_and_mirror_image, lin_partial_dam_break)
PAPER_TEST(a_circular_dam_break_stays_round_and_converges, lin_circular_dam_break)
PAPER_TEST(the_flumes_hydrographs_converge, lin_flume)

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_dam_break_has_the_errors_of_table_1_either_way_round);
    tcase_add_test(tests, two_splittings_put_the_bore_within_a_cell_of_roes);
    tcase_add_test(tests, a_bed_that_is_exactly_dry_gives_ritters_solution);
    tcase_add_test(tests, the_oblique_jump_has_the_errors_of_table_2);
    tcase_add_test(tests, a_partial_dam_break_keeps_its_volume_and_mirror_image);
    tcase_add_test(tests, a_circular_dam_break_stays_round_and_converges);
    tcase_add_test(tests, the_flumes_hydrographs_converge);
}
