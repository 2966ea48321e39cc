#include "formats/mesh/reading.h"

/* A unit square and a triangle beside it. The second string lies between them. */
static const char cards[] = "MESH2D\nMESHNAME \"two cells\"\n"
                            "E4Q 7 10 20 30 40 1\nE3T 3 20 30 50 1\nE2L 9 10 20 1\n"
                            "ND 10 0 0 1\nND 20 1 0 1\nND 50 2 0 6\nND 30 1 1 2\nND 40 0 1 2\n"
                            "NS 10 20\nNS -50 left bank # a comment\n"
                            "NS 20 -30\nNS 40 -10\nNS 30 -40 12\nNS 50 -30 13 \"no. #5\"\n";
static const mesh_facts both = {5, 1, 1, 1.5, 1, 6, "left bank:2 3:1 12:1 no. #5:1"};

START_TEST(node_strings_go_by_name_number_or_place) {
    const double *bed = expect_file(write_text("a.2dm", cards), both);
    ck_assert_double_eq_tol(bed[0], 1.5, 1e-14);
    ck_assert_double_eq_tol(bed[1], 3, 1e-14);
}
END_TEST

START_TEST(an_extra_column_is_the_bed_only_if_it_has_decimals) {
    const char *const elements = "40 1\nE3T 3 20 30 50 1";
    write_text("a.2dm", edited(cards, elements, "40 1 -2\nE3T 3 20 30 50 1 4.25"));
    const double *bed = expect_file("a.2dm", both);
    ck_assert(bed[0] == -2 && bed[1] == 4.25);
    write_text("a.2dm", edited(cards, elements, "40 1 2\nE3T 3 20 30 50 1 4 # 1.5"));
    ck_assert_double_eq_tol(expect_file("a.2dm", both)[1], 3, 1e-14);
}
END_TEST

START_TEST(second_order_elements_and_their_strings_keep_their_corners) {
    write_text("a.2dm", "MESH2D\nE6T 1 1 2 3 4 5 6 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 2 0 0\n"
                        "ND 4 1 1 0\nND 5 0 2 0\nND 6 0 1 0\nNS 1 2 3 4 -5 sea");
    expect_file("a.2dm", (mesh_facts){6, 1, 0, 2, 0, 0, "sea:2 rest:1"});
}
END_TEST

static const struct {
    const char *old, *new, *words;
} faults[] = {
    {"30 50 1", "30 51 1", "a.2dm, line 4: element 3 has the node 51, which is missing"},
    {"30 50 1", "30", "line 4: the line ends before a node of the element"},
    {"30 50 1", "30 30 1", "line 4: element 3 (nodes 20, 30, 30) at (1, 0) is degenerate"},
    {"30 50 1", "30 50 1 2.5", "line 3: this element has no elevation"},
    {"E3T", "E3Q", "line 4: 'E3Q' is no element"},
    {"ND 50 2", "ND 50 two", "line 8: the node's x must be a finite number, not 'two'"},
    {"ND 50", "ND 1,050", "line 8: the node's number must be a whole number"},
    {"-50 left", "50 left", "line 12: a node of the string, up to the last with its minus sign"},
    {"-30 13 \"no. #5\"", "30", "line 16: the node string does not end"},
    {"NS 40", "NS 44", "line 14: boundary '3' has the node 44"},
    {"E4Q 7 10 20 30 40 1\nE3T", "#", "there is no triangle"},
};

START_TEST(a_fault_is_named_with_its_line_and_the_files_own_numbers) {
    write_text("a.2dm", edited(cards, faults[_i].old, faults[_i].new));
    REFUSED(try_file("a.2dm"), SWE_BAD_FILE, faults[_i].words);
}
END_TEST

START_TEST(a_mesh_in_degrees_or_feet_is_refused) {
    write_text("a.2dm", "MESH2D\nE3T 1 1 2 3 1\nE3T 2 2 4 3 1\nND 1 6.7 43.4 0\nND 2 6.701 43.4 1\n"
                        "ND 3 6.7 43.401 2\nND 4 6.701 43.401 5\n");
    REFUSED(try_file("a.2dm"), SWE_BAD_FILE, "seems to be in degrees");
    write_text("a.prj", "LOCAL_CS[\"metres\"]");
    OK(try_file("a.2dm"));
    write_text("a.prj", "PROJCS[\"State Plane\",UNIT[\"Foot_US\",0.3048006]]");
    REFUSED(try_file("a.2dm"), SWE_BAD_FILE, "is in feet");
}
END_TEST

START_TEST(other_programs_files_are_read) {
    expect_file(real_data("formats/quad_and_triangle.2dm"),
                (mesh_facts){5, 1, 1, 1.5e6, 10, 50, "rest:5"});
    /* Three of its five strings are sections across the channel. */
    expect_file(real_data("formats/hydro_as.2dm"),
                (mesh_facts){300, 0, 245, 16.546827, 1, 1.033, "1:5 2:5 rest:98"});
    const double *bed = expect_file(
        real_data("formats/basement_channel.2dm"),
        (mesh_facts){54, 77, 0, 100, 0, 0, "inflow_boundary:3 outflow_boundary:3 rest:23"});
    ck_assert(bed[0] == 0.196 && bed[1] == 0.195);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_test(tests, node_strings_go_by_name_number_or_place);
    tcase_add_test(tests, an_extra_column_is_the_bed_only_if_it_has_decimals);
    tcase_add_test(tests, second_order_elements_and_their_strings_keep_their_corners);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line_and_the_files_own_numbers, 0,
                        LENGTH(faults));
    tcase_add_test(tests, a_mesh_in_degrees_or_feet_is_refused);
    if (have_real_data()) tcase_add_test(tests, other_programs_files_are_read);
}
