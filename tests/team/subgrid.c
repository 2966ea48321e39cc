/* Sub-grid cells with all that can stand on them, shared among processes. */
#include "formats/read/text.h"
#include "support/polder.h"
#include "threads.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const endings[] = {"cells", "flows", "gauges"};

static swe_status run_and_write(swe_stepper *stepper, const char *prefix) {
    swe_status (*const writers[])(const swe_stepper *, const char *) = {
        swe_stepper_write_cells, swe_stepper_write_flows, swe_stepper_write_gauges};
    TRY(swe_stepper_advance(stepper, 25));
    for (size_t k = 0; k < LENGTH(endings); k++) {
        char path[64];
        (void)snprintf(path, sizeof path, "%s%s.csv", prefix, endings[k]);
        TRY(writers[k](stepper, path));
    }
    return SWE_OK;
}

static swe_status run_polder(swe_team *team, int rank, void *prefix) {
    (void)rank;
    swe_stepper *stepper = NULL;
    swe_status status = make_polder(team, &stepper);
    if (status == SWE_OK) status = run_and_write(stepper, prefix);
    swe_stepper_release(stepper);
    return status;
}

START_TEST(a_team_has_the_bits_of_one_process) {
    OK(run_polder(NULL, 0, "one_"));
    OK(run_team(_i, run_polder, "team_"));
    for (size_t k = 0; k < LENGTH(endings); k++) {
        char paths[2][64], *texts[2] = {0};
        for (size_t n = 0; n < 2; n++) {
            (void)snprintf(paths[n], sizeof paths[n], "%s_%s.csv", n ? "team" : "one", endings[k]);
            OK(swi_text_load(paths[n], &texts[n]));
        }
        ck_assert_msg(strcmp(texts[0], texts[1]) == 0, "the %s differ", endings[k]);
        free(texts[0]);
        free(texts[1]);
    }
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_team_has_the_bits_of_one_process, 2, 4);
}
