#include "files.h"

#include "core/platform.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char home[PATH_MAX], scratch[PATH_MAX];

static void enter_scratch_folder(void) {
    (void)snprintf(scratch, sizeof scratch, "%s/swe-test-XXXXXX", temporary_folder());
    ck_assert(getcwd(home, sizeof home) && make_unique_folder(scratch) && chdir(scratch) == 0);
}

static void leave_scratch_folder(void) { ck_assert(chdir(home) == 0 && remove_tree(scratch)); }

void use_scratch_folders(TCase *tests) {
    tcase_add_checked_fixture(tests, enter_scratch_folder, leave_scratch_folder);
}

const char *write_bytes(const char *path, const void *bytes, size_t count) {
    FILE *file = swi_file_open(path, TO_WRITE);
    ck_assert_ptr_nonnull(file);
    size_t written = fwrite(bytes, 1, count, file);
    ck_assert(fclose(file) == 0 && written == count);
    return path;
}

const char *write_text(const char *path, const char *text) {
    return write_bytes(path, text, strlen(text));
}

int have_real_data(void) {
    const char *folder = getenv("SWE_DATA");
    return folder && *folder;
}

const char *real_data(const char *name) {
    static char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", getenv("SWE_DATA"), name);
    return path;
}
