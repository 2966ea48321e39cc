/* What reaches the disk, and when. The linker sends the library's waits for it through here. */
#include "core/platform.h"
#include "formats/write/quote.h"
#include "scratch.h"

#include <errno.h>

typedef struct {
    bool is_folder;
    uint64_t size, size_of_target;
} wait_for_disk;

static wait_for_disk waits[4];
static size_t wait_count;
static int next_error;

static void note_wait(bool is_folder, uint64_t size) {
    ck_assert_uint_lt(wait_count, LENGTH(waits));
    waits[wait_count++] = (wait_for_disk){is_folder, size, swi_file_facts("a.txt").size};
}

#ifdef _WIN32
#include <windows.h>

enum { DISK_IS_FULL = ERROR_DISK_FULL, DISK_CANNOT_TELL = ERROR_NOT_SUPPORTED };

static BOOL WINAPI watch_flush(HANDLE file) {
    note_wait(false, GetFileSize(file, NULL));
    SetLastError((DWORD)next_error);
    return !next_error;
}

BOOL(WINAPI *__wrap___imp_FlushFileBuffers)(HANDLE) = watch_flush;
#else
#include <sys/stat.h>

enum { DISK_IS_FULL = ENOSPC, DISK_CANNOT_TELL = EINVAL };

int __wrap_fsync(int file);
int __wrap_fsync(int file) {
    struct stat about;
    ck_assert_int_eq(fstat(file, &about), 0);
    note_wait(S_ISDIR(about.st_mode), (uint64_t)about.st_size);
    errno = next_error;
    next_error = 0;
    return errno ? -1 : 0;
}
#endif

static swe_status write_with_error(const char *text, int error) {
    output_file *file = NULL;
    wait_count = 0;
    next_error = error;
    OK(swi_output_open("a.txt", &file));
    swi_output_text(file, text);
    return swi_output_close(file, SWE_OK);
}

START_TEST(the_whole_draft_reaches_the_disk_before_it_takes_the_name) {
    OK(write_with_error("old", 0));
    OK(write_with_error("the new", 0));
    ck_assert(wait_count > 0 && !waits[0].is_folder);
    ck_assert_uint_eq(waits[0].size, strlen("the new"));
    ck_assert_uint_eq(waits[0].size_of_target, strlen("old"));
#ifndef _WIN32 /* where the rename itself waits */
    ck_assert(wait_count == 2 && waits[1].is_folder);
    ck_assert_uint_eq(waits[1].size_of_target, strlen("the new"));
#endif
}
END_TEST

START_TEST(a_draft_that_the_disk_refuses_replaces_nothing) {
    OK(write_with_error("old", 0));
    REFUSED(write_with_error("new", DISK_IS_FULL), SWE_FILE_ERROR, "a.txt: No space left");
    ck_assert_str_eq(contents("a.txt", NULL), "old");
    ck_assert_int_eq(remove_files(), 1);
}
END_TEST

START_TEST(a_disk_that_cannot_tell_is_written_all_the_same) {
    OK(write_with_error("new", DISK_CANNOT_TELL));
    ck_assert_str_eq(contents("a.txt", NULL), "new");
}
END_TEST

#ifndef _WIN32
START_TEST(a_wait_goes_on_after_a_signal) {
    OK(write_with_error("new", EINTR));
    ck_assert(wait_count == 3 && !waits[1].is_folder);
}
END_TEST
#endif

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_test(tests, the_whole_draft_reaches_the_disk_before_it_takes_the_name);
    tcase_add_test(tests, a_draft_that_the_disk_refuses_replaces_nothing);
    tcase_add_test(tests, a_disk_that_cannot_tell_is_written_all_the_same);
    add_posix_test(tests, a_wait_goes_on_after_a_signal, "EINTR");
}
