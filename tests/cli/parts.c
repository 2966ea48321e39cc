/* The parts of swe-run that a script cannot see: the title, and progress as the clock runs. */
#include "formats/write/scratch.h"
#include "options.h"
#include "progress.h"

static const struct {
    const char *text, *title;
} headings[] = {{"# A dam breaks.\r\n[mesh]\n", "A dam breaks"},
                {"\xEF\xBB\xBF#  Rhône", "Rhône"},
                {"# ------\n# Later\n", "my.flood"},
                {"[mesh] # of the valley\n", "my.flood"}};

START_TEST(the_title_is_the_first_comment_or_else_the_name) {
    FILE *file = fopen("my.flood.ini", "w");
    ck_assert_int_ge(fputs(headings[_i].text, file), 0);
    ck_assert_int_eq(fclose(file), 0);
    case_name title = title_of_case("./my.flood.ini");
    ck_assert_str_eq(title.text, headings[_i].title);
}
END_TEST

/* What is shown of a run of 1,000 s that has reached 250 s after a wait. */
static const char *shown_after(double wait, int style) {
    progress_meter meter = start_progress(0, 1000, true);
    meter.style = style;
    meter.began = meter.measured = meter.shown = meter.began - wait;

    int usual = dup(STDERR_FILENO);
    FILE *log = fopen("log", "wb");
    (void)dup2(fileno(log), STDERR_FILENO);
    show_progress(&meter, 250);
    clear_progress(&meter);
    (void)fflush(stderr);
    (void)dup2(usual, STDERR_FILENO);
    close(usual);
    ck_assert_int_eq(fclose(log), 0);
    return contents("log", NULL);
}

START_TEST(a_title_in_utf16_is_read) {
    static const char files[][11] = {"\xff\xfe#\0\xc9\0z\0\r\0", "\xfe\xff\0#\0\xc9\0z\0\r"};
    FILE *file = fopen("a.ini", "wb");
    ck_assert_uint_eq(fwrite(files[_i], 1, 10, file), 10);
    ck_assert_int_eq(fclose(file), 0);
    case_name title = title_of_case("a.ini");
    ck_assert_str_eq(title.text, "Éz");
}
END_TEST

START_TEST(a_terminal_gets_a_bar_with_the_time_left_which_is_then_cleared) {
    ck_assert_str_eq(shown_after(1810, BAR), "\r[#######.......................]  25%  "
                                             "t = 250 of 1000 s, 1 h 30 min left\033[K\r\033[K");
}
END_TEST

START_TEST(a_log_gets_plain_lines_and_quiet_gets_nothing) {
    ck_assert_str_eq(shown_after(1810, LINES), " 25%  t = 250 of 1000 s, 1 h 30 min left\n");
    ck_assert_str_eq(shown_after(1810, SILENT), "");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch(tests);
    tcase_add_loop_test(tests, the_title_is_the_first_comment_or_else_the_name, 0,
                        LENGTH(headings));
    tcase_add_loop_test(tests, a_title_in_utf16_is_read, 0, 2);
    tcase_add_test(tests, a_terminal_gets_a_bar_with_the_time_left_which_is_then_cleared);
    tcase_add_test(tests, a_log_gets_plain_lines_and_quiet_gets_nothing);
}
