#include "formats/write/quote.h"
#include "scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>

static swe_status write_text(const char *path, const char *text, int times) {
    output_file *file = NULL;
    OK(swi_output_open(path, &file));
    for (int k = 0; k < times; k++) swi_output_text(file, text);
    return swi_output_close(file, SWE_OK);
}

START_TEST(the_old_file_stands_until_the_new_one_is_whole) {
    OK(write_text("a.txt", "old", 1));
    output_file *file = NULL;
    OK(swi_output_open("a.txt", &file));
    for (int k = 0; k < 100000; k++) swi_output_text(file, "new");
    ck_assert_str_eq(contents("a.txt", NULL), "old");
    OK(swi_output_close(file, SWE_OK));
    ck_assert_uint_eq(strlen(contents("a.txt", NULL)), 300000);
    ck_assert_int_eq(remove_files(), 1);
}
END_TEST

START_TEST(a_writer_that_fails_leaves_the_old_file_and_no_draft) {
    OK(write_text("a.txt", "old", 1));
    output_file *file = NULL;
    OK(swi_output_open("a.txt", &file));
    swi_output_text(file, "new");
    ck_assert_int_eq(swi_output_close(file, SWE_NO_MEMORY), SWE_NO_MEMORY);
    ck_assert_str_eq(contents("a.txt", NULL), "old");
    ck_assert_int_eq(remove_files(), 1);
}
END_TEST

#ifndef _WIN32
#include <sys/resource.h>

/* The room runs out in the midst of a long file, or only when a short one is flushed. */
static void run_out_of_room(int words) {
    OK(write_text("a.txt", "old", 1));
    output_file *file = NULL;
    OK(swi_output_open("a.txt", &file));
    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &usual), 0);
    ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);

    (void)setrlimit(RLIMIT_FSIZE, &(struct rlimit){10, usual.rlim_max});
    for (int k = 0; k < words; k++) swi_output_text(file, "new");
    swe_status status = swi_output_close(file, SWE_OK);
    (void)setrlimit(RLIMIT_FSIZE, &usual);

    REFUSED(status, SWE_FILE_ERROR, "cannot write a.txt: File too large");
    ck_assert_str_eq(contents("a.txt", NULL), "old");
    ck_assert_int_eq(remove_files(), 1);
}

START_TEST(running_out_of_room_is_reported) {
    run_out_of_room(10);
    run_out_of_room(100000);
}
END_TEST
#endif

START_TEST(two_writers_of_one_file_do_not_mix) {
    output_file *first = NULL;
    OK(swi_output_open("a.txt", &first));
    swi_output_text(first, "first");
    OK(write_text("a.txt", "the second", 1));
    OK(swi_output_close(first, SWE_OK));
    ck_assert_str_eq(contents("a.txt", NULL), "first");
}
END_TEST

START_TEST(a_draft_that_cannot_take_the_name_is_removed) {
    output_file *file = NULL;
    OK(swi_output_open("a.txt", &file));
    ck_assert(make_folder("a.txt"));
    REFUSED(swi_output_close(file, SWE_OK), SWE_FILE_ERROR, "cannot write a.txt");
    ck_assert_int_eq(rmdir("a.txt"), 0);
    ck_assert_int_eq(remove_files(), 0);
}
END_TEST

START_TEST(a_path_that_cannot_be_a_file_is_named) {
    output_file *file = NULL;
    REFUSED(swi_output_open("none/a.txt", &file), SWE_FILE_ERROR, "none/a.txt: No such file");
    REFUSED(swi_output_open(".", &file), SWE_FILE_ERROR, "Is a directory");
    REFUSED(swi_output_open("", &file), SWE_INVALID, "empty");
}
END_TEST

#ifndef _WIN32
START_TEST(a_link_is_followed) {
    OK(write_text("a.txt", "old", 1));
    ck_assert_int_eq(symlink("a.txt", "link"), 0);
    OK(write_text("link", "new", 1));
    ck_assert_str_eq(contents("a.txt", NULL), "new");
}
END_TEST

START_TEST(a_pipe_is_written_through) {
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    OK(write_text("pipe", "flow", 1));
    char received[8] = "";
    ck_assert_int_eq(read(reader, received, sizeof received - 1), 4);
    ck_assert_str_eq(received, "flow");
    close(reader);
}
END_TEST
#endif

static const struct {
    const char *text, *csv, *json;
} quotations[] = {{"Old mill", "Old mill", "\"Old mill\""},
                  {"a,b", "\"a,b\"", "\"a,b\""},
                  {"the \"weir\"", "\"the \"\"weir\"\"\"", "\"the \\\"weir\\\"\""},
                  {"two\nlines\\", "\"two\nlines\\\"", "\"two\\u000alines\\\\\""},
                  {"=1+1", "'=1+1", "\"=1+1\""},
                  {"@A1", "'@A1", "\"@A1\""},
                  {"\t-2", "\"\t'-2\"", "\"\\u0009-2\""},
                  {"a;+1", "\"a;'+1\"", "\"a;+1\""},
                  {" =1", "\"' =1\"", "\" =1\""},
                  {"a\n\"=1", "\"a\n'\"\"=1\"", "\"a\\u000a\\\"=1\""},
                  {"Rhône 水", "Rhône 水", "\"Rhône 水\""},
                  {"Rh\xF4ne \xE9", "Rhône é", "\"Rhône é\""}};

static const char *quoted(void (*quote)(output_file *, const char *), const char *text) {
    output_file *file = NULL;
    OK(swi_output_open("a.txt", &file));
    quote(file, text);
    OK(swi_output_close(file, SWE_OK));
    return contents("a.txt", NULL);
}

START_TEST(a_name_stays_text) {
    ck_assert_str_eq(quoted(swi_output_csv_text, quotations[_i].text), quotations[_i].csv);
    ck_assert_str_eq(quoted(swi_output_json_text, quotations[_i].text), quotations[_i].json);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_test(tests, the_old_file_stands_until_the_new_one_is_whole);
    tcase_add_test(tests, a_writer_that_fails_leaves_the_old_file_and_no_draft);
    add_posix_test(tests, running_out_of_room_is_reported, "setrlimit");
    tcase_add_test(tests, two_writers_of_one_file_do_not_mix);
    tcase_add_test(tests, a_draft_that_cannot_take_the_name_is_removed);
    tcase_add_test(tests, a_path_that_cannot_be_a_file_is_named);
    add_posix_test(tests, a_link_is_followed, "symlink");
    add_posix_test(tests, a_pipe_is_written_through, "mkfifo");
    tcase_add_loop_test(tests, a_name_stays_text, 0, LENGTH(quotations));
}
