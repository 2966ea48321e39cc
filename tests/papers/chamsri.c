/* The figures of Chamsri (2004). The entropy fix is in flux/, and the small-time surface in exact/.
 */
#include "figures.h"

PAPER_TEST(both_presets_find_the_middle_state_and_the_bore, chamsri_wet_bed)
PAPER_TEST(godunovs_method_has_the_errors_of_the_uniform_grids, chamsri_uniform_grids)
PAPER_TEST(fractional_steps_slow_the_water_as_unsplit_friction_does, chamsri_friction)
PAPER_TEST(hll_and_hlle_converge_on_a_dry_bed, chamsri_dry_bed)
PAPER_TEST(refinement_has_the_error_of_the_fine_grid, chamsri_refinement)
PAPER_TEST(refinement_follows_a_dry_front_and_a_bore_over_a_bump, chamsri_refined_fronts)

void add_tests(TCase *tests) {
    tcase_add_test(tests, refinement_has_the_error_of_the_fine_grid);
    tcase_add_test(tests, refinement_follows_a_dry_front_and_a_bore_over_a_bump);
    tcase_add_test(tests, both_presets_find_the_middle_state_and_the_bore);
    tcase_add_test(tests, godunovs_method_has_the_errors_of_the_uniform_grids);
    tcase_add_test(tests, fractional_steps_slow_the_water_as_unsplit_friction_does);
    tcase_add_test(tests, hll_and_hlle_converge_on_a_dry_bed);
}
