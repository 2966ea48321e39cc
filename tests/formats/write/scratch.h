/* A folder of its own for each test, which is the current one while the test runs. */
#ifndef TESTS_FORMATS_WRITE_SCRATCH_H
#define TESTS_FORMATS_WRITE_SCRATCH_H

#include "support/platform.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char scratch_folder[sizeof "scratch-XXXXXX"];

static inline void enter_scratch(void) {
    memcpy(scratch_folder, "scratch-XXXXXX", sizeof scratch_folder);
    ck_assert(make_unique_folder(scratch_folder));
    ck_assert_int_eq(chdir(scratch_folder), 0);
}

/* Returns how many files there were. */
static inline int remove_files(void) {
    DIR *folder = opendir(".");
    ck_assert_ptr_nonnull(folder);
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (entry->d_name[0] != '.') count += remove(entry->d_name) == 0;
    closedir(folder);
    return count;
}

static inline void leave_scratch(void) {
    remove_files();
    ck_assert_int_eq(chdir(".."), 0);
    ck_assert_int_eq(rmdir(scratch_folder), 0);
}

static inline void use_scratch(TCase *tests) {
    tcase_add_checked_fixture(tests, enter_scratch, leave_scratch);
}

/* A file's bytes and a zero after them. They last until the next call. `size` may be NULL. */
static inline const char *contents(const char *path, size_t *size) {
    static char bytes[1 << 22];
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    size_t count = fread(bytes, 1, sizeof bytes - 1, file);
    ck_assert(feof(file));
    ck_assert_int_eq(fclose(file), 0);
    bytes[count] = '\0';
    if (size) *size = count;
    return bytes;
}

#endif
