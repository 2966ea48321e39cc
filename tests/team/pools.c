/* A team whose processes have threads of their own. It is short enough for `./run races`. */
#include "formats/read/text.h"
#include "threads.h"

#include <stdlib.h>

static swe_status run_valley(swe_team *team, int rank, void *prefix) {
    (void)rank;
    return run_case(team, "valley.ini", prefix);
}

START_TEST(two_processes_with_two_threads_each_write_the_cells_of_one) {
    write_valley("[physics]\nroughness = roughness.asc\nrain = 500\n[initial]\nlevel = 0.3\n"
                 "[boundary west]\ntype = discharge\nvalue = 30\n[run]\nend = 0.3\nthreads = 2\n");
    OK(run_case(NULL, "valley.ini", "1-"));
    OK(run_team(2, run_valley, "2-"));
    char *expected = NULL, *found = NULL;
    OK(swi_text_load("1-final.csv", &expected));
    OK(swi_text_load("2-final.csv", &found));
    ck_assert(strcmp(expected, found) == 0);
    free(expected);
    free(found);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, two_processes_with_two_threads_each_write_the_cells_of_one);
}
