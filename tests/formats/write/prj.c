/* A grid that is written gets the coordinate system of the terrain that was read. */
#include "core/platform.h"
#include "formats/read/text.h"
#include "support/files.h"

#include <stdlib.h>

#define SITE_GRID "LOCAL_CS[\"Site grid\",UNIT[\"metre\",1]]\n"

static swe_mesh *read_terrain(void) {
    swe_mesh *mesh = NULL;
    OK(swe_mesh_read(
        write_text("bed.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 2\n"),
        &mesh));
    return mesh;
}

static void expect_bytes(const char *path, const char *expected) {
    char *bytes = NULL;
    OK(swi_bytes_load(path, &bytes, &(size_t){0}));
    ck_assert_str_eq(bytes, expected);
    free(bytes);
}

START_TEST(a_grid_gets_the_terrains_prj_even_on_a_raised_bed) {
    write_text(_i ? "bed.PRJ" : "bed.prj", SITE_GRID);
    swe_mesh *mesh = read_terrain(), *raised = NULL;
    OK(swe_mesh_copy_with_bed(mesh, (double[]){3, 4}, 2, &raised));
    swe_mesh_release(mesh);
    ck_assert_str_eq(swe_mesh_crs(raised), SITE_GRID);
    write_text("depth_0.5.prj", "that of an earlier grid");
    OK(swe_field_write("depth_0.5.asc", raised, (double[]){0, 1}, 2));
    expect_bytes("depth_0.5.prj", SITE_GRID);
    swe_mesh_release(raised);
}
END_TEST

START_TEST(the_terrains_own_prj_is_left_as_it_is) {
    static const char with_mark[] = "\xEF\xBB\xBF" SITE_GRID;
    write_text("bed.prj", with_mark);
    swe_mesh *mesh = read_terrain();
    OK(swe_field_write("bed.txt", mesh, (double[]){0, 1}, 2));
    expect_bytes("bed.prj", with_mark);
    swe_mesh_release(mesh);
}
END_TEST

START_TEST(a_terrain_without_a_prj_gives_none) {
    swe_mesh *mesh = read_terrain();
    ck_assert_ptr_null(swe_mesh_crs(mesh));
    ck_assert_ptr_null(swe_mesh_crs(NULL));
    OK(swe_field_write("depth.asc", mesh, (double[]){0, 1}, 2));
    ck_assert(swi_file_facts("depth.prj").kind == NO_FILE);
    swe_mesh_release(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    use_scratch_folders(tests);
    tcase_add_loop_test(tests, a_grid_gets_the_terrains_prj_even_on_a_raised_bed, 0, 2);
    tcase_add_test(tests, the_terrains_own_prj_is_left_as_it_is);
    tcase_add_test(tests, a_terrain_without_a_prj_gives_none);
}
