#include "formats/mesh/reading.h"

/* A unit square and a triangle beside it. The outline is group 7, the west side is also "sea wall",
 * and "dam" lies between the cells. */
#define NAMES "$PhysicalNames\n3\n1 3 \"sea wall\"\n1 4 \"dam\"\n2 7 \"land\"\n$EndPhysicalNames\n"
static const mesh_facts both = {5, 1, 1, 1.5, 1, 6, "7:1 sea wall:1 rest:3"};

static const char version_2[] =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" NAMES
    "$Nodes\n5\n10 0 0 1\n20 1 0 1\n50 2 0 6\n30 1 1 2\n40 0 1 2\n$EndNodes\n"
    "$Elements\n8\n1 15 2 0 1 10\n2 1 2 7 1 10 20\n3 1 2 7 2 40 10\n4 1 2 3 2 40 10\n"
    "5 1 2 4 3 20 30\n6 3 2 7 1 10 20 30 40\n7 3 2 8 1 10 20 30 40\n8 2 0 20 30 50\n$EndElements\n"
    "$NodeData\nanything\n$EndNodeData\n";

static const char version_4[] =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" NAMES
    "$Entities\n1 3 1 0\n1 0 0 0 0\n1 0 0 0 1 0 0 1 7 2 1 -1\n2 0 0 0 0 1 0 2 7 -3 0\n"
    "3 1 0 0 1 1 0 1 4 0\n1 0 0 0 2 1 0 1 7 0\n$EndEntities\n"
    "$Nodes\n2 5 10 50\n1 1 1 2\n10\n20\n0 0 1 0\n1 0 1 1\n2 1 0 3\n50\n30\n40\n2 0 6\n1 1 2\n0 1 "
    "2\n"
    "$EndNodes\n$Elements\n5 5 2 8\n1 1 1 1\n2 10 20\n1 2 1 1\n3 40 10\n1 3 1 1\n5 20 30\n"
    "2 1 3 1\n6 10 20 30 40\n2 1 2 1\n8 20 30 50\n$EndElements\n";

START_TEST(both_versions_give_the_cells_in_order_with_their_boundaries) {
    const double *bed = expect_file(write_text("a.MSH", _i ? version_4 : version_2), both);
    ck_assert_double_eq_tol(bed[0], 1.5, 1e-14);
    ck_assert_double_eq_tol(bed[1], 3, 1e-14);
}
END_TEST

START_TEST(second_order_elements_keep_their_corners) {
    expect_file(write_text("a.msh", edited(version_2, "8 2 0 20 30 50", "8 9 0 20 30 50 10 10 10")),
                both);
}
END_TEST

/* Writes text, and then numbers in the forms of `layout`: int, size_t or double. */
static void put(FILE *file, const char *text, const char *layout, const double *numbers) {
    ck_assert_int_ge(fputs(text, file), 0);
    for (; *layout; layout++, numbers++) {
        const int32_t narrow = (int32_t)*numbers;
        const int64_t wide = (int64_t)*numbers;
        const void *bytes = *layout == 'i'   ? (const void *)&narrow
                            : *layout == 's' ? (const void *)&wide
                                             : numbers;
        ck_assert_uint_eq(fwrite(bytes, *layout == 'i' ? 4 : 8, 1, file), 1);
    }
}

static const char *write_binary(bool is_version_4) {
    FILE *file = fopen("binary.msh", "wb");
    ck_assert_ptr_nonnull(file);
    put(file, is_version_4 ? "$MeshFormat\n4.1 1 8\n" : "$MeshFormat\n2.2 1 8\n", "i",
        (double[]){1});
    put(file, "\n$EndMeshFormat\n" NAMES, "", NULL);
    if (is_version_4) {
        put(file, "$Entities\n", "ssssiddddddsis",
            (double[]){0, 1, 0, 0, 9, 0, 0, 0, 1, 1, 1, 1, 3, 0});
        put(file, "\n$EndEntities\n$Nodes\n", "ssssiiissss",
            (double[]){1, 3, 10, 36, 2, 1, 0, 3, 10, 32, 36});
        put(file, "", "ddddddddd", (double[]){0, 0, 1, 2, 0, 2, 0, 3, 6});
        put(file, "\n$EndNodes\n$Elements\n", "ssssiiissss",
            (double[]){2, 2, 1, 2, 1, 9, 1, 1, 1, 10, 32});
        put(file, "", "iiisssss", (double[]){2, 1, 2, 1, 2, 10, 32, 36});
    } else {
        put(file, "$Nodes\n3\n", "idddidddiddd", (double[]){10, 0, 0, 1, 32, 2, 0, 2, 36, 0, 3, 6});
        put(file, "\n$EndNodes\n$Elements\n2\n", "iiiiiiii", (double[]){1, 1, 2, 1, 3, 9, 10, 32});
        put(file, "", "iiiiiii", (double[]){2, 1, 0, 2, 10, 32, 36});
    }
    put(file, "\n$EndElements\n", "", NULL);
    ck_assert_int_eq(fclose(file), 0);
    return "binary.msh";
}

START_TEST(a_binary_file_is_read_unless_it_is_cut_short) {
    expect_file(write_binary(_i), (mesh_facts){3, 1, 0, 3, 1, 6, "sea wall:1 rest:2"});
    char bytes[1024];
    FILE *file = fopen("binary.msh", "rb");
    ck_assert_ptr_nonnull(file);
    const size_t count = fread(bytes, 1, sizeof bytes, file);
    ck_assert_int_eq(fclose(file), 0);
    for (size_t kept = 0; kept < count - 1; kept++)
        REFUSED(try_file(write_bytes("cut.msh", bytes, kept)), SWE_BAD_FILE, "cut.msh");
}
END_TEST

START_TEST(a_text_file_is_refused_wherever_it_is_cut) {
    for (size_t kept = 0; kept < strlen(version_4) - 1; kept++)
        REFUSED(try_file(write_bytes("cut.msh", version_4, kept)), SWE_BAD_FILE, "cut.msh");
}
END_TEST

static const struct {
    const char *text, *old, *new, *words;
} faults[] = {
    {version_2, "2.2 0", "4 0",
     "a.msh, line 2: Gmsh's versions 2.2 and 4.1 can be read, but not 4"},
    {version_2, "2.2 0", "2.2 1", "calls the file binary"},
    {version_2, "$MeshFormat", "$NOD", "starts with $MeshFormat, not '$NOD'"},
    {version_2, "$Nodes\n5", "$Nodes\n99999999999999",
     "line 12: the header promises 99999999999999 nodes, but the limit is 500000000"},
    {version_2, "$Nodes\n5", "$Nodes\n499999999",
     "line 17: the header promises 499999999 nodes, but the file holds only 5"},
    {version_2, "$Nodes\n5", "$Nodes\n4", "line 16: $Nodes should end here"},
    {version_2, "$Nodes\n5", "$Nodes\n-5", "line 11: the number of nodes is negative"},
    {version_2, "50 2 0 6", "50 2 0", "line 14: the line ends before the node's z"},
    {version_2, "50 2 0 6", "50 2 nan 6",
     "line 14: the node's y must be a finite number, not 'nan'"},
    {version_2, "50 2 0 6", "20 2 0 6", "line 14: node 20 is given twice"},
    {version_2, "50 2 0 6", "50 1 2 6",
     "line 27: element 8 (nodes 20, 30, 50) at (1, 0) is degenerate"},
    {version_2, "20 30 50", "20 30 51", "line 27: element 8 has the node 51, which is missing"},
    {version_2, "20 30 50", "20 30 50 10", "line 27: '10' is one too many"},
    {version_2, "20 30 50", "20 30 10", "line 27: elements 6 and 8 overlap"},
    {version_2, "7 3 2 8 1", "7 3 2 7 1",
     "line 27: the edge between nodes 20 and 30 belongs to three elements, 6, 7 and 8"},
    {version_2, "8 2 0", "8 4 0", "line 27: element 8 has the type 4"},
    {version_2, "3 2 40 10", "3 2 41 10", "line 23: boundary 'sea wall' has the node 41"},
    {version_4, "2 5 10 50", "2 99999999999 10 50",
     "line 19: the header promises 99999999999 nodes, but the limit"},
    {version_4, "2 5 10 50", "2 499999999 10 50", "499999999 nodes, but the file holds 5"},
    {version_4, "2 1 0 3", "2 1 0 99999999999", "promises 99999999999 nodes in a block"},
    {version_4, "5 5 2 8", "6 5 2 8", "promises 6 blocks"},
    {version_4, "$Nodes", "$PartitionedEntities", "partitioned"},
    {version_4, "$Nodes", "stray\n$Nodes", "'stray' lies outside every section"},
};

START_TEST(a_fault_is_named_with_its_line_and_the_files_own_numbers) {
    write_text("a.msh", edited(faults[_i].text, faults[_i].old, faults[_i].new));
    REFUSED(try_file("a.msh"), SWE_BAD_FILE, faults[_i].words);
}
END_TEST

START_TEST(a_curve_cannot_multiply_its_lines_without_limit) {
    char text[1024] = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 0 0\n7 0 0 0 1 1 0 101";
    for (int group = 1; group <= 101; group++)
        (void)snprintf(text + strlen(text), sizeof text - strlen(text), " %d%s", group,
                       group < 101 ? "" : " 0\n$EndEntities\n");
    REFUSED(try_file(write_text("a.msh", text)), SWE_BAD_FILE, "curve 7 is in more than 100");
}
END_TEST

START_TEST(other_programs_files_are_read) {
    expect_file(real_data("formats/triangles_v22.msh"),
                (mesh_facts){886, 1635, 0, 5.53226e11, 0, 0, "1:26 2:4 3:6 4:52 5:46 6:1"});
    expect_file(real_data("formats/named_v41.msh"),
                (mesh_facts){365, 656, 0, 1, 0, 0, "P:36 R:18 L:18"});
    expect_file(real_data("formats/quads_v41.msh"), (mesh_facts){9, 0, 4, 1, 0, 0, "rest:8"});
    expect_file(real_data("malpasset/mesh.msh"),
                (mesh_facts){13541, 26000, 0, 51854366, -20, 100, "wall:1080"});
}
END_TEST

START_TEST(a_binary_file_with_its_bytes_the_other_way_is_refused) {
    static const char bytes[] = "$MeshFormat\n4.1 1 8\n\0\0\0\1\n$EndMeshFormat\n";
    REFUSED(try_file(write_bytes("a.msh", bytes, sizeof bytes - 1)), SWE_BAD_FILE,
            "another kind of processor");
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, both_versions_give_the_cells_in_order_with_their_boundaries, 0, 2);
    tcase_add_test(tests, second_order_elements_keep_their_corners);
    tcase_add_loop_test(tests, a_binary_file_is_read_unless_it_is_cut_short, 0, 2);
    tcase_add_test(tests, a_text_file_is_refused_wherever_it_is_cut);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line_and_the_files_own_numbers, 0,
                        LENGTH(faults));
    tcase_add_test(tests, a_curve_cannot_multiply_its_lines_without_limit);
    if (have_real_data()) tcase_add_test(tests, other_programs_files_are_read);
    tcase_add_test(tests, a_binary_file_with_its_bytes_the_other_way_is_refused);
}
