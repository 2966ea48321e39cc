#include "support/files.h"

#include "formats/read/text.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void expect_text(const char *bytes, size_t count, const char *expected) {
    char *text = NULL;
    OK(swi_text_load(write_bytes("file", bytes, count), &text));
    ck_assert_str_eq(text, expected);
    free(text);
}

#define EXPECT_TEXT(bytes, expected) expect_text(bytes, sizeof(bytes) - 1, expected)

START_TEST(every_line_ending_becomes_one_newline) {
    EXPECT_TEXT("a\r\nb\rc\n\r\nd\x1a", "a\nb\nc\n\nd");
}
END_TEST

START_TEST(every_encoding_becomes_utf8) {
    EXPECT_TEXT("\xef\xbb\xbfm³", "m³");
    EXPECT_TEXT("m\xb3 \x80", "m³ €");
    EXPECT_TEXT("\xff\xfem\0\xb3\0\r\0\n\0\x3c\xd8\x0a\xdf", "m³\n🌊");
    EXPECT_TEXT("\xfe\xff\0m\0\xb3\xd8\x3c\xdf\x0a", "m³🌊");
    EXPECT_TEXT("m\0\xb3\0", "m³");
    EXPECT_TEXT("\0m\0\xb3", "m³");
}
END_TEST

START_TEST(typographic_signs_become_plain) { EXPECT_TEXT("x\u00a0=\u202f\u22121", "x = -1"); }
END_TEST

START_TEST(invisible_marks_go) { EXPECT_TEXT("\u200bMan\u00adning\u2060", "Manning"); }
END_TEST

START_TEST(a_workbook_or_an_image_is_named_as_such) {
    char *text = NULL;
    REFUSED(swi_text_load(write_bytes("f", "PK\3\4\x14\0", 6), &text), SWE_BAD_FILE, "as CSV");
    REFUSED(swi_text_load(write_bytes("f", "II*\0\10\0", 6), &text), SWE_BAD_FILE, "a TIFF image");
}
END_TEST

#ifndef _WIN32
START_TEST(a_file_beyond_the_limit_is_not_loaded) {
    char *text = NULL;
    ck_assert_int_eq(truncate(write_text("f", "sparse"), (16LL << 30) + 1), 0);
    REFUSED(swi_text_load("f", &text), SWE_BAD_FILE, "17179869185 bytes, but the limit is 16 GiB");
}
END_TEST
#endif

START_TEST(a_message_is_one_line_of_utf8_whatever_it_quotes) {
    (void)BAD_LINE("é.csv", 2, "'%.*s' is bad", 11, "\x1b[2Ja\nbé 水");
    ck_assert_str_eq(swe_error_message(), "é.csv, line 2: '?[2Ja bé ?' is bad");
}
END_TEST

START_TEST(what_is_not_text_is_refused) {
    char *text = NULL;
    REFUSED(swi_text_load(write_text("f", ""), &text), SWE_BAD_FILE, "f: the file is empty");
    REFUSED(swi_text_load(write_bytes("f", "abc\nd\0", 6), &text), SWE_BAD_FILE,
            "f, line 2: there is a zero byte");
    REFUSED(swi_text_load(write_bytes("f", "\xff\xfem\0n", 5), &text), SWE_BAD_FILE, "cut short");
    REFUSED(swi_text_load("absent", &text), SWE_FILE_ERROR, "cannot open absent: No such file");
    REFUSED(swi_text_load(".", &text), SWE_FILE_ERROR, "it is a folder");
    ck_assert_ptr_null(text);
}
END_TEST

#ifndef _WIN32
START_TEST(a_pipe_is_refused) {
    char *text = NULL;
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    REFUSED(swi_text_load("pipe", &text), SWE_FILE_ERROR, "not an ordinary file");
}
END_TEST
#endif

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, every_line_ending_becomes_one_newline);
    tcase_add_test(tests, every_encoding_becomes_utf8);
    tcase_add_test(tests, typographic_signs_become_plain);
    tcase_add_test(tests, invisible_marks_go);
    tcase_add_test(tests, a_workbook_or_an_image_is_named_as_such);
    add_posix_test(tests, a_file_beyond_the_limit_is_not_loaded, "sparse files unless asked");
    tcase_add_test(tests, a_message_is_one_line_of_utf8_whatever_it_quotes);
    tcase_add_test(tests, what_is_not_text_is_refused);
    add_posix_test(tests, a_pipe_is_refused, "mkfifo");
}
