/* What every test file uses. A file lists its tests in add_tests(), and main.c runs them. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <swe/swe.h>

#include <check.h>
#include <math.h>
#include <string.h>

void add_tests(TCase *tests);

void expect_status(swe_status status, swe_status expected, const char *words, const char *file,
                   int line);

/* The call succeeds. */
#define OK(call) expect_status((call), SWE_OK, "", __FILE__, __LINE__)

/* The call fails with this status, and its message holds these words. */
#define REFUSED(call, status, words) expect_status((call), (status), (words), __FILE__, __LINE__)

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#endif
