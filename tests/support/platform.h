/* What the tests do differently on Windows. Paths are UTF-8. */
#ifndef TESTS_SUPPORT_PLATFORM_H
#define TESTS_SUPPORT_PLATFORM_H

#include "suite.h"

#include <stdbool.h>

/* Says that a test is left out, in the form that scripts/count_tests.py counts. */
void skip_test(const char *name, const char *reason);

/* For a test that is compiled only where _WIN32 is not defined. */
#ifdef _WIN32
#define add_posix_test(tests, name, lack) skip_test(#name, "Windows has no " lack)
#define TURKISH "Turkish"
#else
#define add_posix_test(tests, name, lack) tcase_add_test(tests, name)
#define TURKISH "tr_TR"
#endif

const char *temporary_folder(void);

bool make_folder(const char *path);

/* Replaces the XXXXXX at the end of the path. */
bool make_unique_folder(char *path);

bool remove_tree(const char *path);

#endif
