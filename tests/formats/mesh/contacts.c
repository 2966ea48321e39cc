/* Cells that overlap, or touch without sharing their nodes. */
#include "reading.h"

/* A square of 10 m, and another with nodes of its own. */
#define SQUARE "ND 1 0 0 0\nND 2 10 0 0\nND 3 10 10 0\nND 4 0 10 0\nE4Q 1 1 2 3 4 1\n"
#define WITH(a, b, c, d)                                                                           \
    SQUARE "ND 5 " a " 0\nND 6 " b " 0\nND 7 " c " 0\nND 8 " d " 0\nE4Q 2 5 6 7 8 1\n"

/* Two rows of two squares. Node 10 doubles node 2, so a slit runs from there to the middle. */
#define BLOCK                                                                                      \
    "ND 1 0 0 0\nND 2 1 0 0\nND 3 2 0 0\nND 4 0 1 0\nND 5 1 1 0\nND 6 2 1 0\nND 7 0 2 0\n"         \
    "ND 8 1 2 0\nND 9 2 2 0\nND 10 1 0 0\nE4Q 1 1 2 5 4 1\nE4Q 2 4 5 8 7 1\nE4Q 3 5 6 9 8 1\n"
#define HANGING BLOCK "ND 11 1 0.5 0\nND 12 2 0.5 0\nE4Q 4 2 3 12 11 1\nE4Q 5 11 12 6 5 1\n"

static const char *const faulty[][2] = {
    {WITH("10 0", "20 0", "20 10", "10 10"), "line 10: elements 1 and 2 touch at (10, 5) without"},
    {WITH("10.001 0", "20 0", "20 10", "9.999 10"), "touch at"},
    {WITH("10 8", "20 8", "20 18", "10 18"), "If a wall is meant, give its edges a boundary's"},
    {HANGING, "without sharing their nodes"},
    {WITH("2 2", "4 2", "4 4", "2 4"), "line 10: elements 1 and 2 overlap at"},
    {WITH("9 9", "20 9", "20 20", "9 20"), "overlap at"},
    {WITH("9 0", "19 0", "19 10", "9 10"), "overlap at"},
    {WITH("0 0", "10 0", "10 10", "0 10"), "overlap at"},
    {WITH("-90 1", "20 1", "20 2", "-90 2"), "overlap at"},
    {WITH("2 2", "4 2", "4 4", "2 4") "NS 5 6 7 8 -5 island\n", "overlap at"},
};

START_TEST(a_contact_by_mistake_is_refused_with_its_place) {
    REFUSED(try_file(write_text("a.2dm", faulty[_i][0])), SWE_BAD_FILE, faulty[_i][1]);
}
END_TEST

static const char *const sound[] = {
    WITH("10.1 0", "20 0", "20 10", "10.1 10"),
    /* Two slivers, whose outer edges lie within a millimetre of each other. */
    "ND 1 0 0 0\nND 2 10 0 0\nND 3 10 0.001 0\nND 4 0 0.001 0\nE3T 1 1 2 3 1\nE3T 2 1 3 4 1\n",
    WITH("10 10", "20 10", "20 20", "10 20"),
    WITH("10 5", "20 0", "30 5", "20 10"),
    WITH("10 0", "20 0", "20 10", "10 10") "NS 2 -3 sheet piles\n",
    BLOCK "E4Q 4 10 3 6 5 1\n",
    HANGING "NS 2 -5 wall\n",
    /* Three slits meet in the middle, and cells on both sides join the block round their ends. */
    "ND 1 0 0 0\nND 2 1 0 0\nND 3 2 0 0\nND 4 0 1 0\nND 5 1 1 0\nND 6 2 1 0\nND 7 1 2 0\n"
    "ND 8 1 1 0\nND 9 1 1 0\nND 10 1 0 0\nND 11 -1 2 0\nND 12 3 2 0\n"
    "E4Q 1 1 2 8 4 1\nE4Q 2 10 3 6 9 1\nE3T 3 4 5 7 1\nE3T 4 5 6 7 1\n"
    "E3T 5 1 4 11 1\nE3T 6 4 7 11 1\nE3T 7 3 12 6 1\nE3T 8 6 12 7 1\n",
};

START_TEST(gaps_corners_and_meant_slits_are_read) { OK(try_file(write_text("a.2dm", sound[_i]))); }
END_TEST

#define GMSH(last_entity)                                                                          \
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$ParametricNodes\n6\n1 0 0 0 0 1\n2 1 0 0 1 1 0.5\n"    \
    "3 2 0 0 0 2\n4 1 1 0 2 1 0.5 0.5\n5 1 2 0 0 3\n6 1 0 0 1 1 0.5\n$EndParametricNodes\n"        \
    "$Elements\n4\n1 2 2 1 1 1 2 4\n2 2 2 1 1 1 4 5\n3 2 2 1 1 4 3 5\n4 2 2 1 " last_entity        \
    " 6 3 4\n$EndElements\n"

START_TEST(a_slit_between_two_of_gmshs_surfaces_is_a_seam_that_was_not_fused) {
    expect_file(write_text("a.msh", GMSH("1")), (mesh_facts){6, 4, 0, 2, 0, 0, "rest:6"});
    REFUSED(try_file(write_text("a.msh", GMSH("2"))), SWE_BAD_FILE, "elements 1 and 4 touch");
}
END_TEST

START_TEST(a_hosts_arrays_are_checked_too) {
    const double x[] = {0, 1, 0, 1, 1, 0}, y[] = {0, 0, 1, 0, 1, 1}, z[6] = {0};
    const size_t corners[] = {0, 1, 2, 3, 4, 5}, wall[] = {1, 2};
    const uint8_t counts[] = {3, 3};
    const char *const name = "wall";
    swe_mesh *mesh = NULL;
    REFUSED(swe_mesh_create_polygons(x, y, z, 6, corners, counts, 2, NULL, NULL, 0, &mesh),
            SWE_INVALID, "cells 0 and 1 touch at (0.5, 0.5)");
    OK(swe_mesh_create_polygons(x, y, z, 6, corners, counts, 2, wall, &name, 1, &mesh));
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_contact_by_mistake_is_refused_with_its_place, 0, LENGTH(faulty));
    tcase_add_loop_test(tests, gaps_corners_and_meant_slits_are_read, 0, LENGTH(sound));
    tcase_add_test(tests, a_slit_between_two_of_gmshs_surfaces_is_a_seam_that_was_not_fused);
    tcase_add_test(tests, a_hosts_arrays_are_checked_too);
}
