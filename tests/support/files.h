/* Files that a test writes for itself. */
#ifndef TESTS_SUPPORT_FILES_H
#define TESTS_SUPPORT_FILES_H

#include "platform.h"

/* Runs each test in a new empty folder, which is removed when the test has passed. */
void use_scratch_folders(TCase *tests);

/* Both return `path`. */
const char *write_bytes(const char *path, const void *bytes, size_t count);
const char *write_text(const char *path, const char *text);

/* Whether the environment variable SWE_DATA names a folder of real data. */
int have_real_data(void);

/* The path of a file in that folder, which lasts until the next call. */
const char *real_data(const char *name);

#endif
