#include "model.h"

#include <stdlib.h>

void expect_status(swe_status status, swe_status expected, const char *words, const char *file,
                   int line) {
    if (status == expected && strstr(swe_error_message(), words)) return;
    ck_abort_msg("%s:%d: expected status %d with \"%s\", got %d with \"%s\"", file, line, expected,
                 words, status, swe_error_message());
}

int main(int argc, char **argv) {
    const char *slash = argc > 0 ? strrchr(argv[0], '/') : NULL;
    Suite *suite = suite_create(slash ? slash + 1 : "libswe");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 300); /* only to end a hang */
    tcase_add_checked_fixture(tests, NULL, free_models);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner), run = srunner_ntests_run(runner);
    srunner_free(runner);
    return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
